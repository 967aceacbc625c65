// Terms are made here, not by the database, so that every store finds the same things in every script.

import { perWord } from "./memo.js";
import { SegmentTable } from "./segments.js";
import { stemOf } from "./stems.js";

export interface Word {
  /** Folded stems, without the commonest English words. */
  terms: string[];
  /** For a URL, path, id or identifier: the term that stands for all of it. */
  whole?: string;
}

const LETTERS = String.raw`[\p{L}\p{N}\p{M}]+`;
/** A run of letters and digits, with the marks that hold URLs, paths, ids and contractions together. */
const WORD = new RegExp(String.raw`${LETTERS}(?:(?:://|:\\|[-_./@\\'’]|[:,](?=\d))${LETTERS})*`, "gu");
const PARTS = new RegExp(LETTERS, "gu");
const UNSPACED_SCRIPTS = String.raw`\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}ー\p{sc=Hangul}\p{sc=Thai}\p{sc=Lao}\p{sc=Khmer}\p{sc=Myanmar}`;
/** Scripts whose words are not set apart by spaces, or that join their particles on. */
export const UNSPACED = new RegExp(`[${UNSPACED_SCRIPTS}]`, "u");
const UNSPACED_RUN = new RegExp(`([${UNSPACED_SCRIPTS}]+)`, "u");
const CONTRACTION = /['’](?:s|d|m|t|ll|re|ve)$/i;
const CAMEL_HUMP = /(?<=\p{Ll})(?=\p{Lu})|(?<=\p{Lu})(?=\p{Lu}\p{Ll}{2})/u;
const LONGEST_TERM = 48;

const STOP_WORDS = new Set(
  `a about after again all also am an and any are aren as at be because been before being both but by can could couldn
  did didn do does doesn doing don down each for from had hadn has hasn have haven having he her here hers him his how i
  if in into is isn it its just me more most my no nor not of off on once only or other our ours out over own same she
  should so some such than that the their theirs them then there these they this those through to too up us very was
  wasn we were weren what when where which while who whom why will with would wouldn you your yours`.split(/\s+/),
);

export function wordsOf(text: string): string[] {
  return text.match(WORD) ?? [];
}

/** Each word of a text, and where it starts. */
export function wordsAt(text: string): { word: string; start: number }[] {
  return Array.from(text.matchAll(WORD), (match) => ({ word: match[0], start: match.index }));
}

const segments = new SegmentTable();
/** Most segments have one term or none, which need no array. */
const termsAt = segments.column((segment): string | string[] => {
  const terms = wordsOf(segment).flatMap((word) => readWord(word).terms);
  return terms.length > 1 ? terms : (terms[0] ?? "");
});

export function termsOf(text: string): string[] {
  const terms: string[] = [];
  for (let i = 0, length = segments.read(text); i < length; i++) {
    const found = termsAt(i);
    if (typeof found !== "string") for (const term of found) terms.push(term);
    else if (found !== "") terms.push(found);
  }
  return terms;
}

export const readWord: (word: string) => Word = perWord((raw) => {
  const word = raw.normalize("NFKC").replace(CONTRACTION, "");
  if (!UNSPACED.test(word)) return readSpaced(word);
  const runs = word.split(UNSPACED_RUN).map((run, i) => (i % 2 === 1 ? { terms: pairs(run) } : readSpaced(run)));
  return { terms: runs.flatMap((run) => run.terms), whole: runs.find((run: Word) => run.whole)?.terms.at(-1) };
});

function readSpaced(word: string): Word {
  const parts = (word.match(PARTS) ?? []).flatMap((part) => part.split(CAMEL_HUMP)).map((part) => part.toLowerCase());
  const terms = parts
    .filter((part) => part !== "" && !STOP_WORDS.has(part))
    .map(stem)
    .filter(Boolean);
  // "well-known" and "and/or" are just two words. "OPS-12", "src/a.ts" and "parseConfig" are also one thing.
  if (parts.length < 2 || /^\p{Lu}?\p{Ll}+(?:[-/'’]\p{Lu}?\p{Ll}+|-\p{Ll}+-\p{Ll}+)$/u.test(word)) return { terms };
  const whole = stem(parts.join(""));
  return whole ? { terms: [...terms, whole], whole } : { terms };
}

/** Overlapping pairs of characters find any word of unspaced text without a dictionary. */
function pairs(run: string): string[] {
  const characters = [...run];
  return characters.length === 1 ? characters : characters.slice(1).map((second, i) => characters[i] + second);
}

/** Single Chinese characters and Korean syllables are words too, so the index holds them beside their pairs. */
export function charactersOf(text: string): string[] {
  return UNSPACED.test(text) ? (text.normalize("NFKC").match(/[\p{sc=Han}\p{sc=Hangul}]/gu) ?? []) : [];
}

/** All that the index holds of a text. */
export function indexTermsOf(text: string): string[] {
  return termsOf(text).concat(charactersOf(text));
}

function stem(part: string): string {
  return stemOf(part.length > LONGEST_TERM ? [...part].slice(-LONGEST_TERM).join("") : part);
}
