// The passages that were used outlive their chunk: they move up into its summary, on top of that one's own size.
import { refreshAbove } from "../compression/compress.js";
import { linesOf } from "../compression/lines.js";
import { LARGEST_SHARE } from "../compression/merges.js";
import { Page } from "../compression/page.js";
import { setLines } from "../compression/summarize.js";
import type { Body, Line, Node } from "../models/records.js";
import { isLive, widthOf } from "../models/tree.js";
import { useNow } from "../models/use.js";
import { countTokens } from "../text/tokens.js";
import type { Draft } from "../workspace/draft.js";

/** The summaries are counted as no more than this share of a cap, so that a tight one has room for what was used too. */
const SUMMARIES_SHARE = 0.5;

/** Moves a leaf's passages that were used more than `leastUse` up into its child, best first, as far as there is room. */
export async function rescue(draft: Draft, leaf: Node, child: Node, leastUse: number): Promise<void> {
  const body = await draft.body(leaf);
  const used = body.uses ? mostUsedFirst(linesOf(leaf, body), body, draft.clock, leastUse) : [];
  if (used.length === 0) return;

  const old = await draft.body(child);
  const { lines = [], uses } = old;
  const roomAtTop = child.childId === null ? draft.rules.topTokens - widthOf(await draft.top()) : Infinity;
  const largest = Math.min(Math.floor(child.coveredTokens * LARGEST_SHARE), widthOf([child]) + roomAtTop);
  const page = new Page(Math.max(widthOf([child]), largest), lines);
  for (const line of used) page.add({ ...line, rescued: true });
  setLines(draft, child, page.finish().chosen, { ...uses, ...body.uses }, old);
  if (child.refreshAt !== null) await refreshAbove(draft, child, child.refreshAt);
}

/** The use that a passage has to exceed under a cap. Rescuing every one would push whole summaries out. */
export async function leastUseUnder(draft: Draft, cap: number): Promise<number> {
  const live = await draft.find({ live: true }, isLive);
  await draft.load(live);
  const used: { use: number; tokens: number }[] = [];
  let summaries = 0;
  for (const node of live) {
    const body = await draft.body(node);
    if (node.level > 0) summaries += node.tokens;
    for (const line of body.uses ? linesOf(node, body) : []) {
      if (node.level > 0 && !line.rescued) continue;
      const tokens = countTokens(line.text);
      if (line.rescued) summaries -= tokens;
      used.push({ use: useNow(body.uses?.[line.passage], draft.clock), tokens });
    }
  }
  let room = cap - Math.min(summaries, cap * SUMMARIES_SHARE);
  for (const { use, tokens } of used.sort((a, b) => b.use - a.use)) {
    room -= tokens;
    if (room < 0) return use;
  }
  return 0;
}

/** Takes the least used rescued passages out of a summary, until it is `tokens` shorter or has none left. */
export async function shedRescued(draft: Draft, summary: Node, tokens: number): Promise<void> {
  const body = await draft.body(summary);
  const { lines = [], uses } = body;
  const [own, rescued] = [lines.filter((line) => !line.rescued), lines.filter((line) => line.rescued)];
  if (rescued.length === 0) return;
  const page = new Page(widthOf([summary]) - tokens, own);
  for (const line of mostUsedFirst(rescued, body, draft.clock)) page.add(line);
  setLines(draft, summary, page.room < 0 ? own : page.finish().chosen, uses, body);
}

function mostUsedFirst(lines: Line[], { uses }: Body, now: number, leastUse = 0): Line[] {
  const useOf = (line: Line): number => useNow(uses?.[line.passage], now);
  return lines.filter((line) => useOf(line) > leastUse).sort((a, b) => useOf(b) - useOf(a));
}
