// How a sentence stands among those around it. A summary's lines take this along, since their neighbours stay below.

import type { Excerpt, Line } from "../../models/records.js";
import { DAY } from "../../models/time.js";
import { isByMachine, speakerOf } from "../../models/transcript.js";
import { languageOf } from "../../text/language.js";
import type { Manner } from "../../text/shorten.js";
import { TIME_GAP } from "../chunker.js";

/** A bit for each. They are stored, so one may be added but not moved. */
export const CONTEXT = {
  opensTurn: 1,
  endsTurn: 2,
  inLongTurn: 4,
  /** Its message follows a question. */
  answers: 8,
  /** It is in the first message of its speaker after a pause, where people bring their news. */
  opensSitting: 16,
  /** The reply to its message takes it as news: "Congratulations!" */
  isNews: 32,
  isFenced: 64,
  isSpoken: 128,
  isGerman: 256,
  isOtherLanguage: 512,
  /** It is among the first two sentences of its message. */
  isEarly: 1024,
  /** It is from a meeting, and not from a chat. */
  inMeeting: 2048,
  /** Its writers start their sentences with capitals, as those who text do not. */
  isCased: 4096,
  /** The minutes have it as a decision. */
  isDecision: 8192,
};

type Sentence = Excerpt & Pick<Line, "context">;

const LONG_TURN_SENTENCES = 4;
/** Talk counts as spoken if this share of its sentences hesitate. */
const HESITANT_SHARE = 0.05;
const HESITATION = /\b(?:[Uu]h|[Mm]m-hmm|[Ee]rm|[Ee]uh)\b|\b[Uu]m[,.]|[Ää]hm?\b/;
/** Three or more people whose turns are this long on average are in a meeting, even if the transcript is tidied. */
const SPEECH_CHARACTERS = 200;
const REACTION =
  /congrat|well done|sorry (?:to hear|about|for your)|i['’]?m (?:so )?sorry|(?:great|good|wonderful|big) news|oh no\b|no way|glückwunsch|oh nein|tut mir leid|恭喜|おめでとう|felicit|félicit|поздравля/i;

/** The context of each sentence: its own if it has one, and otherwise as the others show it. They are in order. */
export function contextsOf(sentences: readonly Sentence[]): number[] {
  const unplaced = sentences.filter(({ context }) => context === undefined);
  const shared = unplaced.length > 0 ? mannerAmong(unplaced) : 0;
  const contexts: number[] = [];
  // A single sitting among people tends to open with small talk.
  const opensWithNews = sentences[0]?.role === "user" || isPause(sentences[0] ?? {}, sentences.at(-1) ?? {}, DAY);
  let greeted = new Set<string | undefined>();
  for (let start = 0, end = 0; start < sentences.length; start = end) {
    const before = sentences[start - 1];
    const first = sentences[start] as Sentence;
    while (sentences[end]?.position === first.position) end++;
    const follows = before !== undefined && before.position === first.position - 1;
    const after = sentences[end];
    if ((first.position === 0 && opensWithNews) || (follows && isPause(before, first))) greeted = new Set([undefined]);
    const speaker = speakerOf(first) ?? "";
    let ofTurn = shared | (end - start >= LONG_TURN_SENTENCES ? CONTEXT.inLongTurn : 0);
    // The first two to speak are those who meet again.
    if (greeted.size > 0 && greeted.size < 3 && !greeted.has(speaker)) ofTurn |= CONTEXT.opensSitting;
    if (greeted.size > 0) greeted.add(speaker);
    if (follows && /[?？]\s*$/.test(before.text.slice(-3))) ofTurn |= CONTEXT.answers;
    if (after?.position === first.position + 1 && REACTION.test(after.text.slice(0, 60))) ofTurn |= CONTEXT.isNews;
    for (let at = start, isFenced = false; at < end; at++) {
      const { text, offset, context } = sentences[at] as Sentence;
      const isFence = text.startsWith("```");
      const place = (offset === 0 ? CONTEXT.opensTurn : 0) | (at === end - 1 ? CONTEXT.endsTurn : 0);
      const early = first.offset === 0 && at - start < 2 ? CONTEXT.isEarly : 0;
      contexts.push(context ?? ofTurn | place | early | (isFenced || isFence ? CONTEXT.isFenced : 0));
      if (isFence) isFenced = !isFenced;
    }
  }
  return contexts;
}

export function mannerIn(context: number): Manner {
  const language = context & CONTEXT.isGerman ? "german" : context & CONTEXT.isOtherLanguage ? "other" : "english";
  return { language, isSpoken: (context & CONTEXT.isSpoken) > 0 };
}

function mannerAmong(sentences: readonly Sentence[]): number {
  const people = sentences.filter((sentence) => !isByMachine(sentence));
  const language = languageOf(people.length > 0 ? people : sentences);
  const isSpoken = people.filter(({ text }) => HESITATION.test(text)).length > people.length * HESITANT_SHARE;
  const characters = people.reduce((sum, { text }) => sum + text.length, 0);
  const turns = new Set(people.map(({ position }) => position)).size;
  const isFormal = new Set(people.map(speakerOf)).size > 2 && characters / turns > SPEECH_CHARACTERS;
  const ofLanguage = { english: 0, german: CONTEXT.isGerman, other: CONTEXT.isOtherLanguage }[language];
  const isCased = people.filter(({ text }) => /^\p{Lu}/u.test(text)).length > people.length / 2;
  return (
    ofLanguage |
    (isCased ? CONTEXT.isCased : 0) |
    (isSpoken ? CONTEXT.isSpoken : 0) |
    (isSpoken || isFormal ? CONTEXT.inMeeting : 0)
  );
}

function isPause({ time: before }: Partial<Excerpt>, { time: after }: Partial<Excerpt>, length = TIME_GAP): boolean {
  return before !== after && Date.parse(after ?? "") - Date.parse(before ?? "") >= length;
}
