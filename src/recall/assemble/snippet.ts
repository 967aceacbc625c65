import { abridge } from "../../models/message.js";
import type { Hit } from "../../models/results.js";
import { readWord, UNSPACED, wordsAt } from "../../text/terms.js";
import type { ParsedQuery } from "../retrieve/query.js";

type Range = Hit["highlights"][number];

const SNIPPET_CHARACTERS = 280;
/** How much is shown before the first match, where a passage has to be cut. */
const LEAD_IN_CHARACTERS = 60;
/** A cut goes back at most this far, to the end of a word. */
const HALF_WORD_CHARACTERS = 12;
const HALF_WORD = new RegExp(` \\S{0,${HALF_WORD_CHARACTERS}}…$`);

/** A passage on one line, cut to the part that matches most, and where the query's words stand in it. */
export function snippetOf(passage: string, query: ParsedQuery): Pick<Hit, "snippet" | "highlights"> {
  const terms = new Set(query.terms.map(({ term }) => term));
  const line = passage.replace(/\s+/g, " ").trim();
  const start = line.length > SNIPPET_CHARACTERS ? bestStart(line, matchesIn(line, terms)) : 0;
  const rest = (start > 0 ? "…" : "") + line.slice(start);
  const cut = abridge(rest, SNIPPET_CHARACTERS);
  const snippet = cut === rest ? rest : cut.replace(HALF_WORD, "…");
  return { snippet, highlights: matchesIn(snippet, terms) };
}

function bestStart(line: string, matches: Range[]): number {
  const shownFrom = (from: number): number =>
    matches.filter(({ start, end }) => start >= from && end < from + SNIPPET_CHARACTERS - HALF_WORD_CHARACTERS - 2)
      .length;
  const starts = matches.map(({ start }) => {
    const from = Math.max(0, Math.min(start - LEAD_IN_CHARACTERS, line.length - SNIPPET_CHARACTERS + 2));
    const space = line.indexOf(" ", from);
    if (from > 0 && space >= 0 && space < start) return space + 1;
    return /[\udc00-\udfff]/.test(line.charAt(from)) ? from + 1 : from;
  });
  return starts.reduce((best, from) => (shownFrom(from) > shownFrom(best) ? from : best), 0);
}

function matchesIn(text: string, terms: ReadonlySet<string>): Range[] {
  const ranges: Range[] = [];
  const add = (start: number, end: number): void => {
    const last = ranges.at(-1);
    if (last && start <= last.end) last.end = Math.max(last.end, end);
    else ranges.push({ start, end });
  };
  const isAsked = (word: string): boolean => readWord(word).terms.some((term) => terms.has(term));
  for (const { word, start } of wordsAt(text)) {
    if (!UNSPACED.test(word)) {
      if (isAsked(word)) add(start, start + word.length);
      continue;
    }
    // A run of unspaced text is a whole clause, so its characters are marked singly or in pairs.
    const parts = [...word.matchAll(new RegExp(`${UNSPACED.source}|(?:(?!${UNSPACED.source}).)+`, "gu"))];
    parts.forEach(({ 0: part, index }, i) => {
      const pair = part + (parts[i + 1]?.[0] ?? "");
      const length = terms.has(pair.normalize("NFKC")) ? pair.length : isAsked(part) ? part.length : 0;
      if (length > 0) add(start + index, start + index + length);
    });
  }
  return ranges;
}
