// What a sentence is made of, as far as choosing between sentences goes.

import { CUE, type Cues, cuesOf } from "./cues.js";
import { perWord } from "./memo.js";
import { SegmentTable } from "./segments.js";
import { readWord, UNSPACED, wordsOf } from "./terms.js";
import { countTokens, rarityOf } from "./tokens.js";

/** A term as one small integer: a hash of it, above its rarity in the language. */
export type Term = number;

export interface Features {
  terms: Term[];
  /** Rare names, URLs, paths and ids: what a later message can refer back to. */
  anchors: readonly string[];
  tokens: number;
  words: number;
  cues: Cues;
  names: number;
  numbers: number;
  /** URLs, paths, ids and identifiers. */
  identifiers: number;
  /** The share of its words that are fillers or stutters. */
  noise: number;
  isQuestion: boolean;
  isCode: boolean;
  /** It starts or stops in mid-sentence, is a heading, or opens with a word that leans on the sentence before. */
  isDependent: boolean;
}

const NO_TERM = -1;
/** In tokens. It bounds the number of plain shapes. */
const LONGEST_PLAIN = 6;
const NONE: readonly never[] = [];
const RARITY_BITS = 6;
const RAREST = 2 ** RARITY_BITS - 1;
/** A capitalised word has to be this rare to count as a name wherever it stands. */
const NAME_RARITY = 0.85;
/** A word of unspaced text makes about two pairs of characters, one of them across its edge. */
const PAIR_RARITY = { usual: 0.7, particles: 0.1 };
const PARTICLES = /^\p{sc=Hiragana}+$|[的了是吗呢吧啊]/u;
const CODE_START =
  /^(?:```|\/\/|[}\])<@$]|(?:def|class|import|from|const|let|var|return|function|if|for|else)\b.*[=:;({]|[\w.[\]"']+(?: ?[-+:]?= ?\S|\())/;
const CODE_END = /[{([]$|[)\]'"];$/;
const QUESTION = /[?？؟]\W{0,2}$/;
const UNSTARTED = /^[\p{Ll}#]/u;
const FINISHED = /[.!?。！？؟।]["'”’)\]*」]*$|\]$/;

/** The kinds that a word can be of, a bit for each. */
const IS = { capitalised: 1, number: 2, identifier: 4, anchor: 8 };

const profileOf = perWord((word): { terms: Term[]; words: number; cues: Cues; kinds: number } => {
  const { terms, whole } = readWord(word);
  const cues = cuesOf(word);
  const isUnspaced = UNSPACED.test(word);
  const rarity = isUnspaced ? 1 : rarityOf(word.toLowerCase().replace(/['’].*/, ""));
  const rarityFor = (term: string): number => {
    if (!isUnspaced) return rarity / Math.sqrt(terms.length);
    return UNSPACED.test(term) ? PAIR_RARITY[PARTICLES.test(term) ? "particles" : "usual"] : 1;
  };
  let kinds = /\d/.test(word) ? IS.number : 0;
  if (/^\p{Lu}/u.test(word) && terms.length > 0 && !(cues & CUE.filler)) kinds |= IS.capitalised;
  if (whole && /\p{L}.*\p{L}|\p{L}-\d/u.test(word) && !/^\p{L}(?:\.\p{L})+$/u.test(word)) kinds |= IS.identifier;
  const isName = kinds & IS.capitalised && rarity >= NAME_RARITY && word.length > 3;
  if (isName || kinds & IS.identifier || /^\p{L}{2,}\d+$/u.test(word)) kinds |= IS.anchor;
  return {
    terms:
      cues & CUE.filler
        ? []
        : terms.map((term) => (hashOf(term) << RARITY_BITS) | Math.round(rarityFor(term) * RAREST)),
    words: isUnspaced ? Math.ceil(word.length / 2) : 1,
    cues,
    kinds,
  };
});

/** All about a segment but its first term. */
interface Shape {
  tokens: number;
  words: number;
  cues: Cues;
  kinds: number;
  moreTerms: readonly Term[];
  anchors: readonly string[];
}

/** Most segments share a few shapes, which stay in the processor's cache as one for each segment would not. */
const plainShapes = new Map<string, Shape>();
const segments = new SegmentTable();
const firstTermAt = segments.column(
  (segment) => wordsOf(segment).flatMap((word) => profileOf(word).terms)[0] ?? NO_TERM,
);
const shapeAt = segments.column(shapeOf);

function shapeOf(segment: string): Shape {
  const terms: Term[] = [];
  const anchors: string[] = [];
  const shape: Shape = { tokens: countTokens(segment), words: 0, cues: 0, kinds: 0, moreTerms: NONE, anchors: NONE };
  for (const word of wordsOf(segment)) {
    const profile = profileOf(word);
    for (const term of profile.terms) terms.push(term);
    if (profile.kinds & IS.anchor) anchors.push(word);
    shape.words += profile.words;
    shape.cues |= profile.cues;
    shape.kinds |= profile.kinds;
  }
  if (terms.length > 1) shape.moreTerms = terms.slice(1);
  if (anchors.length > 0) shape.anchors = anchors.slice();
  if (terms.length > 1 || anchors.length > 0 || shape.tokens > LONGEST_PLAIN) return shape;
  const key = `${shape.tokens} ${shape.words} ${shape.cues} ${shape.kinds}`;
  if (!plainShapes.has(key)) plainShapes.set(key, shape);
  return plainShapes.get(key) ?? shape;
}

const endingOf = perWord((ending) => ({
  asks: QUESTION.test(ending),
  isCode: CODE_END.test(ending),
  isFinished: FINISHED.test(ending),
}));

export function featuresOf(text: string): Features {
  const terms: Term[] = [];
  let anchors: string[] | undefined;
  let tokens = 0;
  let words = 0;
  let cues = 0;
  let names = 0;
  let numbers = 0;
  let identifiers = 0;
  let noisy = 0;
  let leans = false;
  for (let i = 0, length = segments.read(text); i < length; i++) {
    const segment = shapeAt(i);
    const { kinds, moreTerms } = segment;
    const term = firstTermAt(i);
    if (term !== NO_TERM) terms.push(term);
    if (moreTerms !== NONE) for (const more of moreTerms) terms.push(more);
    if (kinds & IS.anchor) {
      anchors ??= [];
      for (const anchor of segment.anchors) anchors.push(anchor);
    }
    if (kinds & IS.capitalised && words > 0) names++;
    if (kinds & IS.number) numbers++;
    if (kinds & IS.identifier) identifiers++;
    if (segment.cues & CUE.filler || segments.repeats(i)) noisy++;
    if (segment.cues & CUE.leaning && words === 0) leans = true;
    tokens += segment.tokens;
    words += segment.words;
    cues |= segment.cues;
  }
  const ending = endingOf(text.slice(-4));
  return {
    terms,
    anchors: anchors ?? NONE,
    tokens,
    words,
    cues,
    names,
    numbers,
    identifiers,
    noise: Math.min(1, noisy / Math.max(1, words)),
    isQuestion: ending.asks,
    isCode: CODE_START.test(text) || ending.isCode,
    isDependent: leans || UNSTARTED.test(text) || !ending.isFinished,
  };
}

/** The same for every form of a term, however rare that form is. */
export function identityOf(term: Term): number {
  return term >> RARITY_BITS;
}

/** From 0 to 1. */
export function rarityIn(term: Term): number {
  return (term & RAREST) / RAREST;
}

/** 24 bits of FNV-1a. Two of the few thousand terms that are weighed together seldom share one, and no harm is done. */
function hashOf(term: string): number {
  let hash = 2_166_136_261;
  for (let i = 0; i < term.length; i++) hash = Math.imul(hash ^ term.charCodeAt(i), 16_777_619);
  return hash >>> 8;
}
