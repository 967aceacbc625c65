// Who is writing which summary. A claim is an ordinary commit, so of two processes only one gets it. Whatever changes
// a summary's lines gives it a new body, which ends the claim, so a reply about an older text is never stored.

import type { Attempt, Node } from "../../models/records.js";
import { isLive, newId } from "../../models/tree.js";
import type { Draft } from "../../workspace/draft.js";
import { roomForProse, setProse } from "../prose.js";
import { type Prompt, promptFor } from "./prompt.js";

/** A claim runs out after this long unless it is renewed, so that another process takes over from one that died. */
export const LEASE_MS = 30_000;
/** The pause after each failure. After one more the summary stays extractive. */
const RETRY_MS = [5000, 30_000];
/** Less room than this holds no sentence worth paying for. */
const LEAST_ROOM = 12;

interface Task extends Prompt {
  claim: string;
  lastPassage: number;
  /** The most tokens that the reply may have. */
  room: number;
}

/** Takes a summary on, unless it is taken, not worth it, or has to wait for those below it. */
export async function claim(draft: Draft, summary: Node, instructions?: string): Promise<Task | undefined> {
  if (!isLive(summary) || summary.proseAt === null || summary.proseAt > draft.now) return undefined;
  const parents = (await draft.parentsOf(summary)).filter(isLive);
  await draft.load([summary, ...parents]);
  const body = await draft.body(summary);
  // A claim that ran out counts, or a summary that brings its process down would do so for ever.
  const failures = (body.attempt?.failures ?? 0) + (body.attempt?.claim ? 1 : 0);
  const room = roomForProse(summary, body, draft.clock);
  if (room < LEAST_ROOM || failures > RETRY_MS.length) return void (await settle(draft, summary, null, { failures }));
  for (const parent of parents) {
    const isComing = parent.proseAt !== null && !(await draft.body(parent)).attempt?.failures;
    if (isComing) return void (await setAttempt(draft, summary, draft.now + LEASE_MS, { failures }));
  }
  const name = newId();
  await setAttempt(draft, summary, draft.now + LEASE_MS, { failures, claim: name });
  const prompt = await promptFor(draft, summary, { room, failures, instructions });
  return { ...prompt, claim: name, lastPassage: summary.lastPassage, room };
}

export async function isHeld(draft: Draft, summary: Node, task: Task): Promise<boolean> {
  return isLive(summary) && (await draft.body(summary)).attempt?.claim === task.claim;
}

export async function renew(draft: Draft, summary: Node): Promise<void> {
  draft.update(summary, { proseAt: draft.now + LEASE_MS });
}

/** Returns false if the text is too long. */
export async function finish(draft: Draft, summary: Node, reply: Parameters<typeof setProse>[3]): Promise<boolean> {
  const fits = setProse(draft, summary, await draft.body(summary), reply);
  await (fits ? callChild(draft, summary) : fail(draft, summary));
  return fits;
}

export async function fail(draft: Draft, summary: Node): Promise<void> {
  const failures = (await draft.body(summary)).attempt?.failures ?? 0;
  const pause = RETRY_MS[failures];
  await settle(draft, summary, pause === undefined ? null : draft.now + pause, { failures: failures + 1 });
}

/** Gives a summary back through no fault of its own. */
export async function release(draft: Draft, summary: Node): Promise<void> {
  await setAttempt(draft, summary, draft.now, { failures: (await draft.body(summary)).attempt?.failures ?? 0 });
}

/** Gives the summaries that failed all their tries back. */
export async function forgive(draft: Draft): Promise<void> {
  const summaries = await draft.find({ live: true }, (node) => isLive(node) && node.summarizer === "extractive");
  await draft.load(summaries);
  for (const summary of summaries) {
    const { attempt } = await draft.body(summary);
    if (attempt?.failures && !attempt.claim) await setAttempt(draft, summary, draft.now, { failures: 0 });
  }
}

async function settle(draft: Draft, summary: Node, proseAt: number | null, attempt: Attempt): Promise<void> {
  await setAttempt(draft, summary, proseAt, attempt);
  await callChild(draft, summary);
}

async function setAttempt(draft: Draft, summary: Node, proseAt: number | null, attempt: Attempt): Promise<void> {
  await draft.load([summary]);
  draft.update(summary, { proseAt }, { attempt });
}

/** The summary above may have been waiting for this one. */
async function callChild(draft: Draft, { childId }: Node): Promise<void> {
  const child = childId === null ? undefined : await draft.node(childId);
  if (!child?.proseAt) return;
  const { attempt } = await draft.body(child);
  if (!attempt?.claim && !attempt?.failures) draft.update(child, { proseAt: draft.now });
}
