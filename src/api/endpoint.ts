import type { z } from "zod";
import type { FadingMemory } from "../library.js";
import type { Effect } from "../workspace/access/grants.js";

/** The ids in a route's path. One that the path does not have is empty. */
interface PathIds {
  conversationId: string;
  memoryId: string;
}

/** One route. Both what the server does and what /openapi.json says of it come from this. */
export interface Endpoint<Request extends z.ZodObject = z.ZodObject, Result extends z.ZodType = z.ZodType> {
  /** The operation's id, which generated clients name their method after. */
  name: string;
  method: "get" | "post" | "patch" | "delete";
  /** With `{id}` for a conversation and `{mid}` for a memory. */
  path: string;
  /** Decides what a read-only token may do with it. */
  effect: Effect;
  summary: string;
  /** The fields of the query and the body together. */
  request?: Request;
  result: Result;
  status?: 201;
  /** The media types that it can answer with, besides JSON. */
  texts?: string[];
  /** Its body is a file, which the handler reads. The fields are then all in the query. */
  upload?: true;
  /** It waits for a language model, which may fail. */
  asksModel?: true;
  /** The headers that it reads, for the description. */
  headers?: z.ZodObject;
  handle(
    memory: FadingMemory,
    request: z.output<Request>,
    ids: PathIds,
    raw: globalThis.Request,
  ): Promise<z.output<Result> | Response>;
}

/** Checks a handler against its schemas. */
export function endpoint<Request extends z.ZodObject, Result extends z.ZodType>(
  definition: Endpoint<Request, Result>,
): Endpoint {
  return definition;
}
