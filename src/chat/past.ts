import { Page } from "../compression/page.js";
import type { Excerpt, Quote } from "../models/records.js";
import { transcribe } from "../models/transcript.js";
import { addAnswers, shownAmong } from "../recall/assemble/answers.js";
import { olderQuotes } from "../recall/assemble/older.js";
import type { Ranked } from "../recall/rank/rank.js";
import { countTokens } from "../text/tokens.js";
import type { Draft } from "../workspace/draft.js";
import type { Past } from "./arrange.js";

/** The answers stand beside the question, where they would pass for the latest word. */
const EARLIER = "(Oldest first, and all before the messages above.)";
const MOST_COMPARED = 8;

/** What a conversation holds before the turns that are sent. The system prompt is not repeated. */
export class StoredPast implements Past {
  outlined: Quote[] = [];
  recalled: Quote[] = [];

  constructor(
    private readonly draft: Draft,
    private readonly answers: readonly Ranked[],
  ) {}

  async outline(end: number, room: number): Promise<string> {
    // Rounded, so that it doesn't change the choice from turn to turn.
    const coveredTokens = (): number => 2 ** Math.round(Math.log2(1 + this.draft.conversation.tokens));
    const options = { room, end, coveredTokens, isWanted: isBefore(end), isSteady: true };
    this.outlined = end > 0 ? await olderQuotes(this.draft, [], options) : [];
    return transcribe(this.outlined).text;
  }

  async recall(end: number, room: number): Promise<string> {
    const isOlder = isBefore(end);
    const isOutlined = ({ position, text }: Excerpt): boolean =>
      this.outlined.some((quote) => quote.position === position && quote.text.includes(text.trim()));
    const page = new Page<Quote>(room - countTokens(`${EARLIER}\n`));
    const updates = this.#updates(isOutlined);
    addAnswers(
      () => page,
      this.answers,
      (quote) => isOlder(quote) && (!isOutlined(quote) || updates.has(quote.position)),
    );
    const { chosen, text } = page.finish();
    this.recalled = chosen;
    return text && `${EARLIER}\n${text}`;
  }

  /** The outline has these already. But they come after an answer that it lacks, and may well replace what that says. */
  #updates(isOutlined: (excerpt: Excerpt) => boolean): Set<number> {
    const best = this.answers
      .filter(({ isMatch }) => isMatch)
      .slice(0, MOST_COMPARED)
      .map(({ excerpts }) => excerpts[0]);
    const first = Math.min(...best.filter((excerpt) => !isOutlined(excerpt)).map(({ position }) => position));
    return new Set(best.map(({ position }) => position).filter((position) => position > first));
  }

  /** The answers that were shown, best first. */
  get shown(): Ranked[] {
    return shownAmong(this.answers, [...this.recalled, ...this.outlined]);
  }
}

function isBefore(end: number): (quote: Quote) => boolean {
  return ({ position, role }) => position < end && role !== "system";
}
