// Optimistic concurrency: work runs on one version of a conversation, and runs again if that version has moved.
import { setTimeout as sleep } from "node:timers/promises";
import { MemoryError } from "../models/errors.js";
import type { Draft } from "./draft.js";

/** Enough tries to outlast several other processes that write to the same conversation without a pause. */
const MOST_TRIES = 200;
const LONGEST_BACKOFF_MS = 50;

export const CONFLICT = Symbol("conflict");

export async function attempt<Result>(
  draft: Draft,
  work: (draft: Draft) => Promise<Result | typeof CONFLICT>,
): Promise<Result | typeof CONFLICT> {
  try {
    return await work(draft);
  } catch (error) {
    // A plan that read across another writer's commit can fail in any way. That is a conflict, not a fault.
    if (await draft.isCurrent()) throw error;
    return CONFLICT;
  }
}

export async function untilNoConflict<Result>(
  id: string,
  run: () => Promise<Result | typeof CONFLICT>,
): Promise<Result> {
  for (let tries = 1; tries <= MOST_TRIES; tries++) {
    const result = await run();
    if (result !== CONFLICT) return result;
    await sleep(Math.random() * Math.min(tries * 2, LONGEST_BACKOFF_MS));
  }
  throw new MemoryError(
    "conflict",
    `Other writers kept changing the conversation "${id}". Nothing was stored; try again.`,
  );
}
