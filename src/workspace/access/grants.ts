// What a token's bearer may do. Routes and MCP tools are held to the same rules.
import type { Grant } from "../../models/access.js";
import { MemoryError } from "../../models/errors.js";
import type { Change, Store } from "../../storage/store.js";

/** What a call does to the store. One that only `strengthens` has a field `touch`, which turns that off. */
export type Effect = "reads" | "strengthens" | "writes";

export const FULL_ACCESS: Grant = { agent: null, readOnly: false };

/** Refuses a call that the grant does not cover. Otherwise it gives the request to run. */
export function permitted(grant: Grant, effect: Effect, request: Record<string, unknown>): Record<string, unknown> {
  checkEffect(grant, effect);
  checkAgent(grant, request.agent);
  return grant.readOnly && effect === "strengthens" ? { ...request, touch: false } : request;
}

export function isAllowed({ readOnly }: Grant, effect: Effect): boolean {
  return !readOnly || effect !== "writes";
}

export function isOwnAgent({ agent }: Grant, named: unknown): boolean {
  return agent === null || (named ?? agent) === agent;
}

export function checkEffect(grant: Grant, effect: Effect): void {
  if (!isAllowed(grant, effect)) {
    throw new MemoryError("forbidden", "This token is read-only. Use one that may write.");
  }
}

/** The store is not asked, so the error is the same whether or not the other agent exists. */
export function checkAgent(grant: Grant, named: unknown): void {
  if (!isOwnAgent(grant, named)) {
    throw new MemoryError("forbidden", `This token is for the agent "${grant.agent}", and cannot act for another.`);
  }
}

/** The last check before a write, which also stops a call whose effect was declared wrongly. */
export async function checkChange(grant: Grant, change: Change, store: Store): Promise<void> {
  checkEffect(grant, "writes");
  if (grant.agent !== null && change.vectorModel !== undefined && !(await store.vectorModel())) {
    throw new MemoryError(
      "forbidden",
      "The first vector decides the embedding model of every agent, so an agent's token cannot bring it. " +
        "Leave the vectors out, or have the store's owner add one first.",
    );
  }
}
