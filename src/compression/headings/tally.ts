// Counts subjects and speakers. A summary stores its count, so that those above it never read the messages again.

import type { Body, Excerpt, Mention, Tally } from "../../models/records.js";
import { isByMachine, passagesIn, speakerOf } from "../../models/transcript.js";
import { featuresOf } from "../../text/features.js";
import { languageOf } from "../../text/language.js";
import { perWord } from "../../text/memo.js";
import { phrasesIn } from "../../text/phrases.js";
import { sentencesOf } from "../../text/sentences.js";
import { UNSPACED } from "../../text/terms.js";
import { type Word, wordsIn } from "../../text/words.js";
import { tellsOutcome } from "../scoring/story.js";

/** A subject that is not among this many in any stretch is unlikely to be among the eight of the whole. */
const MOST = { subjects: 48, speakers: 50 };
/** An assistant repeats the user's subjects at length, and adds many of its own. Only its first words count, and less. */
const MACHINE = { share: 0.05, characters: 400 };

/** With what power a subject's count within one stretch, its words' rarity and their number go into its worth. */
const POWERS = { inStretch: 0.55, rarity: 0.55, words: 0.85 };
/** Any few words may stand together once, so a phrase's count is taken as this much less. */
const CHANCE = 0.45;
/** What was decided or done is a subject even if it is named once. */
const OUTCOME = 2;

/** A subject is weighed and compared many times, at every level. */
export const wordsOfSubject: (subject: string) => Word[] = perWord(wordsIn);

/** The same for all the spellings of a subject: the stems of its words. */
export const keyOf: (subject: string) => string = perWord((subject) =>
  wordsOfSubject(subject)
    .map(({ stem }) => stem)
    .join(" "),
);

const counted = new WeakMap<object, Tally>();

export function tallyOf(body: Body): Tally {
  const text = body.pieces ?? body.lines ?? [];
  const tally = body.tally ?? counted.get(text) ?? count(passagesIn(body));
  if (!body.tally) counted.set(text, tally);
  return tally;
}

/** Counts within one stretch. A subject that comes back in many stretches outweighs one that fills a single one. */
function count(excerpts: readonly Excerpt[]): Tally {
  const [subjects, speakers] = [new Map<string, Mention>(), new Map<string, Mention>()];
  const language = languageOf(excerpts);
  let isFenced = false;
  for (const excerpt of excerpts) {
    const { text, position, offset, role } = excerpt;
    const speaker = speakerOf(excerpt);
    if (speaker && role !== "tool" && role !== "system")
      add(speakers, speaker, { text: speaker, weight: text.length, position });
    const isMachine = isByMachine(excerpt) || role === "system";
    if (role === "tool" || (isMachine && offset >= MACHINE.characters)) continue;
    if (offset === 0) isFenced = false;
    const inPassage = new Set<string>();
    for (const { start, end } of sentencesOf(text)) {
      const sentence = text.slice(start, end);
      if (sentence.startsWith("```")) isFenced = !isFenced;
      if (isFenced || featuresOf(sentence).isCode) continue;
      const weight = (isMachine ? MACHINE.share : 1) * (tellsOutcome(sentence) ? OUTCOME : 1);
      for (const { text, key } of phrasesIn(sentence, language)) {
        // Saying a thing twice in one breath makes it no more of a subject.
        add(subjects, UNSPACED.test(text) ? text : key, {
          text,
          weight: inPassage.has(key) ? weight / 10 : weight,
          position,
        });
        inPassage.add(key);
      }
    }
  }
  for (const subject of subjects.values()) if (subject.weight > 1) subject.weight **= POWERS.inStretch;
  return { subjects: [...subjects.values()], speakers: [...speakers.values()] };
}

export function sumOf(tallies: readonly Tally[]): Tally {
  return combine(tallies, (a, b) => a + b);
}

/** For counts that overlap. */
export function largestOf(tallies: readonly Tally[]): Tally {
  return combine(tallies, Math.max);
}

function combine(tallies: readonly Tally[], join: (a: number, b: number) => number): Tally {
  const [subjects, speakers] = [new Map<string, Mention>(), new Map<string, Mention>()];
  for (const tally of tallies) {
    for (const subject of tally.subjects) add(subjects, keyOf(subject.text), { ...subject }, join);
    for (const speaker of tally.speakers) add(speakers, speaker.text, { ...speaker }, join);
  }
  const weightiest = (mentions: Map<string, Mention>): Mention[] =>
    [...mentions.values()].sort((a, b) => b.weight - a.weight);
  return { subjects: weightiest(subjects), speakers: weightiest(speakers) };
}

/** As much of a tally as is worth storing. */
export function abridged({ subjects, speakers }: Tally): Tally {
  const rounded = (mention: Mention): Mention => ({ ...mention, weight: Number(mention.weight.toPrecision(3)) });
  const best = subjects.map((subject) => ({ subject, worth: worthOf(subject) })).sort((a, b) => b.worth - a.worth);
  return {
    subjects: best.slice(0, MOST.subjects).map(({ subject }) => rounded(subject)),
    speakers: speakers.slice(0, MOST.speakers).map(rounded),
  };
}

export function without({ subjects, speakers }: Tally, isGone: (position: number) => boolean): Tally {
  const stays = ({ position }: Mention): boolean => !isGone(position);
  return { subjects: subjects.filter(stays), speakers: speakers.filter(stays) };
}

/** A subject tells more the more often it came up, and the rarer its words are. Those in `told` tell nothing more. */
export function worthOf({ text, weight }: Mention, told?: ReadonlySet<string>): number {
  let rarity = 0;
  const words = wordsOfSubject(text);
  for (const word of words) if (!told?.has(word.stem)) rarity += word.rarity ** POWERS.rarity;
  const repeated = words.length > 1 ? Math.max(weight - CHANCE, weight / 3) : weight;
  return repeated * rarity * words.length ** POWERS.words;
}

function add(
  mentions: Map<string, Mention>,
  key: string,
  mention: Mention,
  join = (a: number, b: number): number => a + b,
): void {
  const known = mentions.get(key);
  if (!known) return void mentions.set(key, mention);
  // The first spelling stays, with its message.
  if (mention.position < known.position) Object.assign(known, { text: mention.text, position: mention.position });
  known.weight = join(known.weight, mention.weight);
}
