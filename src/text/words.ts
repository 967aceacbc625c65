// A text as words with their parts of speech. A lexicon of English gives each word's possible parts, commonest first.
import { createRequire } from "node:module";
import { SegmentTable } from "./segments.js";
import { stemOf } from "./stems.js";
import { rarityOf } from "./tokens.js";

/** What a word can be, a bit for each. */
export const POS = {
  noun: 1,
  adjective: 2,
  /** The base form, or the present tense. */
  verb: 4,
  past: 8,
  gerund: 16,
  /** Also a possessive. */
  determiner: 32,
  preposition: 64,
  pronoun: 128,
  number: 256,
  other: 512,
};

export interface Word {
  /** As it is written, without the punctuation around it. */
  text: string;
  lower: string;
  stem: string;
  /** The part that it usually is, and all that it can be. */
  usual: number;
  possible: number;
  /** The lexicon has it. */
  isKnown: boolean;
  isCapitalised: boolean;
  /** From 0 to 1. */
  rarity: number;
  /** The punctuation before and after it. */
  opening: string;
  closing: string;
}

/** By the start of a Penn Treebank tag. The first that fits counts. */
const TAGS: [RegExp, number][] = [
  [/^NN/, POS.noun],
  [/^JJ$/, POS.adjective],
  [/^VB[DN]/, POS.past],
  [/^VBG/, POS.gerund],
  [/^(?:VB|MD)/, POS.verb],
  [/^(?:DT|PRP\$)/, POS.determiner],
  [/^IN/, POS.preposition],
  [/^PRP/, POS.pronoun],
  [/^CD/, POS.number],
];
/** For words that the lexicon lacks. Most of those are nouns. */
const ENDINGS: [RegExp, number][] = [
  [/^\P{L}*\d|^\P{L}*$/u, POS.number],
  [
    /'(?:m|re|ve|ll|d|t)$|^(?:it|that|he|she|there|here|what|let|who)'s$|^(?:im|ive|(?:do|ca|wo|is|was|did|does|have|would|could)nt|(?:that|what|there|he|she|let)s|(?:you|they)re)$/,
    POS.verb,
  ],
  [/'s$|s'$/, POS.determiner],
  [/..ly$|(\p{L})\1\1|yy$|...ie(?:r|st)$/u, POS.other],
  [/..[^e]ed$/, POS.past],
  [/...ing$/, POS.gerund],
  [/..(?:i[sz]e|ify)$/, POS.verb],
  [/..(?:ous|ful|less|able|ible|ive|ical|ish)$/, POS.adjective],
];
/** A longer run is a blob, or unspaced text. */
const LONGEST_WORD = 40;
const PARTS = /^\s*([^\p{L}\p{N}]*)(.*[\p{L}\p{N}\p{M}](?:\+\+|#)?)?(.*)$/su;

let lexicon: Record<string, string[]> | undefined;

const segments = new SegmentTable();
const wordAt = segments.column(describe);

export function wordsIn(text: string): Word[] {
  const words: Word[] = [];
  for (let i = 0, length = segments.read(text); i < length; i++) words.push(wordAt(i));
  return words;
}

function describe(segment: string): Word {
  const [, opening = "", text = "", closing = ""] = PARTS.exec(segment.length > 2 * LONGEST_WORD ? "…" : segment) ?? [];
  const lower = text.toLowerCase().replaceAll("’", "'");
  const parts = tagsOf(lower)?.map((tag) => TAGS.find(([pattern]) => pattern.test(tag))?.[1] ?? POS.other);
  const guess = ENDINGS.find(([pattern]) => pattern.test(lower))?.[1] ?? POS.noun;
  const isContraction = lower.includes("'");
  const usual = (!isContraction && parts?.[0]) || guess;
  return {
    text,
    lower,
    stem: stemOf(lower.replace(/(?<=[la])ves$/, "f")),
    usual,
    possible: parts?.reduce((all, part) => all | part, usual) ?? usual,
    isKnown: parts !== undefined,
    isCapitalised: /^\p{Lu}/u.test(text) && !/^I(?:$|['’])/.test(text),
    rarity: rarityOf(lower),
    opening,
    closing,
  };
}

function tagsOf(word: string): string[] | undefined {
  lexicon ??= createRequire(import.meta.url)("wink-lexicon/src/lexicon.js") as Record<string, string[]>;
  return Object.hasOwn(lexicon, word) ? lexicon[word] : undefined;
}

/** A set of words, from a list with spaces between them. */
export function wordSet(list: string): ReadonlySet<string> {
  return new Set(list.trim().split(/\s+/));
}
