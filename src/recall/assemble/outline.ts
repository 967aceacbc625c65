import { tallyOf } from "../../compression/headings/tally.js";
import { emphasisedLines } from "../../compression/lines.js";
import type { Node, Quote, Tally } from "../../models/records.js";
import { holdsPassage, inTreeOrder, isLive, periodName, total } from "../../models/tree.js";
import { sentencesOf } from "../../text/sentences.js";
import type { Draft } from "../../workspace/draft.js";
import type { Filter } from "../retrieve/filter.js";

/** The outline is chosen from at most this many times its own size, so its cost follows the budget alone. */
const POOL_RATIO = 12;
/** Enough for a model's sentences to go first. Quoted ones get the room that is left. */
const PROSE_EMPHASIS = 1000;
/** More than any summary has, so that the sentences of two never share an offset. */
const PROSE_CHARACTERS = 100_000;

interface Bounds {
  end: number;
  isSteady?: boolean;
  period?: Filter;
}

export interface Pool {
  quotes: Quote[];
  /** The subjects of each stretch, in order. */
  parts: { node: Node; tally: Tally }[];
}

/**
 * The sentences that an outline of `room` tokens is chosen from: the most detailed live cover of the messages before
 * `end` that is not too large to read.
 */
export async function outlinePool(
  draft: Draft,
  room: number,
  { end, isSteady = false, period }: Bounds,
): Promise<Pool> {
  const shareOf = (node: Node): number => period?.shareOfMemory(node) ?? 1;
  const matters = (node: Node): boolean => isLive(node) && node.firstMessage <= end && shareOf(node) > 0;
  const largest = room * POOL_RATIO;
  const cover = new Set((await draft.top()).filter(matters));
  const opened = new Map<Node, Node[]>();
  let size = total([...cover], "tokens");
  for (
    let level = Math.max(0, ...[...cover].map((node) => node.level));
    level > 0 && (size < largest || period);
    level--
  ) {
    for (const summary of [...cover].filter((node) => node.level === level).sort((a, b) => b.worth - a.worth)) {
      const parents = await draft.parentsOf(summary);
      const growth = total(parents.filter(matters), "tokens") - summary.tokens;
      // One that reaches out of the period is opened at any cost, since it says little of what is inside.
      if (size + growth > largest && size > room * 2 && shareOf(summary) === 1) continue;
      size += growth;
      cover.delete(summary);
      opened.set(
        summary,
        parents.filter((parent) => !isLive(parent)),
      );
      for (const parent of parents.filter(matters)) cover.add(parent);
    }
  }
  const quotes = await sentencesIn(draft, [...cover], opened, isSteady);
  const isByModel = (node: Node): boolean =>
    isLive(node) && node.level > 0 && shareOf(node) === 1 && node.summarizer !== "extractive";
  for (const summary of [...cover, ...opened.keys()].filter((node) => isByModel(node) && node.firstMessage < end)) {
    const isToldBelow = opened.has(summary) && (await draft.parentsOf(summary)).every(isByModel);
    if (!isToldBelow) quotes.push(...proseOf(summary, (await draft.body(summary)).prose?.text ?? ""));
  }
  // A summary that is partly pruned knows more of its stretch than the parents that are left.
  const partly = [...opened].filter(([, pruned]) => pruned.length > 0).map(([summary]) => summary);
  const counted = [...cover, ...partly].filter(
    (node) =>
      node.lastMessage < end &&
      shareOf(node) === 1 &&
      !partly.some((above) => above.level > node.level && holdsPassage(above, node.firstPassage)),
  );
  const parts = await Promise.all(
    counted.sort(inTreeOrder).map(async (node) => ({ node, tally: tallyOf(await draft.body(node)) })),
  );
  return { quotes, parts };
}

/** A model's sentences are from no message, so they stand just before the first one that they cover. */
function proseOf(summary: Node, text: string): Quote[] {
  const period = periodName(summary);
  return sentencesOf(text).map(({ start, end }) => ({
    text: text.slice(start, end),
    position: summary.firstMessage - summary.level / (summary.level + 1),
    offset: summary.firstPassage * PROSE_CHARACTERS + start,
    passage: -1,
    speaker: period ? `Summary (${period})` : "Summary",
    memoryId: summary.id,
    emphasis: PROSE_EMPHASIS,
  }));
}

/** All the sentences of some memories, and of others those that are the last record of a pruned parent. */
async function sentencesIn(
  draft: Draft,
  whole: Node[],
  partly: Map<Node, Node[]>,
  isSteady: boolean,
): Promise<Quote[]> {
  const nodes = [...whole, ...[...partly].filter(([, pruned]) => pruned.length > 0).map(([node]) => node)];
  await draft.load(nodes);
  const quotes: Quote[] = [];
  for (const node of nodes) {
    const pruned = partly.get(node);
    const body = await draft.body(node);
    const lines = isSteady
      ? emphasisedLines({ ...node, practice: 0 }, { ...body, uses: undefined }, draft.clock)
      : emphasisedLines(node, body, draft.clock);
    for (const line of lines) {
      if (!pruned || pruned.some((parent) => holdsPassage(parent, line.passage)))
        quotes.push({ ...line, memoryId: node.id });
    }
  }
  return quotes;
}
