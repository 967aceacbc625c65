// The extractive summarizer: a summary quotes the best sentences of its parents, each with the place it came from.

import type { Body, Line, Node, Use } from "../models/records.js";
import { accessFactor, importanceFactor, takenOver } from "../models/strength.js";
import { NEVER } from "../models/time.js";
import { contentOf, inOrder, transcribe } from "../models/transcript.js";
import { coverageOf, holdsPassage, isLive } from "../models/tree.js";
import { fadesAt, useNow } from "../models/use.js";
import { countTokens } from "../text/tokens.js";
import type { Draft } from "../workspace/draft.js";
import { linesOf } from "./lines.js";
import { LARGEST_SHARE, summarySize } from "./merges.js";
import { setProse } from "./prose.js";
import { select } from "./select.js";

/** Enough to put a pinned passage before any other. */
const PINNED_EMPHASIS = 100;
/** What the best answer to one recent question adds to a passage's emphasis. Lesser answers add far less. */
const USE_EMPHASIS = { best: 3, power: 3 };
/** A line whose source is pruned may be all that is left of it, so a rewrite is slow to drop it. */
const LAST_RECORD_EMPHASIS = 1.5;
/** How far a level-1 summary's size follows the richness of its stretch, against the conversation's average. */
const RICHNESS = { least: 0.6, most: 1.5 };

/** Writes a summary from its parents as they are now. */
export async function writeSummary(draft: Draft, summary: Node): Promise<void> {
  const parents = await draft.parentsOf(summary);
  await draft.load([summary, ...parents.filter(isLive)]);
  const { lastPassage } = summary;
  draft.update(summary, { ...coverageOf(parents), ...takenOver(summary, parents) });

  const old = await draft.body(summary);
  const lastRecords = (old.lines ?? []).filter((line) =>
    parents.some((p) => !isLive(p) && holdsPassage(p, line.passage)),
  );
  const isUsed = (line: Line): boolean => useNow(old.uses?.[line.passage], draft.clock) > 0;
  const rescued = lastRecords.filter(isUsed);
  const candidates = lastRecords.filter((line) => !isUsed(line) && !line.rescued);
  const lastOfTheirKind = new Set<Line>(candidates);
  for (const parent of parents.filter(isLive))
    candidates.push(...emphasisedLines(parent, await draft.body(parent), draft.clock));

  const largest = Math.floor(summary.coveredTokens * LARGEST_SHARE);
  const size = summarySize(summary, richness(summary, draft)) + countTokens(transcribe(rescued).text);
  const { chosen, centrality } = select(candidates, Math.min(size, largest), {
    strategy: draft.conversation.strategy,
    coveredTokens: summary.coveredTokens,
    fixed: countTokens(transcribe(rescued).text) <= largest ? rescued : [],
    emphasis: (line) => (line.emphasis ?? 1) * (lastOfTheirKind.has(line) ? LAST_RECORD_EMPHASIS : 1),
  });
  draft.update(summary, { refreshAt: soonest(parents.filter(isLive).map((parent) => parent.refreshAt)) });
  // The levels above see too few lines to tell what the main themes were, so each line takes that with it.
  const lines = chosen.map((line) =>
    lastOfTheirKind.has(line) ? line : emphasised(line, Math.sqrt(centrality.get(line) ?? 1)),
  );
  const coversTheSame = summary.lastPassage === (old.prose?.lastPassage ?? lastPassage);
  setLines(draft, summary, lines, old.uses, coversTheSame ? old : undefined);
}

/**
 * Gives a summary these lines. It keeps the uses of the rescued ones, and falls due when the first of those fades.
 * A model's prose goes, unless the `old` body is given and differs in nothing but rescued lines.
 */
export function setLines(draft: Draft, summary: Node, lines: Line[], uses: Body["uses"] = {}, old?: Body): void {
  const kept = lines.flatMap(({ passage, rescued }): [number, Use][] => {
    const use = uses[passage];
    return use && (rescued || useNow(use, draft.clock) > 0) ? [[passage, use]] : [];
  });
  const body: Body = { lines: lines.toSorted(inOrder), uses: kept.length > 0 ? Object.fromEntries(kept) : undefined };
  const fading = lines.flatMap(({ passage, rescued }) => (rescued && uses[passage] ? fadesAt(uses[passage]) : []));
  const fields = { tokens: countTokens(contentOf(body)), refreshAt: soonest([summary.refreshAt, ...fading]) };
  const { summarizer, proseAt } = summary;
  draft.update(
    summary,
    { ...fields, savedTokens: 0, summarizer: "extractive", proseAt: 0 },
    { ...body, prose: undefined, attempt: undefined },
  );
  if (!old || ownWords(old) !== ownWords(body)) return;
  if (old.prose) setProse(draft, summary, body, { ...old.prose, model: summarizer });
  else if (old.attempt) draft.update(summary, { proseAt }, { attempt: old.attempt });
}

function ownWords({ lines = [] }: Body): string {
  return transcribe(lines.filter((line) => !line.rescued)).text;
}

/** The sentences of a memory, each with the emphasis that pins, marks and use give it. */
export function emphasisedLines(node: Node, body: Body, now: number): Line[] {
  const ofNode = (node.pinned ? PINNED_EMPHASIS : 1) * importanceFactor(node.importance) * accessFactor(node);
  return linesOf(node, body).map((line) => {
    const factor = ofNode * (1 + USE_EMPHASIS.best * useNow(body.uses?.[line.passage], now) ** USE_EMPHASIS.power);
    return emphasised(line.rescued ? { ...line, rescued: undefined } : line, factor);
  });
}

function emphasised(line: Line, factor: number): Line {
  return factor === 1 ? line : { ...line, emphasis: Number(((line.emphasis ?? 1) * factor).toPrecision(2)) };
}

function richness({ level, worth, coveredTokens }: Node, { conversation }: Draft): number {
  const ratio = worth / coveredTokens / (conversation.worth / conversation.tokens);
  return level === 1 && Number.isFinite(ratio) ? Math.min(RICHNESS.most, Math.max(RICHNESS.least, ratio)) : 1;
}

function soonest(times: (number | null)[]): number | null {
  const first = times.reduce<number>((time, next) => Math.min(time, next ?? NEVER), NEVER);
  return first < NEVER ? first : null;
}
