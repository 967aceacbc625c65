import { pacer } from "../models/pace.js";
import type { Node } from "../models/records.js";
import { weakAt } from "../models/strength.js";
import { isLive, newNode, SUMMARY_FORMAT } from "../models/tree.js";
import type { Draft } from "../workspace/draft.js";
import { findInstructionsAnew } from "./instructions/keep.js";
import { type Merge, planEagerMerge, planNarrowing, planWeakMerge, tenthOf } from "./merges.js";
import { writeSummary } from "./summarize.js";

// Each of these returns the number of memories that it gave a summary.

export async function compressWeak(draft: Draft): Promise<number> {
  return compress(draft, (top) => planWeakMerge(top, (node) => weakAt(node, draft.rules) <= draft.clock));
}

export async function compressToWidth(draft: Draft, width: number = draft.rules.topTokens): Promise<number> {
  return compress(draft, (top) => planNarrowing(top, width));
}

export async function compressToRoot(draft: Draft): Promise<number> {
  await refreshDue(draft);
  return compress(draft, planEagerMerge);
}

/** Has the summaries above a memory written again in the first cycle from the reading `at` of its clock on. */
export async function refreshAbove(draft: Draft, node: Node, at: number = draft.clock): Promise<void> {
  for (const summary of await draft.pathAbove(node)) {
    if (summary.refreshAt === null || summary.refreshAt > at) draft.update(summary, { refreshAt: at });
  }
}

/** Writes the summaries that are due again, from the bottom up, and counts them. */
export async function refreshDue(draft: Draft): Promise<number> {
  if (draft.conversation.summaryFormat < SUMMARY_FORMAT) return rewriteSummaries(draft);
  const isDue = (node: Node): boolean =>
    node.state === "live" && node.refreshAt !== null && node.refreshAt <= draft.clock;
  const due = await draft.descend(await draft.top(), isDue);
  for (const summary of due.sort((a, b) => a.level - b.level)) await writeSummary(draft, summary);
  return due.length;
}

/**
 * A summary whose parents are all live only repeats them. Under a cap it gives up what it has beyond its tenth, down
 * to `tokens`. The next time that it is written, it is a whole page again.
 */
export async function shrinkPages(draft: Draft, tokens: number): Promise<void> {
  const isPage = (node: Node): boolean =>
    isLive(node) && node.level > 0 && !node.pinned && node.summarizer === "extractive";
  for (const summary of await draft.find({ live: true }, isPage)) {
    const most = Math.max(tokens, tenthOf(summary));
    if (summary.tokens > most * 1.5 && (await draft.parentsOf(summary)).every(isLive))
      await writeSummary(draft, summary, { most });
  }
}

/** Writes every summary anew, from the live text or else the archive, and counts them. */
export async function rewriteSummaries(draft: Draft): Promise<number> {
  const summaries = await draft.find({}, ({ level, state }) => level > 0 && state !== "dropped");
  const pace = pacer();
  for (const summary of summaries.sort((a, b) => a.level - b.level)) {
    await writeSummary(draft, summary, { anew: true });
    await pace();
  }
  if (draft.conversation.summaryFormat < SUMMARY_FORMAT) await findInstructionsAnew(draft);
  Object.assign(draft.conversation, { summaryFormat: SUMMARY_FORMAT, gist: "" });
  return summaries.length;
}

async function compress(draft: Draft, plan: (top: Node[]) => Merge | undefined): Promise<number> {
  let compressed = 0;
  for (let merge = plan(await draft.top()); merge; merge = plan(await draft.top())) {
    await applyMerge(draft, merge);
    compressed += merge.run.length;
  }
  return compressed;
}

async function applyMerge(draft: Draft, { run, into }: Merge): Promise<void> {
  const level = (run[0]?.level ?? 0) + 1;
  const summary =
    into ?? draft.create({ ...newNode(draft.conversation.id, level, draft.now), lastAccessedAt: 0, fadesFrom: 0 });
  draft.events.push({ type: "compressed", memoryIds: [summary.id] });
  for (const parent of run) draft.update(parent, { childId: summary.id });
  draft.update(summary, { parentIds: [...summary.parentIds, ...run.map((parent) => parent.id)] });
  await writeSummary(draft, summary);
}
