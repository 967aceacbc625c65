// What a query asks for. It is always plain text: no sign in it has a meaning of its own.
import { featuresOf, identityOf } from "../../text/features.js";
import { readWord, termsOf, wordsOf } from "../../text/terms.js";
import { type Period, periodsIn } from "./periods.js";

export interface ParsedQuery {
  text: string;
  /** Each once, in the order of the query. */
  terms: QueryTerm[];
  /** In lower case. */
  words: Set<string>;
  periods: Period[];
  asksWhen: boolean;
  asksNumber: boolean;
  /** It is about what the assistant said: "which wine did you recommend?" */
  asksMachine: boolean;
}

export interface QueryTerm {
  term: string;
  /** What stands for it in a text's features. A filler, such as "like", has nothing there. */
  identity?: number;
  /** The word is about the asking ("what did she say about…"), and not about the subject. */
  isFraming: boolean;
  mayBeName: boolean;
}

/** A pasted page is searched by its first terms. */
const MOST_TERMS = 48;
const FRAMING_WORDS = `say tell talk think mention discuss discussion describe summarize summarise summary remind remember
  recall kind type sort regarding opinion view many much ever conversation chat happen`;
const WHEN = /\b(?:when|how long|(?:what|which) (?:date|day|month|year|time))\b/i;
const NUMBER = /\bhow (?:many|much|old|often|far)\b/i;
const OF_MACHINE =
  /\b(?:(?:did|have) you|you(?:'ve)? (?:said|told|gave|wrote|made|\w{3,}ed)|your (?:answer|advice|suggestion|recommendation)s?|assistant)\b/i;

export function parseQuery(text: string, now: number): ParsedQuery {
  const framing = termsOf(FRAMING_WORDS);
  const words = wordsOf(text);
  const usesCapitals = /\p{Lu}/u.test(text.slice(1));
  const terms = new Map<string, QueryTerm>();
  for (const word of words) {
    if (terms.size >= MOST_TERMS) break;
    const mayBeName = !usesCapitals || !/^\p{Ll}/u.test(word);
    const identities = featuresOf(word).terms.map(identityOf);
    for (const [i, term] of readWord(word).terms.entries()) {
      terms.set(term, { term, identity: identities[i], isFraming: framing.includes(term), mayBeName });
    }
  }
  return {
    text,
    terms: [...terms.values()].slice(0, MOST_TERMS),
    words: new Set(words.map(plainWord)),
    periods: periodsIn(text, now),
    asksWhen: WHEN.test(text),
    asksNumber: NUMBER.test(text),
    asksMachine: OF_MACHINE.test(text),
  };
}

/** The share of a speaker's name that stands in the question. */
export function namedShare({ words }: ParsedQuery, speaker: string): number {
  const parts = wordsOf(speaker).map(plainWord);
  return parts.filter((part) => words.has(part)).length / Math.max(1, parts.length);
}

function plainWord(word: string): string {
  return word.toLowerCase().replace(/['’]s$/, "");
}
