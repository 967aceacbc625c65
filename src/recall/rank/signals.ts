// The second stage of ranking: what can be told of each passage that was read. weights.ts says what each counts for.

import { DAY } from "../../models/time.js";
import { isByMachine, textIn } from "../../models/transcript.js";
import { CUE } from "../../text/cues.js";
import { type Features, featuresOf, rarityIn } from "../../text/features.js";
import type { Reading } from "../retrieve/candidates.js";
import type { Matches } from "../retrieve/matches.js";
import { namedShare, type Question } from "../retrieve/query.js";
import { relative, Trail } from "../retrieve/sparse-vector.js";
import { spotter } from "./term-finder.js";
import type { Signal } from "./weights.js";

export interface Observed {
  /** For each signal, its value at each reading. */
  signals: Record<Signal, Float64Array>;
  tokens: number[];
  /** From 0 for written messages to 1 for a transcript of speech, where one point spreads over many short turns. */
  speech: number;
}

interface Seen extends Pick<Reading, "place" | "excerpts"> {
  features: Features;
  /** How often it holds each of the query's terms; empty if it holds none. */
  counts: number[];
  /** The weight of the terms that it holds side by side, as the query has them. */
  phrase: number;
  message: Message;
}

interface Message {
  tokens: number;
  /** The query's terms that it holds, and their weight. */
  terms: Set<number>;
  weight: number;
  previous?: Message;
}

const BM25 = { k1: 1.2, b: 0.5, usualTokens: 40 };
/** A turn of fewer tokens is an interjection. With this share of them, a conversation counts as speech. */
const SCRAP = { tokens: 8, shareInSpeech: 0.3 };
/** People tell of things up to this long after they happened. */
const TELLING = 8 * DAY;
const PAUSE = DAY / 4;
/** An opening has lost half its effect after this many passages. */
const OPENING_HALF = 4;

export function observe(question: Question, matches: Matches, readings: readonly Reading[]): Observed {
  const seen = look(question, matches, readings);
  const tokens = seen.map(({ features }) => features.tokens);
  const scraps = tokens.filter((count) => count < SCRAP.tokens).length;
  return {
    signals: {
      ...ownWords(matches, seen),
      ...surroundings(matches, seen),
      ...meaning(matches, seen),
      ...circumstances(question, seen),
      ...manner(question, seen),
    },
    tokens,
    speech: Math.min(1, scraps / Math.max(1, seen.length) / SCRAP.shareInSpeech),
  };
}

function look(question: Question, { terms, words }: Matches, readings: readonly Reading[]): Seen[] {
  const spot = spotter(question, terms);
  const weightOf = (i: number): number => terms[i]?.weight ?? 0;
  let last: Seen | undefined;
  return readings.map((reading) => {
    const text = textIn(reading.excerpts);
    const before = last?.place === reading.place - 1 ? last : undefined;
    const goesOn = last?.excerpts[0].position === reading.excerpts[0].position && reading.place - last.place < 2 ** 16;
    const message: Message =
      last && goesOn ? last.message : { tokens: 0, terms: new Set(), weight: 0, previous: before?.message };
    const features = featuresOf(text);
    const counts: number[] = [];
    const pairs: number[] = [];
    let previous: number | undefined;
    for (const i of words.has(reading.place) ? spot(reading.place, text, features) : []) {
      if (i >= 0) {
        counts[i] = (counts[i] ?? 0) + 1;
        if (i > 0 && previous === i - 1 && !pairs.includes(i)) pairs.push(i);
        if (!message.terms.has(i)) message.weight += weightOf(i);
        message.terms.add(i);
      }
      previous = i;
    }
    message.tokens += features.tokens;
    const phrase = pairs.reduce((sum, i) => sum + weightOf(i - 1) + weightOf(i), 0);
    last = { place: reading.place, excerpts: reading.excerpts, features, counts, phrase, message };
    return last;
  });
}

function each(seen: readonly Seen[], value: (passage: Seen, i: number) => number | boolean): Float64Array {
  const values = new Float64Array(seen.length);
  for (let i = 0; i < seen.length; i++) values[i] = Number(value(seen[i] as Seen, i));
  return values;
}

function ownWords({ terms }: Matches, seen: readonly Seen[]) {
  const sumOver = (counts: number[], value: (count: number) => number): number =>
    counts.reduce((sum, count, i) => sum + (terms[i]?.weight ?? 0) * value(count), 0);
  const words = relative(each(seen, ({ counts }) => sumOver(counts, () => 1)));
  const ofMessage = relative(each(seen, ({ message }) => message.weight));
  const longest = Math.max(...seen.map(({ message }) => message.weight), Number.MIN_VALUE);
  const bm25 = ({ counts, features }: Seen): number => {
    const damping = BM25.k1 * (1 - BM25.b + (BM25.b * features.tokens) / BM25.usualTokens);
    return sumOver(counts, (count) => count / (count + damping));
  };
  return {
    words,
    bm25: relative(each(seen, bm25)),
    phrase: each(seen, ({ phrase }) => Math.min(1, phrase)),
    message: ofMessage,
    echo: each(seen, ({ excerpts, message }) => isByMachine(excerpts[0]) && (message.previous?.weight ?? 0) / longest),
    allWords: words.map((share) => share ** 3),
    density: relative(each(seen, ({ features }, i) => (words[i] as number) / Math.sqrt(1 + features.tokens))),
    reply: each(seen, ({ place }, i) => {
      const before = seen[i - 1];
      return before?.place === place - 1 && before.features.isQuestion && (words[i - 1] as number);
    }),
  };
}

function surroundings({ terms, words }: Matches, seen: readonly Seen[]) {
  const at = each(seen, ({ place }) => place);
  const best = words.values.reduce((most, value) => Math.max(most, value), Number.MIN_VALUE);
  const beside = (step: number): Float64Array => at.map((place) => (words.get(place + step) ?? 0) / best);
  const coverage = (half: number): Float64Array => {
    const sums = new Float64Array(at.length);
    for (const { trail } of terms) {
      const nearest = trail.nearest(at, half);
      for (let i = 0; i < sums.length; i++) sums[i] = (sums[i] as number) + (nearest[i] as number);
    }
    return relative(sums);
  };
  const strong = words.squared();
  return {
    previous: beside(-1),
    secondLast: beside(-2),
    next: beside(1),
    nearWords: coverage(3),
    farWords: coverage(12),
    afterMatch: relative(strong.before(at, 6)),
    afterTopic: relative(words.before(at, 12)),
    topic: relative(words.around(at, 6)),
    wideTopic: relative(strong.around(at, 25)),
  };
}

function meaning({ meaning: nearness }: Matches, seen: readonly Seen[]) {
  const at = each(seen, ({ place }) => place);
  const beside = (step: number): Float64Array => at.map((place) => nearness.get(place + step) ?? 0);
  const strong = Trail.of(nearness).squared();
  return {
    meaning: beside(0),
    meaningPrevious: beside(-1),
    meaningNext: beside(1),
    afterMeaning: relative(strong.before(at, 6)),
    wideMeaning: relative(strong.around(at, 15)),
  };
}

/** Who said it, and when. */
function circumstances(question: Question, seen: readonly Seen[]) {
  const shares = new Map<string | undefined, number>([[undefined, 0]]);
  for (const { excerpts } of seen) {
    const { speaker } = excerpts[0];
    if (speaker !== undefined && !shares.has(speaker)) shares.set(speaker, namedShare(question, speaker));
  }
  const { periods } = question;
  const times = each(seen, ({ excerpts }) => periods.length > 0 && Date.parse(excerpts[0].time ?? ""));
  const period = times.map((time) => Number(periods.some(({ from, to }) => from <= time && time < to)));
  const isSoonAfter = (time: number): boolean => periods.some(({ to }) => to <= time && time < to + TELLING);
  return {
    speaker: relative(each(seen, ({ excerpts }) => shares.get(excerpts[0].speaker) ?? 0)),
    machine: each(seen, ({ excerpts }) => !question.asksMachine && isByMachine(excerpts[0])),
    opening: openings(seen),
    period,
    soonAfter: each(seen, (_, i) => isSoonAfter(times[i] as number)),
    lookingBack: each(seen, ({ features }, i) => isSoonAfter(times[i] as number) && (features.cues & CUE.time) > 0),
  };
}

/** People bring their news when they meet again. This is 1 right after a pause, and soon falls. */
function openings(seen: readonly Seen[]): Float64Array {
  let opened = Number.NEGATIVE_INFINITY;
  return each(seen, ({ place, excerpts: [{ position, time }] }, i) => {
    const before = seen[i - 1];
    const earlier = before?.place === place - 1 ? before.excerpts[0].time : undefined;
    if (time && earlier && time !== earlier && Date.parse(time) - Date.parse(earlier) > PAUSE) opened = place;
    else if (position === 0) opened = place;
    return 2 ** ((opened - place) / OPENING_HALF);
  });
}

/** Whether it is the kind of passage that holds an answer. */
function manner({ asksWhen, asksNumber }: Question, seen: readonly Seen[]) {
  const has = (cue: number): Float64Array => each(seen, ({ features }) => (features.cues & cue) > 0);
  const time = has(CUE.time);
  return {
    length: each(seen, ({ features }) => Math.log(1 + features.tokens)),
    longMessage: each(seen, ({ features, message }) => Math.log((1 + message.tokens) / (1 + features.tokens))),
    firstPerson: has(CUE.self),
    secondPerson: each(seen, ({ features }) => (features.cues & (CUE.self | CUE.listener)) === CUE.listener),
    substance: each(seen, ({ features }) =>
      Math.log(1 + features.terms.reduce((sum, term) => sum + rarityIn(term) ** 2, 0)),
    ),
    tellsTime: time,
    tellsWhen: time.map((value) => (asksWhen ? value : 0)),
    tellsNumber: each(seen, ({ features }) => asksNumber && features.numbers > 0),
    names: each(seen, ({ features }) => Math.log(1 + features.names + features.numbers)),
    question: each(seen, ({ features }) => features.isQuestion),
    noise: each(seen, ({ features }) => features.noise),
  };
}
