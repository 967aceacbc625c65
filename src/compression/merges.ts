// Which neighbours at the top are merged. Always the oldest of a level, so that levels never rise along the top, and
// the tree is a B-tree that grows at its right edge.
import type { Node } from "../models/records.js";
import { NEVER } from "../models/time.js";
import { total, widthOf } from "../models/tree.js";

const RATIO = 10;
/** Room for eight subjects, who and when, and a sentence. */
const ROOT_TOKENS = 64;
const FULL_SUMMARY_TOKENS = 500;
/** A page that covers little is this share of it. */
const PAGE_SHARE = 1 / 3;
/** Fewer tokens than this are not worth a summary. */
const FEWEST_TOKENS = 50;
/** This bounds the cost of rewriting a summary when its parents are tiny. */
const MOST_PARENTS = 64;
/** A summary may be this much over full, if that saves starting another for a small remainder. */
const SLACK = 1.25;
/** The most that a summary may be of the messages that it covers. */
export const LARGEST_SHARE = 0.75;

export interface Merge {
  run: Node[];
  /** An underfull summary that takes the run in. Without one, a new summary is made. */
  into?: Node;
}

/** A summary is a root if one summary of the level below could hold all that it covers. It gets none of its own. */
export function isRoot({ level, coveredTokens }: Pick<Node, "level" | "coveredTokens">): boolean {
  if (level === 1) return coveredTokens * PAGE_SHARE <= ROOT_TOKENS;
  return level > 1 && coveredTokens <= capacityAt(level - 1) * SLACK;
}

/** A summary's tokens. Any but a root is a page, so the level under a root is always one that can be read. */
export function summarySize(summary: Node, richness = 1): number {
  const { level, coveredTokens } = summary;
  const page = Math.max(coveredTokens / RATIO ** level, Math.min(FULL_SUMMARY_TOKENS, coveredTokens * PAGE_SHARE));
  const size = isRoot(summary) ? ROOT_TOKENS : Math.max(ROOT_TOKENS, richness * page);
  return Math.floor(Math.min(size, coveredTokens * LARGEST_SHARE));
}

/** What is left of the messages after a tenth at each level, or a root's size if that is more. */
export function tenthOf({ level, coveredTokens }: Node): number {
  return Math.max(ROOT_TOKENS, Math.floor(coveredTokens / RATIO ** level));
}

/** The tokens of messages that one summary covers when it is full. */
function capacityAt(level: number): number {
  return FULL_SUMMARY_TOKENS * RATIO ** level;
}

/** The top's memories by level, lowest first. */
function levelsOf(top: readonly Node[]): Node[][] {
  const levels: Node[][] = [];
  for (const node of top) {
    if (levels[0]?.[0]?.level === node.level) levels[0].push(node);
    else levels.unshift([node]);
  }
  return levels;
}

/**
 * The next step in compressing `oldest`, the first memories of one level at the top; undefined if they are best left
 * alone. A few words are too few to summarise, so they wait for more, unless `eager` asks for a single root.
 */
function planMerge(top: readonly Node[], oldest: readonly Node[], eager = false): Merge | undefined {
  const [first] = oldest;
  if (!first) return undefined;
  const before = top[top.indexOf(first) - 1];
  if (before?.level === first.level + 1 && !before.pinned) {
    const run = fitting(oldest, before);
    if (run.length > 0) return { run, into: before };
  }
  const worthIt =
    first.level === 0
      ? total(oldest, "coveredTokens") > FEWEST_TOKENS ||
        oldest.length >= MOST_PARENTS ||
        (eager && before !== undefined)
      : before !== undefined || oldest.length > 1 || !isRoot(first);
  if (!worthIt) return undefined;
  const run = fitting(oldest);
  return { run: run.length > 0 ? run : [first] };
}

/** A weak memory is compressed together with the older ones of its level. */
export function planWeakMerge(top: readonly Node[], isWeak: (node: Node) => boolean): Merge | undefined {
  return firstMerge(top, (level) => level.slice(0, level.findLastIndex(isWeak) + 1));
}

export function planEagerMerge(top: readonly Node[]): Merge | undefined {
  return firstMerge(top, (level) => level, true);
}

/** The widest level gives way first, and the newest memories of each level last. */
export function planNarrowing(top: readonly Node[], width: number): Merge | undefined {
  if (widthOf(top) <= width) return undefined;
  const widestFirst = levelsOf(top).sort((a, b) => widthOf(b) - widthOf(a));
  const choices = [
    ...widestFirst.map((level) => withoutNewest(level, width / 3)),
    ...widestFirst.map((level) => level.slice(0, -1)),
    ...widestFirst.filter((level) => level[0]?.level !== 0),
    ...widestFirst,
  ];
  return choices.reduce<Merge | undefined>((merge, oldest) => merge ?? planMerge(top, oldest), undefined);
}

/** When `planWeakMerge` will first have something to do. */
export function nextMergeAt(top: readonly Node[], weakAt: (node: Node) => number): number {
  return levelsOf(top)
    .flatMap((level) => {
      const first = level.findIndex((_, i) => planMerge(top, level.slice(0, i + 1)));
      return first < 0 ? [] : level.slice(first);
    })
    .reduce((soonest, node) => Math.min(soonest, weakAt(node)), NEVER);
}

function firstMerge(top: readonly Node[], choose: (level: Node[]) => Node[], eager = false): Merge | undefined {
  return levelsOf(top).reduce<Merge | undefined>(
    (merge, level) => merge ?? planMerge(top, choose(level), eager),
    undefined,
  );
}

/** As many of the oldest as a summary has room for. */
function fitting(oldest: readonly Node[], summary?: Node): Node[] {
  const capacity = capacityAt((oldest[0]?.level ?? 0) + 1);
  let covered = summary?.coveredTokens ?? 0;
  const parents = summary?.parentIds.length ?? 0;
  const allFit =
    parents + oldest.length <= MOST_PARENTS * SLACK && covered + total(oldest, "coveredTokens") <= capacity * SLACK;
  if (allFit) return [...oldest];
  const count = oldest.findIndex((node, i) => {
    covered += node.coveredTokens;
    return covered > capacity || parents + i >= MOST_PARENTS;
  });
  return oldest.slice(0, count);
}

/** Leaves out the last one, and as many more as fit in `tokens` with it. */
function withoutNewest(level: Node[], tokens: number): Node[] {
  let end = level.length - 1;
  while (end > 0 && widthOf(level.slice(end - 1)) <= tokens) end--;
  return level.slice(0, end);
}
