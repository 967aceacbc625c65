// Intl.Segmenter is quadratic in the length of its input and knows nothing of lists or code, so this is done by rule.
import { isFinalStop } from "./full-stops.js";
import { UNSPACED } from "./terms.js";

export interface Span {
  start: number;
  end: number;
}

/** Sizes are in Latin characters. A longer sentence is cut at its clauses, so that a short summary can quote it. */
const LONGEST_SENTENCE = 280;
const LONGEST_PASSAGE = 400;
/** A run without any space, such as a URL, stays whole up to this length. */
const LONGEST_RUN = 1000;
/** A character of Chinese or Japanese says about as much as three Latin ones. */
const UNSPACED_DENSITY = 3;

const BOUNDARY = /[.!?…؟।]["'”’)\]*]{0,3}(?=\s)|[。！？]+[」』”）]*|\n/y;
/** Finding the first character, and testing the rest there, needs no match object for each sentence. */
const BOUNDARY_START = /[.!?…؟।。！？\n]/g;
const CLAUSE_END = /[,;:](?=\s)|\s[-–—](?=\s)|[，、；،]/g;
/** A line this long that stops mid-sentence was wrapped by an editor. */
const WRAPPED_LINE = 60;

/** The sentences, list items and lines of code in a text, without the space around them. */
export function sentencesOf(text: string): Span[] {
  const spans: Span[] = [];
  let start = 0;
  BOUNDARY_START.lastIndex = 0;
  while (BOUNDARY_START.test(text)) {
    const at = BOUNDARY_START.lastIndex - 1;
    BOUNDARY.lastIndex = at;
    if (!BOUNDARY.test(text)) continue;
    const end = BOUNDARY.lastIndex;
    BOUNDARY_START.lastIndex = end;
    if (!endsSentence(text, start, at, end)) continue;
    addClauses(spans, text, start, end);
    start = end;
  }
  addClauses(spans, text, start, text.length);
  return spans;
}

/**
 * Where the passages of a text start, the first left out. Passages are what is searched and what use is counted for.
 * They tile the text, and are cut where the tokenizer cuts too, so that their tokens add up to those of the whole.
 */
export function passageCuts(text: string): number[] {
  if (text.length * UNSPACED_DENSITY <= LONGEST_PASSAGE) return [];
  const cuts: number[] = [];
  let [start, previousEnd] = [0, 0];
  let longest = LONGEST_PASSAGE / densityAt(text, 0);
  for (const sentence of sentencesOf(text)) {
    const gap = text.slice(previousEnd, sentence.start);
    const newParagraph = previousEnd - start > longest / 2 && /\n\s*\n/.test(gap);
    if (previousEnd > start && (newParagraph || sentence.end - start > longest)) {
      start = previousEnd + gap.lastIndexOf("\n") + 1;
      longest = LONGEST_PASSAGE / densityAt(text, start);
      cuts.push(start);
    }
    previousEnd = sentence.end;
  }
  return cuts;
}

function endsSentence(text: string, start: number, at: number, end: number): boolean {
  if (text[at] === "\n") return at - start < WRAPPED_LINE || !/^[\p{L},]\n\p{Ll}+ /u.test(text.slice(at - 1, at + 20));
  return text[at] !== "." || isFinalStop(text, start, at, end);
}

function addClauses(spans: Span[], text: string, from: number, to: number): void {
  let start = from;
  let end = to;
  while (end > start && isSpace(text, end - 1)) end--;
  while (start < end) {
    while (isSpace(text, start)) start++;
    let cut = clauseEnd(text, start, end);
    const next = cut;
    while (isSpace(text, cut - 1)) cut--;
    spans.push({ start, end: cut });
    start = next;
  }
}

/** Where the next part of a sentence ends: at a clause if it is too long, else between words, else anywhere. */
function clauseEnd(text: string, start: number, end: number): number {
  if ((end - start) * UNSPACED_DENSITY <= LONGEST_SENTENCE) return end;
  const density = densityAt(text, start);
  const longest = Math.floor(LONGEST_SENTENCE / density);
  if (end - start <= longest) return end;
  const room = Math.min(longest, end - start - (longest >> 2));
  const window = text.slice(start, start + room);
  const clause = [...window.matchAll(CLAUSE_END)].findLast((match) => match.index > room / 4);
  if (clause) return start + clause.index + clause[0].length;
  const space = window.lastIndexOf(" ");
  if (space > room / 4) return start + space;
  const limit = Math.min(end, start + (density > 1 ? room : LONGEST_RUN));
  const later = text.slice(start + room, limit).search(/\s/);
  if (later >= 0) return start + room + later;
  return limit < end && /[\udc00-\udfff]/.test(text.charAt(limit)) ? limit - 1 : limit;
}

function densityAt(text: string, start: number): number {
  return UNSPACED.test(text.slice(start, start + 24)) ? UNSPACED_DENSITY : 1;
}

function isSpace(text: string, at: number): boolean {
  const code = text.charCodeAt(at);
  return code <= 32 || code === 0xa0 || code === 0x3000;
}
