import { Page } from "../../compression/page.js";
import { datesOf } from "../../models/dates.js";
import { abridge } from "../../models/message.js";
import type { ConversationRecord, Quote } from "../../models/records.js";
import { periodName } from "../../models/tree.js";
import { countTokens } from "../../text/tokens.js";
import type { Sheet } from "../assemble/answers.js";

const TITLE_CHARACTERS = 60;

export interface Filed {
  text: string;
  /** By conversation. */
  chosen: Map<string, Quote[]>;
}

/** A page for each of several conversations, all within one budget. A page costs nothing until something is on it. */
export class Folder {
  readonly #pages = new Map<string, { conversation: ConversationRecord; page: Page<Quote> }>();
  #spent = 0;

  constructor(private readonly budget: number) {}

  get room(): number {
    return this.budget - this.#spent;
  }

  /** What is added through it leaves at least `floor` tokens of the room. */
  sheetOf(conversation: ConversationRecord, floor = 0): Sheet {
    const { page } = this.#pages.get(conversation.id) ?? { page: new Page<Quote>(this.budget) };
    this.#pages.set(conversation.id, { conversation, page });
    const opening = (): number => (page.isEmpty ? openingTokens(conversation) : 0);
    const add = (quote: Quote): boolean => {
      const [before, heading] = [page.room, opening()];
      if (!page.add(quote, page.overheadOf(quote), this.room - floor - heading)) return false;
      this.#spent += heading + before - page.room;
      return true;
    };
    return { room: this.room, overheadOf: (quote) => opening() + page.overheadOf(quote), add };
  }

  /** The pages in the order of time, each under its heading. */
  finish(): Filed {
    const parts = [...this.#pages.values()]
      .filter(({ page }) => !page.isEmpty)
      .map(({ conversation, page }) => ({ conversation, ...page.finish() }));
    const startOf = ({ conversation, chosen }: (typeof parts)[number]): number =>
      Date.parse(chosen.find(({ time }) => time)?.time ?? "") || datesOf(conversation).from;
    for (;;) {
      const shown = parts.filter(({ chosen }) => chosen.length > 0);
      const text = shown
        .toSorted((a, b) => startOf(a) - startOf(b))
        .map(({ conversation, chosen, text }) => `${headingOf(conversation, chosen.some(isDated))}\n${text}`)
        .join("\n\n");
      const over = countTokens(text) - this.budget;
      const last = shown.at(-1);
      if (over <= 0 || !last)
        return { text, chosen: new Map(shown.map((part) => [part.conversation.id, part.chosen])) };
      // Tokens don't quite add up across joins. The page that was opened last has the weakest claim.
      Object.assign(last, new Page(Math.max(0, last.tokens - over), last.chosen).finish());
    }
  }
}

export function openingTokens(conversation: ConversationRecord): number {
  return countTokens(`${headingOf(conversation)}\n`);
}

/** Where the lines are not dated, the heading is: by the messages' own times, or else by when they were stored. */
function headingOf(conversation: ConversationRecord, hasDates = conversation.from !== null): string {
  const { id, title } = conversation;
  const period = hasDates ? "" : ` (${periodName(datesOf(conversation))})`;
  return `## ${abridge(title || id, TITLE_CHARACTERS)}${period}`;
}

/** An outline of many days is dated by the labels of its sections. */
function isDated({ time, isLabel, text }: Quote): boolean {
  return time !== undefined || (isLabel === true && /^\[[^:\]]*\d{4}/.test(text));
}
