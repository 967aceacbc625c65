// The features that a candidate is ranked by. weights.ts says what each counts for.

import { DAY } from "../../models/time.js";
import { isByMachine, textIn } from "../../models/transcript.js";
import { CUE } from "../../text/cues.js";
import { type Features, featuresOf, rarityIn } from "../../text/features.js";
import type { Candidate } from "../retrieve/candidates.js";
import type { Matches } from "../retrieve/matches.js";
import { namedShare, type ParsedQuery } from "../retrieve/query.js";
import { relative, SparseVector } from "../retrieve/sparse-vector.js";
import { termFinder } from "./term-finder.js";
import type { Signal } from "./weights.js";

export interface Signals {
  /** For each signal, its value at each candidate. */
  signals: Record<Signal, Float64Array>;
  tokens: number[];
  /** From 0 for written messages to 1 for a transcript of speech, where one point spreads over many short turns. */
  speech: number;
}

interface Analyzed extends Pick<Candidate, "place" | "excerpts"> {
  features: Features;
  /** How often it holds each of the query's terms; empty if it holds none. */
  counts: number[];
  /** The weight of the terms that it holds side by side, as the query has them. */
  phrase: number;
  message: MessageStats;
}

interface MessageStats {
  tokens: number;
  /** The query's terms that it holds, and their weight. */
  terms: Set<number>;
  weight: number;
  previous?: MessageStats;
}

const BM25 = { k1: 1.2, b: 0.5, usualTokens: 40 };
/** A turn of fewer tokens is an interjection. With this share of them, a conversation counts as speech. */
const SCRAP = { tokens: 8, shareInSpeech: 0.3 };
/** People tell of things up to this long after they happened. */
const TELLING = 8 * DAY;
const PAUSE = DAY / 4;
/** An opening has lost half its effect after this many passages. */
const OPENING_HALF = 4;

export function signalsOf(query: ParsedQuery, matches: Matches, candidates: readonly Candidate[]): Signals {
  const passages = analyze(query, matches, candidates);
  const tokens = passages.map(({ features }) => features.tokens);
  const scraps = tokens.filter((count) => count < SCRAP.tokens).length;
  return {
    signals: {
      ...ownWords(matches, passages),
      ...surroundings(matches, passages),
      ...meaning(matches, passages),
      ...circumstances(query, passages),
      ...manner(query, passages),
    },
    tokens,
    speech: Math.min(1, scraps / Math.max(1, passages.length) / SCRAP.shareInSpeech),
  };
}

function analyze(query: ParsedQuery, { terms, words }: Matches, candidates: readonly Candidate[]): Analyzed[] {
  const findTerms = termFinder(query, terms);
  const weightOf = (i: number): number => terms[i]?.weight ?? 0;
  let last: Analyzed | undefined;
  return candidates.map((candidate) => {
    const text = textIn(candidate.excerpts);
    const before = last?.place === candidate.place - 1 ? last : undefined;
    const goesOn =
      last?.excerpts[0].position === candidate.excerpts[0].position && candidate.place - last.place < 2 ** 16;
    const message: MessageStats =
      last && goesOn ? last.message : { tokens: 0, terms: new Set(), weight: 0, previous: before?.message };
    const features = featuresOf(text);
    const counts: number[] = [];
    const pairs: number[] = [];
    let previous: number | undefined;
    for (const i of words.has(candidate.place) ? findTerms(candidate.place, text, features) : []) {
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
    last = { place: candidate.place, excerpts: candidate.excerpts, features, counts, phrase, message };
    return last;
  });
}

function each(passages: readonly Analyzed[], value: (passage: Analyzed, i: number) => number | boolean): Float64Array {
  const values = new Float64Array(passages.length);
  for (let i = 0; i < passages.length; i++) values[i] = Number(value(passages[i] as Analyzed, i));
  return values;
}

function ownWords({ terms }: Matches, passages: readonly Analyzed[]) {
  const sumOver = (counts: number[], value: (count: number) => number): number =>
    counts.reduce((sum, count, i) => sum + (terms[i]?.weight ?? 0) * value(count), 0);
  const words = relative(each(passages, ({ counts }) => sumOver(counts, () => 1)));
  const ofMessage = relative(each(passages, ({ message }) => message.weight));
  const longest = Math.max(...passages.map(({ message }) => message.weight), Number.MIN_VALUE);
  const bm25 = ({ counts, features }: Analyzed): number => {
    const damping = BM25.k1 * (1 - BM25.b + (BM25.b * features.tokens) / BM25.usualTokens);
    return sumOver(counts, (count) => count / (count + damping));
  };
  return {
    words,
    bm25: relative(each(passages, bm25)),
    phrase: each(passages, ({ phrase }) => Math.min(1, phrase)),
    message: ofMessage,
    echo: each(
      passages,
      ({ excerpts, message }) => isByMachine(excerpts[0]) && (message.previous?.weight ?? 0) / longest,
    ),
    allWords: words.map((share) => share ** 3),
    density: relative(each(passages, ({ features }, i) => (words[i] as number) / Math.sqrt(1 + features.tokens))),
    reply: each(passages, ({ place }, i) => {
      const before = passages[i - 1];
      return before?.place === place - 1 && before.features.isQuestion && (words[i - 1] as number);
    }),
  };
}

function surroundings({ terms, words }: Matches, passages: readonly Analyzed[]) {
  const at = each(passages, ({ place }) => place);
  const best = words.values.reduce((most, value) => Math.max(most, value), Number.MIN_VALUE);
  const beside = (step: number): Float64Array => at.map((place) => (words.get(place + step) ?? 0) / best);
  const coverage = (half: number): Float64Array => {
    const sums = new Float64Array(at.length);
    for (const { vector } of terms) {
      const nearest = vector.nearest(at, half);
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

function meaning({ meaning: nearness }: Matches, passages: readonly Analyzed[]) {
  const at = each(passages, ({ place }) => place);
  const beside = (step: number): Float64Array => at.map((place) => nearness.get(place + step) ?? 0);
  const strong = SparseVector.of(nearness).squared();
  return {
    meaning: beside(0),
    meaningPrevious: beside(-1),
    meaningNext: beside(1),
    afterMeaning: relative(strong.before(at, 6)),
    wideMeaning: relative(strong.around(at, 15)),
  };
}

/** Who said it, and when. */
function circumstances(query: ParsedQuery, passages: readonly Analyzed[]) {
  const shares = new Map<string | undefined, number>([[undefined, 0]]);
  for (const { excerpts } of passages) {
    const { speaker } = excerpts[0];
    if (speaker !== undefined && !shares.has(speaker)) shares.set(speaker, namedShare(query, speaker));
  }
  const { periods } = query;
  const times = each(passages, ({ excerpts }) => periods.length > 0 && Date.parse(excerpts[0].time ?? ""));
  const period = times.map((time) => Number(periods.some(({ from, to }) => from <= time && time < to)));
  const isSoonAfter = (time: number): boolean => periods.some(({ to }) => to <= time && time < to + TELLING);
  return {
    speaker: relative(each(passages, ({ excerpts }) => shares.get(excerpts[0].speaker) ?? 0)),
    machine: each(passages, ({ excerpts }) => !query.asksMachine && isByMachine(excerpts[0])),
    opening: openings(passages),
    period,
    soonAfter: each(passages, (_, i) => isSoonAfter(times[i] as number)),
    lookingBack: each(passages, ({ features }, i) => isSoonAfter(times[i] as number) && (features.cues & CUE.time) > 0),
  };
}

/** People bring their news when they meet again. This is 1 right after a pause, and soon falls. */
function openings(passages: readonly Analyzed[]): Float64Array {
  let opened = Number.NEGATIVE_INFINITY;
  return each(passages, ({ place, excerpts: [{ position, time }] }, i) => {
    const before = passages[i - 1];
    const earlier = before?.place === place - 1 ? before.excerpts[0].time : undefined;
    if (time && earlier && time !== earlier && Date.parse(time) - Date.parse(earlier) > PAUSE) opened = place;
    else if (position === 0) opened = place;
    return 2 ** ((opened - place) / OPENING_HALF);
  });
}

/** Whether it is the kind of passage that holds an answer. */
function manner({ asksWhen, asksNumber }: ParsedQuery, passages: readonly Analyzed[]) {
  const has = (cue: number): Float64Array => each(passages, ({ features }) => (features.cues & cue) > 0);
  const time = has(CUE.time);
  return {
    length: each(passages, ({ features }) => Math.log(1 + features.tokens)),
    longMessage: each(passages, ({ features, message }) => Math.log((1 + message.tokens) / (1 + features.tokens))),
    firstPerson: has(CUE.self),
    secondPerson: each(passages, ({ features }) => (features.cues & (CUE.self | CUE.listener)) === CUE.listener),
    substance: each(passages, ({ features }) =>
      Math.log(1 + features.terms.reduce((sum, term) => sum + rarityIn(term) ** 2, 0)),
    ),
    tellsTime: time,
    tellsWhen: time.map((value) => (asksWhen ? value : 0)),
    tellsNumber: each(passages, ({ features }) => asksNumber && features.numbers > 0),
    names: each(passages, ({ features }) => Math.log(1 + features.names + features.numbers)),
    question: each(passages, ({ features }) => features.isQuestion),
    noise: each(passages, ({ features }) => features.noise),
  };
}
