import type { Scope } from "../../storage/store.js";
import type { Neighbour, VectorSearch } from "../vector-search.js";
import { type ParsedQuery, parseQuery } from "./query.js";

const NEIGHBOURS = 200;

/** A query with all that a model has to say about it. */
export interface PreparedQuery {
  query: ParsedQuery;
  neighbours: Neighbour[];
}

/** Parses a request's queries, and has them embedded. That can be slow, so it comes before any conversation is read. */
export async function prepareQueries(
  { query = [], vector }: { query?: string | string[]; vector?: number[] },
  { vectors, scope, now }: { vectors: VectorSearch; scope: Scope; now: number },
): Promise<PreparedQuery[]> {
  const texts = [...new Set([query].flat())].filter((text) => /\S/.test(text));
  if (vector && texts.length === 0) texts.push("");
  return Promise.all(
    texts.map(async (text, i) => ({
      query: parseQuery(text, now),
      neighbours: await vectors.nearest(scope, { text, vector: i === 0 ? vector : undefined }, NEIGHBOURS),
    })),
  );
}
