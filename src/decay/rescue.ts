// The passages that were used outlive their chunk: they move up into its summary, on top of that one's own size.
// Under a cap its best other sentences do too, since those hold more per token than whole chunks. They are "spare".

import { refreshAbove } from "../compression/compress.js";
import { isSpare, linesOf } from "../compression/lines.js";
import { LARGEST_SHARE } from "../compression/merges.js";
import { linesOn, pageFor, setLines } from "../compression/revise.js";
import { contextsOf, mannerIn } from "../compression/scoring/context.js";
import { select } from "../compression/select.js";
import type { Body, Line, Node } from "../models/records.js";
import { inOrder, transcribe } from "../models/transcript.js";
import { isLive, total, widthOf } from "../models/tree.js";
import { useNow } from "../models/use.js";
import { markupIn, shorten } from "../text/shorten.js";
import { countTokens } from "../text/tokens.js";
import type { Draft } from "../workspace/draft.js";

/** The summaries are counted as no more than this share of a cap, so that a tight one has room for what was used too. */
const SUMMARIES_SHARE = 0.5;

/**
 * Spare lines get a share of a cap's free room, and the most valuable chunks stay whole in the rest. They are there to
 * answer questions, so long sentences are favoured.
 */
const SPARE = { ofRoom: 0.65, ofChunk: 0.4, padding: 15 };

/** About this much of a used passage is new to its summary, and not shortened away. Any excess is shed afterwards. */
const ADDED_SHARE = 0.7;

/** What may move up as leaves are pruned. */
export interface Allowance {
  /** The use that a passage has to exceed. Rescuing every one would push whole summaries out. */
  leastUse: number;
  /** The share of a chunk that may stay as spare lines. */
  spare: number;
  /** The summaries leave room for what was used, so none of them has to go for it. */
  keepsSummaries?: boolean;
  /** The most tokens that the child may gain. */
  tokens?: number;
}

/** Moves a leaf's used passages up into its child, best first, and then its spare lines, as far as there is room. */
export async function rescue(draft: Draft, leaf: Node, body: Body, child: Node, allowance: Allowance): Promise<void> {
  const spareTokens = leaf.level === 0 && leaf.kind === null ? Math.floor(leaf.tokens * allowance.spare) : 0;
  const sentences = body.uses || spareTokens > 0 ? linesOf(leaf, body) : [];
  const used = mostUsedFirst(sentences, body, draft.clock, allowance.leastUse);
  if (used.length + spareTokens === 0) return;

  const old = await draft.body(child);
  const { lines = [], uses } = old;
  const roomAtTop = child.childId === null ? draft.rules.topTokens - widthOf(await draft.top()) : Infinity;
  const largest = Math.min(
    Math.floor(child.coveredTokens * LARGEST_SHARE),
    widthOf([child]) + Math.min(roomAtTop, allowance.tokens ?? Infinity),
  );
  const page = pageFor(old, Math.max(widthOf([child]), largest), lines);
  // What was used stays word for word, but for the hesitations of speech.
  const manner = mannerIn(contextsOf(sentences)[0] ?? 0);
  for (const line of used)
    page.add({
      ...line,
      omitted: line.omitted ?? (manner.isSpoken ? shorten(line.text, manner) : markupIn(line.text)),
      rescued: true,
    });
  const held = [...used, ...lines.filter(({ sourceId }) => sourceId === leaf.id)];
  const spare = best(
    draft,
    sentences.filter(({ passage }) => !body.uses?.[passage]),
    spareTokens,
    held,
  );
  for (const line of spare) page.add({ ...line, rescued: true });
  setLines(draft, child, { lines: linesOn(page), uses: { ...uses, ...body.uses } }, old);
  if (child.refreshAt !== null) await refreshAbove(draft, child, child.refreshAt);
}

/** The best of some lines that fit in `tokens`, beside those that are `held` already. */
function best(draft: Draft, lines: Line[], tokens: number, held: Line[] = []): Line[] {
  if (tokens <= 0) return [];
  const fixed = held.filter((line, i) => held.findIndex((other) => inOrder(line, other) === 0) === i).sort(inOrder);
  const options = {
    strategy: draft.conversation.strategy,
    coveredTokens: tokens,
    fixed,
    isDated: false,
    padding: SPARE.padding,
    emphasis: () => 1,
  };
  const chosen = select(lines, tokens + countTokens(transcribe(fixed, false).text), options);
  return chosen.filter((line) => !fixed.includes(line));
}

export async function allowanceUnder(draft: Draft, cap: number): Promise<Allowance> {
  const live = await draft.find({ live: true }, isLive);
  await draft.load(live);
  const used: { use: number; tokens: number }[] = [];
  let summaries = 0;
  for (const node of live) {
    const body = await draft.body(node);
    if (node.level > 0) summaries += node.tokens;
    for (const line of body.uses ? linesOf(node, body) : []) {
      if (node.level > 0 && !line.rescued) continue;
      const tokens = countTokens(line.text) * ADDED_SHARE;
      if (line.rescued) summaries -= tokens;
      used.push({ use: useNow(body.uses?.[line.passage], draft.clock), tokens });
    }
  }
  const keepsSummaries = summaries <= cap * SUMMARIES_SHARE;
  let room = cap - Math.min(summaries, cap * SUMMARIES_SHARE);
  for (const { use, tokens } of used.sort((a, b) => b.use - a.use)) {
    room -= tokens;
    if (room < 0) return { leastUse: use, spare: 0, keepsSummaries };
  }
  const free = room - Math.max(0, summaries - cap * SUMMARIES_SHARE);
  const chunks = total(
    live.filter(({ level }) => level === 0),
    "tokens",
  );
  return {
    leastUse: 0,
    keepsSummaries,
    spare: Math.max(0, Math.min(SPARE.ofChunk, (SPARE.ofRoom * free) / (chunks + 1))),
  };
}

/** Takes the least telling spare lines out of a summary, until it is `tokens` shorter or has none left. */
export async function shedSpare(draft: Draft, summary: Node, tokens: number): Promise<void> {
  const body = await draft.body(summary);
  const { lines = [], uses } = body;
  const spare = lines.filter((line) => isSpare(line, body));
  if (spare.length === 0) return;
  const others = lines.filter((line) => !isSpare(line, body));
  const page = pageFor(body, widthOf([summary]) - tokens, others);
  for (const line of best(draft, spare, page.room)) page.add(line);
  setLines(draft, summary, { lines: page.room < 0 ? others : linesOn(page), uses }, body);
}

/** Takes the least used rescued passages out of a summary, until it is `tokens` shorter or has none left. */
export async function shedRescued(draft: Draft, summary: Node, tokens: number): Promise<void> {
  const body = await draft.body(summary);
  const { lines = [], uses } = body;
  const [own, rescued] = [lines.filter((line) => !line.rescued), lines.filter((line) => line.rescued)];
  if (rescued.length === 0) return;
  const page = pageFor(body, widthOf([summary]) - tokens, own);
  for (const line of mostUsedFirst(rescued, body, draft.clock)) page.add(line);
  setLines(draft, summary, { lines: page.room < 0 ? own : linesOn(page), uses }, body);
}

function mostUsedFirst(lines: Line[], { uses }: Body, now: number, leastUse = 0): Line[] {
  const useOf = (line: Line): number => useNow(uses?.[line.passage], now);
  return lines.filter((line) => useOf(line) > leastUse).sort((a, b) => useOf(b) - useOf(a));
}
