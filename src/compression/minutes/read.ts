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
}

const HAN = /[一-鿿]/;
const SPACED = [english, german];
/** Sounds, and the first of a word that is said twice. */
const DISFLUENCY = /\b(?:u[hm]|erm|ähm?|mm|hmm|you know(?=,)|i mean)\b(?!-),?|\b([a-z'’]{1,7}),? (?=\1\b)/gi;
const CLAUSE_BREAK = /[,;:]\s+|\s[-–—]\s+|\s(?=(?:but|so|and|then)\s)|[，；]/g;
const MOST_CLAUSES = 5;
/** What may begin in the middle of a sentence. Elsewhere the words before it could change its sense. */
const LATE_ACTS = new Set<Act>(["promise", "claim", "decision", "assignment", "handover", "offer", "request"]);
const QUESTIONS = new Set<Act>(["request", "need", "offer", "proposal"]);
const QUESTION = /[?？]\W*$|[吗呢]\W*$/;
const TAIL =
  /(?:,?\s+(?:please|pls|thanks|thx|then|ok(?:ay)?|right))?\s*[?？]+\s*$|,?\s+(?:please|pls)\W*$|吗[?？。]?$|[,;，；]$/i;
const LATE_NAME = /,\s+(@?[\p{L}.-]+)\s*[?.!]*$/u;
/** A verb whose object is only pointed at, as in "send it to Ana". */
const POINTING =
  /^(?:(?:let['’]?s|we|i)\s*(?:['’]\w+|will)?\s+)?[\w-]+\s+(?:(?:with|for|on|into|to|up|out|at)\s+)?(?:it|them|these|those|him|one|(?:that|this)(?=\W*$|\s+(?:one|to|in|on|up|out|for|by|and|with|as|then|now|off|over|later|too)\b))(?![\w'’-])/i;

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

/** "Okay, but that's too late" objects: what follows the openers counts before they do. */
export function replyIn(text: string): Reply | undefined {
  for (const language of languagesOf(text)) {
    const whole = text.trimStart();
    const rest = text.slice(afterOpeners(text, 0, language));
    for (const [reply, pattern] of language.replies) {
      if (pattern.test(whole) || (rest.length < whole.length && pattern.test(rest))) return reply;
    }
  }
  return undefined;
}

export function moveIn(text: string, people: People): Move | undefined {
  const starts = [0];
  for (const { index, 0: mark } of text.matchAll(CLAUSE_BREAK)) {
    if (starts.push(index + mark.length) === MOST_CLAUSES) break;
  }
  for (const start of starts) {
    for (const language of languagesOf(text)) {
      const move = moveAt(text, afterOpeners(text, start, language), language, people);
      if (move && (start === 0 || LATE_ACTS.has(move.act))) return isMeant(move, text, language) ? move : undefined;
    }
  }
  return undefined;
}

function moveAt(text: string, start: number, { acts }: Language, people: People): Move | undefined {
  const clause = text.slice(start);
  for (const [act, pattern] of acts) {
    const match = pattern.exec(clause);
    if (!match) continue;
    const said = match.groups?.name;
    const name = said && nameIn(said, act, clause, people);
    if (said && !name && !(act === "offer" && /^(?:you|u)$/i.test(said))) continue;
    const what = { start: start + (match.indices?.groups?.what?.[0] ?? 0), end: TAIL.exec(text)?.index ?? text.length };
    const late = act === "request" && !name ? LATE_NAME.exec(text) : null;
    const lateName = late?.[1] && people.known(late[1]);
    return lateName ? { act, what: { ...what, end: late.index }, name: lateName } : { act, what, name };
  }
  return undefined;
}

/** Any noun has a capital at the start of a sentence, so it takes more to believe in somebody who does not speak. */
function nameIn(words: string, act: Act, clause: string, people: People): string | undefined {
  const isLikely = act !== "assignment" || HAN.test(words) || /^\S+, /.test(clause) || dueIn(clause);
  return isLikely ? people.named(words) : people.known(words);
}

function isMeant({ act, what }: Move, text: string, { hedge, empty }: Language): boolean {
  if (QUESTION.test(text) && !QUESTIONS.has(act)) return false;
  if (act !== "proposal" && hedge.test(text)) return false;
  return !empty.test(text.slice(what.start, what.end));
}

/** Whether a reader who sees only these words knows what is to be done, or what was chosen. */
export function standsAlone({ act, what }: Move, text: string): boolean {
  const shown = text.slice(what.start, what.end);
  if (POINTING.test(shown) || /\b(?:the|an?|to|of|and|with|for|that)\W*$/.test(shown)) return false;
  const { words, values } = subjectOf(shown);
  return act === "decision"
    ? words.size + values.size >= 1
    : words.size >= 2 || (words.size === 1 && values.size > 0 && (act === "proposal" || act === "statement"));
}
