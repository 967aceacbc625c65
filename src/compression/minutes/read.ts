// What one spoken sentence does, apart from those around it.

import type { Span } from "../../text/sentences.js";
import { chinese } from "./chinese.js";
import { dueIn } from "./due.js";
import { english } from "./english.js";
import { german } from "./german.js";
import type { Act, Language, Reply } from "./language.js";
import type { People } from "./people.js";
import { subjectOf } from "./subject.js";

export interface Move {
  act: Act;
  /** The words that state the task or the choice. */
  what: Span;
  /** Who it is said of or to. */
  name?: string;
  /** Whether a reader who sees only those words knows what is to be done, or what was chosen. */
  standsAlone: boolean;
}

const HAN = /[一-鿿]/;
const SPACED = [english, german];
/** Sounds, and the first of a word that is said twice. */
const DISFLUENCY =
  /(?:, )?\b(?:uh|um(?=,| [a-z]|$)|erm|ähm?|mm|hmm|you know(?=,)|i mean)\b(?!-),?|\b([a-z'’]{1,7}),? (?=\1\b)/gi;
/** Whoever stumbles more often than this within the words of an item is thinking aloud. */
const MOST_STUMBLES = 2;
const CLAUSE_BREAK = /[,;:]\s+|\s[-–—]\s+|\s(?=(?:but|so|and|then)\s)|[，；]/g;
const MOST_CLAUSES = 5;
/** What may begin in the middle of a sentence. The words before any other act could change its sense. */
const LATE_ACTS = new Set<Act>(["promise", "claim", "decision", "assignment", "handover", "offer", "request"]);
const QUESTIONS = new Set<Act>(["request", "need", "offer", "proposal", "reschedule"]);
const QUESTION = /[?？]\W*$|[吗呢]\W*$/;
const TAIL =
  /(?:,?\s+(?:please|pls|thanks|thx|then|ok(?:ay)?|right))?\s*[?？]+\s*$|,?\s+(?:please|pls)\W*$|吗[?？。]?$|[,;，；]$/i;
const LATE_NAME = /,\s+(@?[\p{L}.-]+)\s*[?.!]*$/u;
/** An answer is short, or else begins the sentence. */
const LONGEST_REPLY = 60;

function languagesOf(text: string): Language[] {
  return HAN.test(text) ? [chinese] : SPACED;
}

/** The text with spaces in place of its fillers, so that every other word keeps its place. */
export function fluent(text: string): string {
  return text.replace(DISFLUENCY, (filler) => " ".repeat(filler.length));
}

function afterOpeners(text: string, start: number, { openers }: Language): number {
  const rest = text.slice(start).trimStart();
  return text.length - rest.length + (openers.exec(rest)?.[0].length ?? 0);
}

function clauseStarts(text: string): number[] {
  const starts = [0];
  for (const { index, 0: mark } of text.matchAll(CLAUSE_BREAK)) {
    if (starts.push(index + mark.length) === MOST_CLAUSES) break;
  }
  return starts;
}

/** The replies are listed by weight, so "Okay, but that's too late" objects. */
export function replyIn(text: string): Reply | undefined {
  const starts = text.length <= LONGEST_REPLY ? clauseStarts(text) : [0];
  for (const language of languagesOf(text)) {
    const clauses = new Set([text.trimStart()]);
    for (const start of starts)
      clauses.add(text.slice(start).trimStart()).add(text.slice(afterOpeners(text, start, language)));
    for (const [reply, pattern] of language.replies) {
      for (const clause of clauses) if (pattern.test(clause)) return reply;
    }
  }
  return undefined;
}

export function moveIn(text: string, people: People): Move | undefined {
  for (const language of languagesOf(text)) {
    if (!language.signs.test(text)) continue;
    for (const start of clauseStarts(text)) {
      const from = afterOpeners(text, start, language);
      if (start > 0 && !language.signs.test(text.slice(from))) break;
      const move = moveAt(text, from, language, people);
      if (!move) continue;
      const opening = afterOpeners(text, 0, language);
      const hasTopic = start > opening && language.topic?.test(text.slice(opening, start));
      if (start > 0 && !hasTopic && !LATE_ACTS.has(move.act)) continue;
      if (!isMeant(move, text, language)) return undefined;
      // "Let's go with 9 euros" needs its "On pricing".
      return hasTopic && move.what.start === from ? { ...move, what: { ...move.what, start: opening } } : move;
    }
  }
  return undefined;
}

function moveAt(text: string, start: number, language: Language, people: People): Move | undefined {
  const clause = text.slice(start);
  for (const [act, pattern] of language.acts) {
    const match = pattern.exec(clause);
    if (!match) continue;
    const said = match.groups?.name;
    const name = said && nameIn(said, act, clause, people);
    if (said && !name && !(act === "offer" && /^(?:you|u)$/i.test(said))) continue;
    const late = act === "request" && !name ? LATE_NAME.exec(text) : null;
    const lateName = late?.[1] && people.known(late[1]);
    const [from, to] = match.indices?.groups?.what ?? [0, clause.length];
    const end = Math.min(start + to, lateName ? late.index : (TAIL.exec(text)?.index ?? text.length));
    const what = { start: start + from, end };
    return { act, what, name: name || lateName, standsAlone: standsAlone(act, text.slice(what.start, end), language) };
  }
  return undefined;
}

/** Any noun has a capital at the start of a sentence, so it takes more to believe in somebody who does not speak. */
function nameIn(words: string, act: Act, clause: string, people: People): string | undefined {
  const isLikely = act !== "assignment" || HAN.test(words) || /^\S+, /.test(clause) || dueIn(clause);
  return isLikely ? people.named(words) : people.known(words);
}

function isMeant({ act, what }: Move, text: string, { hedge, procedure }: Language): boolean {
  if (QUESTION.test(text) && !QUESTIONS.has(act)) return false;
  if (act !== "proposal" && hedge.test(text)) return false;
  return !procedure.test(text.slice(what.start, what.end));
}

function standsAlone(act: Act, shown: string, { incomplete }: Language): boolean {
  if (incomplete.test(shown) || (shown.match(/ {3,}/g)?.length ?? 0) > MOST_STUMBLES) return false;
  const { words, values } = subjectOf(shown);
  if (act === "decision" || act === "intention") return words.size + values.size >= 1;
  return words.size >= 2 || (words.size === 1 && (values.size > 0 || /^(?:do|get) the /i.test(shown)));
}
