import { Dictionary } from "../../text/dictionary.js";
import { identityOf, rarityIn, type Term } from "../../text/features.js";

/** The share of its worth that a term keeps each time it is said. */
const REPEAT = 0.58;
/** A term counts with this power of its rarity in the language, and a little however common it is. */
const RARITY = { power: 1.8, least: 0.1, steps: 63 };
const WORTHS = Array.from(
  { length: RARITY.steps + 1 },
  (_, step) => RARITY.least + (step / RARITY.steps) ** RARITY.power,
);
/** Lets a text of nothing but fillers or symbols still have a summary. */
const LEAST_WORTH = 1e-6;

/**
 * The terms of the sentences that are weighed together, and what each is still worth. Sentences are known by the order
 * of their coming. It is all flat lists, because an object for each term of each sentence made a great deal of garbage.
 */
export class Vocabulary {
  readonly #dictionary = new Dictionary();
  /** By a term's number: how many sentences hold it, and the last that did. */
  readonly #holders = [0];
  readonly #lastHolder = [-1];
  /** By a term's number: what saying it once more is worth, its rarity in the language aside. */
  #worths = new Float64Array();
  /** Each sentence's distinct terms, one sentence after another, and their numbers. */
  readonly #terms: Term[] = [];
  readonly #numbers: number[] = [];
  readonly #starts = [0];

  add(terms: readonly Term[]): void {
    const sentence = this.#starts.length - 1;
    for (const term of terms) {
      const number = this.#dictionary.numberOf(identityOf(term));
      const isKnown = number < this.#holders.length;
      if (isKnown && this.#lastHolder[number] === sentence) continue;
      this.#holders[number] = isKnown ? (this.#holders[number] as number) + 1 : 1;
      this.#lastHolder[number] = sentence;
      this.#terms.push(term);
      this.#numbers.push(number);
    }
    this.#starts.push(this.#terms.length);
  }

  /** Values each term by how many sentences hold it. Called once, after the last sentence. */
  appraise(worthFor: (holders: number) => number): void {
    const byHolders = new Float64Array(this.#starts.length);
    this.#worths = new Float64Array(this.#holders.length);
    for (let number = 1; number < this.#holders.length; number++) {
      const holders = this.#holders[number] as number;
      byHolders[holders] ||= worthFor(holders);
      this.#worths[number] = byHolders[holders] as number;
    }
  }

  /** Multiplies what some terms are worth. */
  stress(terms: readonly Term[], factor: number): void {
    for (const number of new Set(terms.map((term) => this.#dictionary.numberOf(identityOf(term)))))
      if (number < this.#worths.length) this.#worths[number] = (this.#worths[number] as number) * factor;
  }

  worthOf(sentence: number): number {
    let worth = LEAST_WORTH;
    for (let at = this.#startOf(sentence), end = this.#startOf(sentence + 1); at < end; at++) {
      worth += (this.#worths[this.#numbers[at] as number] as number) * this.#rarityAt(at);
    }
    return worth;
  }

  /** Its terms are worth less from now on. */
  say(sentence: number): void {
    for (const number of this.#numbers.slice(this.#startOf(sentence), this.#startOf(sentence + 1))) {
      this.#worths[number] = (this.#worths[number] as number) * REPEAT;
    }
  }

  #startOf(sentence: number): number {
    return this.#starts[sentence] as number;
  }

  #rarityAt(at: number): number {
    return WORTHS[Math.round(rarityIn(this.#terms[at] as Term) * RARITY.steps)] as number;
  }
}
