// Fills a page with the sentences that say the most per token. A term is worth less each time it is said, so they differ.
import TinyQueue from "tinyqueue";
import { isNextTo } from "../models/transcript.js";
import { markupIn } from "../text/shorten.js";
import { truncate } from "../text/tokens.js";
import type { Page } from "./page.js";
import { type Candidate, type Selectable, type Shortened, shortened } from "./scoring/candidates.js";
import type { Vocabulary } from "./scoring/vocabulary.js";

interface Options {
  /** See `Weighing`. */
  story: number;
  /** Added to each sentence's cost, so that scraps don't win by being short. */
  padding: number;
  isRoot: boolean;
}

interface Scored<Item> {
  candidate: Candidate<Item>;
  score: number;
}

/** The share of its tokens that a sentence is hoped to keep, until it has been shortened. */
const SHORTENED = 0.85;
/** About what a speaker's name takes. What a sentence brings beyond that is its date. */
const SPEAKER_TOKENS = 3;
/** After this many sentences in a row were too long for the room that is left, the page counts as full. */
const MOST_MISFITS = 40;
/** Below this share of the last score, a sentence would be taken only for being short. In a root, of the best score. */
const POOR = { page: 1 / 4, root: 1 / 6 };
/** Every stretch gets a line before any gets more than this many, unless they were marked or used. */
const FAIR_LINES = 4;
/** Each line that a stretch has makes its next worth this much less, times the square of `story`. The first counts more. */
const CROWDING = { perLine: 0.375, least: 0.09, ofFirst: 0.5 };
/** Advice counts this much more if what it answers is on the page. */
const REPLY = 6;
/** A sentence may bring so many with it. One of fewer tokens, such as "Wow!", explains nothing. */
const ANTECEDENTS = { most: 2, leastTokens: 5 };

export class Selection<Item extends Selectable> {
  readonly #shortened = new Map<Candidate<Item>, Shortened<Item>>();
  readonly #linesIn = new Map<unknown, number>();
  readonly #positions = new Set<number>();
  readonly #stretches: number;
  readonly #crowding: number;

  constructor(
    private readonly page: Page<Item>,
    private readonly candidates: Candidate<Item>[],
    private readonly vocabulary: Vocabulary,
    private readonly options: Options,
  ) {
    this.#crowding = 1 + Math.max(CROWDING.least, CROWDING.perLine * options.story ** 2);
    const told = candidates.filter(({ weight, isAdvice }) => weight > 0 && !isAdvice);
    this.#stretches = new Set(told.map(({ stretch }) => stretch)).size;
  }

  /** Takes the best of some candidates, until only `reserved` tokens are left. */
  fill(candidates: Candidate<Item>[], reserved = 0): void {
    const scored = candidates.map((candidate) => ({ candidate, score: this.#hopeFor(candidate, 0) }));
    const waiting = this.#take(scored, reserved, (candidate) => this.#hasHadItsShare(candidate));
    // Some stretches had nothing that would fit.
    this.#take(waiting, reserved, () => false);
  }

  /** For a text in which no sentence stands alone: the best one, or its start. */
  takeAnything({ mayCut }: { mayCut: boolean }): void {
    const [best] = this.candidates.toSorted((a, b) => this.#hopeFor(b, 0) - this.#hopeFor(a, 0));
    if (!best || (this.#shorten(best).tokens > 0 && this.#add(best)) || !mayCut) return;
    // The space after the speaker can be a token of its own.
    const text = truncate(best.item.text, this.page.room - this.page.overheadOf(best.item) - 2);
    if (text) this.page.add({ ...best.item, text, omitted: markupIn(text), context: best.context });
  }

  /** Terms only lose worth, so a sentence that is still ahead after being scored again is the best. Returns those that wait. */
  #take(scored: Scored<Item>[], reserved: number, mustWait: (candidate: Candidate<Item>) => boolean): Scored<Item>[] {
    const queue = new TinyQueue(scored, (a, b) => b.score - a.score);
    const isBehind = (score: number): boolean => score < (queue.peek()?.score ?? 0);
    const waiting: Scored<Item>[] = [];
    let [misfits, last, best] = [0, 0, 0];
    for (let next = queue.pop(); next && misfits < MOST_MISFITS && this.page.room > reserved; next = queue.pop()) {
      const { candidate } = next;
      if (mustWait(candidate)) {
        waiting.push(next);
        continue;
      }
      const overhead = this.page.overheadOf(candidate.item);
      const hope = this.#hopeFor(candidate, overhead);
      if (hope < next.score && isBehind(hope)) {
        queue.push({ candidate, score: hope });
        continue;
      }
      const unit = this.#withAntecedents(candidate);
      if (unit.length === 0) continue;
      const { score, cost } = this.#appraise(unit);
      if (isBehind(score)) queue.push({ candidate, score });
      else if (score < (this.options.isRoot ? best * POOR.root : misfits > 0 ? last * POOR.page : 0)) break;
      else if (cost > this.page.room - reserved || !unit.every((one) => this.#add(one))) misfits++;
      else {
        [misfits, last, best] = [0, score, Math.max(best, score)];
        if (waiting[0] && !mustWait(waiting[0].candidate)) for (const one of waiting.splice(0)) queue.push(one);
      }
    }
    return waiting;
  }

  #hasHadItsShare({ stretch, isStressed }: Candidate<Item>): boolean {
    return !isStressed && this.#linesIn.size < this.#stretches && (this.#linesIn.get(stretch) ?? 0) >= FAIR_LINES;
  }

  /** A sentence after those that it leans on and the page lacks. Nothing, if it is on the page or cannot be understood. */
  #withAntecedents(candidate: Candidate<Item>, depth = 0): Candidate<Item>[] {
    const { item, tokens, leans } = this.#shorten(candidate);
    if (tokens === 0 || this.page.has(item)) return [];
    if (!leans) return [candidate];
    const before = this.candidates[candidate.index - 1];
    if (!before || !isNextTo(before.item, item) || depth >= ANTECEDENTS.most) return [];
    if (this.page.has(before.item)) return [candidate];
    const explains = before.weight > 0 && before.tokens >= ANTECEDENTS.leastTokens;
    const antecedents = explains ? this.#withAntecedents(before, depth + 1) : [];
    return antecedents.length > 0 ? [...antecedents, candidate] : [];
  }

  /** The score and the tokens of sentences that go in together. */
  #appraise(unit: Candidate<Item>[]): { score: number; cost: number } {
    const shown = unit.map((candidate) => this.#shorten(candidate));
    const overhead = this.page.overheadOf((shown[0] as Shortened<Item>).item);
    const laterSpeakers = new Set(shown.map(({ item }) => item.position)).size - 1;
    const tokens = shown.reduce((sum, one) => sum + one.tokens, laterSpeakers * SPEAKER_TOKENS);
    const worth = unit.reduce((sum, one, i) => sum + this.#worthOf(one) * (shown[i]?.clarity ?? 1), 0);
    return {
      score: worth / (tokens + this.#charged(overhead) + this.options.padding * unit.length),
      cost: tokens + overhead,
    };
  }

  /** About the best score that a sentence can have, without the cost of shortening it. */
  #hopeFor(candidate: Candidate<Item>, overhead: number): number {
    return this.#worthOf(candidate) / (candidate.tokens * SHORTENED + this.#charged(overhead) + this.options.padding);
  }

  /** A story should reach every day, so the more it counts, the less a sentence is charged for its date. */
  #charged(overhead: number): number {
    return Math.max(0, overhead - Math.min(1, this.options.story) * Math.max(0, overhead - SPEAKER_TOKENS));
  }

  #worthOf({ item, index, weight, base, stretch, isAdvice }: Candidate<Item>): number {
    const lines = stretch === undefined ? 0 : (this.#linesIn.get(stretch) ?? 0);
    const crowding = lines && this.#crowding ** (Math.min(lines, FAIR_LINES) + CROWDING.ofFirst);
    const reply = isAdvice && this.#positions.has(item.position - 1) ? REPLY : 1;
    return (weight * reply * (base + this.vocabulary.worthOf(index))) / (crowding || 1);
  }

  #add(candidate: Candidate<Item>): boolean {
    const { item } = this.#shorten(candidate);
    if (!this.page.add(item)) return false;
    this.vocabulary.say(candidate.index);
    this.#linesIn.set(candidate.stretch, (this.#linesIn.get(candidate.stretch) ?? 0) + 1);
    this.#positions.add(item.position);
    return true;
  }

  /** Only the sentences that come near being chosen are looked at so closely. */
  #shorten(candidate: Candidate<Item>): Shortened<Item> {
    const known = this.#shortened.get(candidate) ?? shortened(candidate, this.options.story);
    this.#shortened.set(candidate, known);
    return known;
  }
}
