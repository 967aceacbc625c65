import type { Excerpt } from "../models/records.js";
import { inOrder, leadIn, shownOf, transcribe } from "../models/transcript.js";
import { perWord } from "../text/memo.js";
import { countTokens } from "../text/tokens.js";

/** A transcript that is filled best first and never goes over its budget, dates and speakers included. */
export class Page<Item extends Excerpt> {
  /** In the order of the conversation. */
  #items: Item[];
  /** In the order of their coming, without the fixed ones. */
  readonly #added: Item[] = [];
  #tokens: number;

  constructor(
    private readonly budget: number,
    fixed: readonly Item[] = [],
    private readonly isDated = true,
  ) {
    this.#items = fixed.toSorted(inOrder);
    this.#tokens = fixed.length > 0 ? countTokens(transcribe(this.#items, this.isDated).text) : 0;
  }

  get isEmpty(): boolean {
    return this.#items.length === 0;
  }

  get room(): number {
    return this.budget - this.#tokens;
  }

  /** Adds an excerpt, unless it doesn't fit or some of its words are on the page already. */
  add(item: Item, overhead: number = this.overheadOf(item), room: number = this.room): boolean {
    const at = this.#placeOf(item);
    if (this.has(item)) return false;
    const cost = overhead + countTokens(shownOf(item));
    if (cost > room) return false;
    this.#items.splice(at, 0, item);
    this.#added.push(item);
    this.#tokens += cost;
    return true;
  }

  /** Whether some of an excerpt's words are on the page. */
  has(item: Excerpt): boolean {
    const at = this.#placeOf(item);
    return overlap(this.#items[at - 1], item) || overlap(item, this.#items[at]);
  }

  /** The tokens of the date and speaker that an excerpt would bring with it. */
  overheadOf(item: Excerpt): number {
    const at = this.#placeOf(item);
    const [before, after] = [this.#items[at - 1], this.#items[at]];
    const { isDated } = this;
    return (
      between(before, item, isDated) + (after ? between(item, after, isDated) - between(before, after, isDated) : 0)
    );
  }

  /** Tokens don't quite add up across joins, so the whole is counted, and the last to come go until it fits. */
  finish(): { chosen: Item[]; text: string; tokens: number } {
    for (;;) {
      const { text } = transcribe(this.#items, this.isDated);
      const tokens = countTokens(text);
      if (tokens <= this.budget || this.isEmpty) return { chosen: this.#items, text, tokens };
      const leaving = new Set<Item | undefined>();
      for (let over = tokens - this.budget; over > 0 && leaving.size < this.#items.length; ) {
        const item = this.#added.pop() ?? this.#items[leaving.size];
        leaving.add(item);
        over -= countTokens(item?.text ?? "") + 1;
      }
      this.#items = this.#items.filter((item) => !leaving.has(item));
    }
  }

  #placeOf(item: Excerpt): number {
    let [low, high] = [0, this.#items.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (inOrder(this.#items[middle] as Item, item) <= 0) low = middle + 1;
      else high = middle;
    }
    return low;
  }
}

/** A space joins the next word's token, and a line break joins the punctuation before it. */
const tokensOfLead = perWord((lead) => countTokens(lead.trimEnd().replace(/^\n/, "")));

function between(before: Excerpt | undefined, after: Excerpt, isDated: boolean): number {
  const breaks = before !== undefined && /[\p{L}\p{N}]$/u.test(before.text.slice(-2));
  return tokensOfLead(leadIn(before, after, isDated)) + (breaks ? 1 : 0);
}

function overlap(first: Excerpt | undefined, second: Excerpt | undefined): boolean {
  if (!first || !second || first.position !== second.position) return false;
  return first.offset === second.offset || first.offset + first.text.length > second.offset;
}
