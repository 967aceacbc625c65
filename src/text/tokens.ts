import { createRequire } from "node:module";
import { SegmentTable } from "./segments.js";

type Tokenizer = typeof import("gpt-tokenizer/encoding/o200k_base");

/** `<|endoftext|>` in a message is text like any other. */
const PLAIN_TEXT = { disallowedSpecial: new Set<string>() };
const VOCABULARY = 200_000;
/** The ranks below this are bytes and the commonest syllables. */
const FIRST_WORD_RANK = 300;

let loaded: Tokenizer | undefined;

/** The vocabulary takes 0.3 s to load, so commands that count nothing never load it. */
function tokenizer(): Tokenizer {
  loaded ??= createRequire(import.meta.url)("gpt-tokenizer/encoding/o200k_base") as Tokenizer;
  return loaded;
}

const segments = new SegmentTable();
const tokensAt = segments.column((segment) => tokenizer().countTokens(segment, PLAIN_TEXT));

export function countTokens(text: string): number {
  let tokens = 0;
  for (let i = 0, length = segments.read(text); i < length; i++) tokens += tokensAt(i);
  return tokens;
}

/** Tokens that spell a text, though not always the fewest. The tokenizer is quadratic in a long run, so it gets pieces. */
export function encodeTokens(text: string): number[] {
  const tokens: number[] = [];
  for (const [piece] of text.matchAll(/.{1,1000}/gsu)) tokens.push(...tokenizer().encode(piece, PLAIN_TEXT));
  return tokens;
}

export function decodeTokens(tokens: readonly number[]): string {
  return tokenizer().decode(tokens);
}

/**
 * How rare a word is in general, from 0 to 1. The tokenizer learnt its commonest words first, so a word's rank in the
 * vocabulary stands in for a frequency list, in many languages at once.
 */
export function rarityOf(word: string): number {
  if (countTokens(` ${word}`) > 1) return 1;
  const [rank = 0] = tokenizer().encode(` ${word}`, PLAIN_TEXT);
  return Math.log(Math.max(1, rank / FIRST_WORD_RANK)) / Math.log(VOCABULARY / FIRST_WORD_RANK);
}

/** About what share of all words in ordinary text are this one. By Zipf's law, it falls with the rank. */
export function frequencyOf(word: string): number {
  return 1 / (FIRST_WORD_RANK * (VOCABULARY / FIRST_WORD_RANK) ** rarityOf(word));
}

/** The longest start of the text that has at most this many tokens, ending between words where there are any. */
export function truncate(text: string, tokens: number): string {
  let [fits, tooLong] = [0, text.length + 1];
  while (tooLong - fits > 1) {
    // Probing near the start first keeps the cost in proportion to the result, however long the text is.
    const middle = Math.min((fits + tooLong) >> 1, fits * 2 + tokens * 4 + 1);
    if (countTokens(text.slice(0, middle)) <= tokens) fits = middle;
    else tooLong = middle;
  }
  if (fits === text.length) return text;
  const space = text.lastIndexOf(" ", fits);
  return text.slice(0, space > fits / 2 ? space : fits).replace(/[\ud800-\udbff]$/, "");
}
