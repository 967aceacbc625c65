// Chooses the subjects that a summary opens with.

import TinyQueue from "tinyqueue";
import type { Mention, Tally } from "../../models/records.js";
import { listOf } from "../../models/transcript.js";
import { perWord } from "../../text/memo.js";
import { UNSPACED } from "../../text/terms.js";
import { countTokens } from "../../text/tokens.js";
import type { Word } from "../../text/words.js";
import { wordsOfSubject, worthOf } from "./tally.js";

const MOST_SUBJECTS = 8;
/** What was named once, in passing, is a subject only where there are fewer than this. */
const FEWEST_SUBJECTS = 2;
const SAID_ONCE = 1.2;
const IN_PASSING = 0.3;
/** The first messages to an assistant tend to say what a conversation is for. Among people they are small talk. */
const OPENING = { messages: 4, factor: 3 };
/** A subject that is worth less than this share of the best is an aside. */
const LEAST_WORTH = 0.04;
/** A word gives way to a phrase around it that was said this share as often: "control" to "remote control". */
const FULLER = 0.07;
/** The subjects that tell the most within some tokens, best first. None is part of another, or of those `said`, or is a speaker. */
export function mainSubjects(
  tally: Tally,
  tokens: number,
  most = MOST_SUBJECTS,
  said: readonly Mention[] = [],
): Mention[] {
  const asksAssistant = tally.speakers.some(({ text }) => text === "assistant");
  const standingOf = ({ weight, position }: Mention): number =>
    weight <= SAID_ONCE ? IN_PASSING : asksAssistant && position < OPENING.messages ? OPENING.factor : 1;
  const chosen: Mention[] = [];
  const told = new Set(said.flatMap(stemsOf));
  const isNew = ({ text }: Mention): boolean =>
    ![...said, ...chosen].some((other) => overlaps(other.text, text)) &&
    !tally.speakers.some((speaker) => names(text, speaker.text));
  const fits = (subject: Mention): boolean => countTokens(listOf([...chosen, subject])) <= tokens;
  const appraised = (subject: Mention): { subject: Mention; worth: number } => ({
    subject,
    worth: worthOf(subject, told) * standingOf(subject),
  });
  // Subjects only lose worth as others are told, so one that is still ahead after being appraised again is the best.
  const queue = new TinyQueue(tally.subjects.map(appraised), (a, b) => b.worth - a.worth);
  for (let [next, least] = [queue.pop(), 0]; next && next.worth > least && chosen.length < most; next = queue.pop()) {
    const { subject, worth } = appraised(next.subject);
    if (worth < next.worth) queue.push({ subject, worth });
    else if ((subject.weight > SAID_ONCE || chosen.length < FEWEST_SUBJECTS) && isNew(subject)) {
      least ||= worth * LEAST_WORTH;
      const phrase = [fullest(subject, tally.subjects, told), subject].find((one) => isNew(one) && fits(one));
      if (phrase) chosen.push(phrase);
      for (const stem of phrase ? stemsOf(phrase) : []) told.add(stem);
    }
  }
  return chosen;
}

function stemsOf({ text }: Mention): string[] {
  return wordsOfSubject(text).map(({ stem }) => stem);
}

/** Whether a phrase is a speaker's name, a part of it, or all of it with a title. */
export function names(phrase: string, speaker: string): boolean {
  const parts = wordsOfSubject(speaker);
  // People call each other by the start of a name, too.
  const isPart = ({ stem, lower, isKnown }: Word): boolean =>
    parts.some((part) => part.stem === stem || (!isKnown && part.lower.startsWith(lower)));
  return (
    wordsOfSubject(phrase).every(isPart) ||
    (parts[0]?.isCapitalised === true && /^\p{Lu}/u.test(phrase) && holds(phrase, speaker))
  );
}

function fullest(subject: Mention, others: readonly Mention[], told: ReadonlySet<string>): Mention {
  const isFuller = (other: Mention): boolean =>
    other.text.length > subject.text.length &&
    other.weight >= Math.max(SAID_ONCE, subject.weight * FULLER) &&
    holds(other.text, subject.text) &&
    !stemsOf(other).some((stem) => told.has(stem));
  return others.filter(isFuller).sort((a, b) => b.weight - a.weight)[0] ?? subject;
}

/** Whether a phrase has all the words of another. */
export function holds(phrase: string, part: string): boolean {
  if (isUnspaced(part)) return phrase.includes(part);
  const words = wordsOfSubject(phrase);
  return wordsOfSubject(part).every(({ stem }) => words.some((word) => isSameWord(stem, word.stem)));
}

const isUnspaced = perWord((subject) => UNSPACED.test(subject));

/** Only English is stemmed well, so elsewhere a short ending makes no other word: "Wohnung", "Wohnungen". */
function isSameWord(a: string, b: string): boolean {
  return (
    a === b ||
    (Math.min(a.length, b.length) > 5 && Math.abs(a.length - b.length) <= 2 && (a.startsWith(b) || b.startsWith(a)))
  );
}

function overlaps(a: string, b: string): boolean {
  return holds(a, b) || holds(b, a) || (isUnspaced(a) && (b.includes(a.slice(0, 2)) || b.includes(a.slice(-2))));
}
