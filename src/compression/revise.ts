import type { Body, Line, Node, Use } from "../models/records.js";
import { NEVER } from "../models/time.js";
import { contentOf, inOrder, labelsOf, showsDates, transcribe } from "../models/transcript.js";
import { coverageOf } from "../models/tree.js";
import { fadesAt, useNow } from "../models/use.js";
import { countTokens } from "../text/tokens.js";
import type { Draft } from "../workspace/draft.js";
import { openingTokens, openingWithout } from "./headings/opening.js";
import { Page } from "./page.js";
import { setProse } from "./prose.js";
import { select } from "./select.js";

/**
 * Gives a summary new lines, and maybe a new opening. It keeps the uses of the rescued lines, and falls due when the
 * first of those fades. A model's prose goes, unless the `old` body is given and differs in nothing but rescued lines.
 */
export function setLines(draft: Draft, summary: Node, changes: Body & { lines: Line[] }, old?: Body): void {
  const { lines, uses = {} } = changes;
  const kept = lines.flatMap(({ passage, rescued }): [number, Use][] => {
    const use = uses[passage];
    return use && (rescued || useNow(use, draft.clock) > 0) ? [[passage, use]] : [];
  });
  const fading = lines.flatMap(({ passage, rescued }) => (rescued && uses[passage] ? fadesAt(uses[passage]) : []));
  const { summarizer, proseAt } = summary;
  const fields = {
    refreshAt: soonest([summary.refreshAt, ...fading]),
    savedTokens: 0,
    summarizer: "extractive",
    proseAt: 0,
  };
  const body = draft.update(summary, fields, {
    ...changes,
    lines: lines.toSorted(inOrder),
    uses: kept.length > 0 ? Object.fromEntries(kept) : undefined,
    prose: undefined,
    attempt: undefined,
  });
  draft.update(summary, { tokens: countTokens(contentOf(body)) });
  if (!old || ownWords(old) !== ownWords(body)) return;
  if (old.prose) setProse(draft, summary, body, { ...old.prose, model: summarizer });
  else if (old.attempt) draft.update(summary, { proseAt }, { attempt: old.attempt });
}

function ownWords({ lines = [] }: Body): string {
  return transcribe(lines.filter((line) => !line.rescued)).text;
}

/** A page that holds some of a summary's lines, with the room that they may take in a summary of `tokens`. */
export function pageFor(body: Body, tokens: number, lines: readonly Line[]): Page<Line> {
  const labels = labelsOf(body.sections ?? [], lines) as Line[];
  return new Page(tokens - openingTokens(body), [...labels, ...lines], showsDates(body));
}

export function linesOn(page: Page<Line>): Line[] {
  return page.finish().chosen.filter(({ isLabel }) => !isLabel);
}

/** Takes all that came from some messages out of a summary: its lines, subjects and speakers. Its parents come first. */
export async function withdraw(
  draft: Draft,
  summary: Node,
  isGone: (position: number) => boolean,
  relocate = (line: Line): Line => line,
): Promise<void> {
  const parents = await draft.parentsOf(summary);
  draft.update(summary, coverageOf(parents));
  if (summary.state === "dropped") return;
  await draft.load([summary, ...parents]);
  const old = await draft.body(summary);
  const lines = (old.lines ?? [])
    .filter((line) => ![line.position, ...(line.minute?.positions ?? [])].some(isGone))
    .map(relocate);
  const opening = openingWithout(summary, old, await Promise.all(parents.map((parent) => draft.body(parent))), isGone);
  setLines(draft, summary, { ...opening, lines, uses: old.uses });
  const { coveredTokens } = summary;
  if (summary.tokens < coveredTokens || lines.some(({ minute }) => minute)) return;
  // It must not outgrow the few messages that may be left.
  const options = { strategy: draft.conversation.strategy, coveredTokens, emphasis: () => 1 };
  const bare = old.tally && { heading: "", byline: undefined, sections: undefined };
  setLines(draft, summary, { ...bare, lines: select(lines, Math.max(0, coveredTokens - 1), options), uses: old.uses });
}

export function soonest(times: (number | null)[]): number | null {
  const first = times.reduce<number>((time, next) => Math.min(time, next ?? NEVER), NEVER);
  return first < NEVER ? first : null;
}
