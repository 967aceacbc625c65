// The part of a context that answers its query.

import TinyQueue from "tinyqueue";
import type { Excerpt, Quote } from "../../models/records.js";
import type { ContextResult } from "../../models/results.js";
import type { Draft } from "../../workspace/draft.js";
import type { Ranked } from "../rank/rank.js";

/** The third step of recall: makes a result from a conversation and the answers to a query. It changes nothing. */
export type Assembler<Result> = (draft: Draft, answers: Ranked[]) => Promise<Assembled<Result>>;

export interface Assembled<Result> {
  result: Result;
  /** The answers that it holds, best first. */
  shown: Ranked[];
}

export type ContextText = Omit<ContextResult, "restorableIds">;

/** Where an answer goes: a page, or its conversation's part of a folder. */
export interface Sheet {
  readonly room: number;
  overheadOf(excerpt: Excerpt): number;
  add(quote: Quote): boolean;
}

/** Fitting shrinks the weights, so a score understates the odds by about this power. */
const BOLDNESS = 1.3;
/** After this many passages in a row were too long for the room that is left, the page counts as full. */
const MOST_MISFITS = 30;

/** Fills pages with the passages that are likeliest to help for what they cost, dates and speakers included. */
export function addAnswers(
  sheetFor: (answer: Ranked) => Sheet | undefined,
  answers: readonly Ranked[],
  isWanted: (quote: Quote) => boolean,
): void {
  const queued = answers.map((answer) => ({ answer, worth: worthOf(answer, 0) }));
  const queue = new TinyQueue(queued, (a, b) => b.worth - a.worth);
  for (let [next, misfits] = [queue.pop(), 0]; next && misfits < MOST_MISFITS; next = queue.pop()) {
    const { excerpts, holder, tokens } = next.answer;
    const page = sheetFor(next.answer);
    if (!page) continue;
    const overhead = page.overheadOf(excerpts[0]);
    const worth = worthOf(next.answer, Math.max(0, overhead));
    if (worth < next.worth && worth < (queue.peek()?.worth ?? 0)) {
      queue.push({ ...next, worth });
      continue;
    }
    // An answer is shown word for word, even if it comes from a summary.
    const quotes = excerpts
      .map((excerpt) => ({ ...excerpt, omitted: undefined, minute: undefined, memoryId: holder.id }))
      .filter(isWanted);
    // Ranking has counted a whole passage, so the page need not count it again only to refuse it.
    const mayFit = excerpts.length > 1 || tokens + overhead <= page.room;
    if (quotes.length > 0) misfits = mayFit && quotes.filter((quote) => page.add(quote)).length > 0 ? 0 : misfits + 1;
  }
}

function worthOf({ score, tokens }: Ranked, overhead: number): number {
  return Math.exp(score * BOLDNESS) / (tokens + overhead + 1);
}

/** The answers whose words are among those that were chosen. */
export function shownAmong(answers: readonly Ranked[], chosen: readonly Quote[]): Ranked[] {
  const byPosition = new Map<number, Quote[]>();
  for (const quote of chosen) byPosition.set(quote.position, [...(byPosition.get(quote.position) ?? []), quote]);
  return answers.filter(({ excerpts: [{ position, offset }] }) =>
    byPosition.get(position)?.some((quote) => quote.offset <= offset && offset < quote.offset + quote.text.length),
  );
}
