import { clocksOf } from "../../decay/clocks.js";
import type { Rules } from "../../models/settings.js";
import { strengthOf } from "../../models/strength.js";
import { isByMachine } from "../../models/transcript.js";
import { doubtNow } from "../../models/use.js";
import type { Scope, Store } from "../../storage/store.js";
import { type Reading, readAround } from "../retrieve/candidates.js";
import type { Filter } from "../retrieve/filter.js";
import { findMatches, type Matches } from "../retrieve/matches.js";
import type { Question } from "../retrieve/query.js";
import type { Neighbour } from "../vector-search.js";
import { type Observed, observe } from "./signals.js";
import { type Signal, WEIGHTS, weightOf } from "./weights.js";

/** A query that is ready to be ranked. */
export interface Asking {
  question: Question;
  neighbours: Neighbour[];
}

export interface Setting {
  store: Store;
  scope: Scope;
  filter: Filter;
  rules: Rules;
  now: number;
  /** How many tokens of text to read and weigh. */
  reach: number;
}

export interface Ranked extends Reading {
  question: Question;
  tokens: number;
  /** The logarithm of its odds of being what was asked for, against the other passages. */
  score: number;
  /** It matches by itself, and is not just near a match. */
  isMatch: boolean;
  /** The share of the query's subject that it holds itself. */
  subject: number;
  parts(): Record<string, number>;
}

/** How many of a term's passages are looked at. A filter may reject most of them, so with one it is more. */
const DEPTH = { open: 1000, filtered: 50_000 };
/** For a guess at the number of passages in a whole store. */
const TOKENS_PER_PASSAGE = 40;
/** Weakness only breaks ties. */
const STRENGTH_WEIGHT = 0.02;
const DOUBT_WEIGHT = -2;
const LEAST_NEARNESS = 0.4;
/** Prose bears on a query up to so many passages after one that has this share of the best match. */
const PROSE = { share: 0.45, passages: 1 };

/** The passages that bear on a query, best first. */
export async function rank(asking: Asking, setting: Setting): Promise<Ranked[]> {
  const { question } = asking;
  const { readings, signals, speech, tokens, subject } = await gather(asking, setting);
  const weights = (Object.keys(WEIGHTS) as Signal[]).map((name) => ({
    name,
    values: signals[name],
    weight: weightOf(name, speech, asking.neighbours.length > 0),
  }));
  const sums = new Float64Array(readings.length);
  for (const { values, weight } of weights) {
    for (let i = 0; i < sums.length; i++) sums[i] = (sums[i] as number) + weight * (values[i] as number);
  }
  const holders = [...new Set(readings.map(({ holder }) => holder))];
  const clockAt = await clocksOf(setting.store, holders, setting.rules, setting.now);
  const strengths = new Map(holders.map((holder) => [holder, strengthOf(holder, setting.rules, clockAt(holder))]));
  const ranked = readings.map((reading, i): Ranked => {
    const strength = STRENGTH_WEIGHT * (strengths.get(reading.holder) as number);
    const feedback = DOUBT_WEIGHT * doubtNow(reading.use, clockAt(reading.holder));
    const score = strength + feedback + (sums[i] as number);
    const has = (name: Signal): number => signals[name][i] as number;
    // Spreading the reading would cost a tenth of the whole query.
    const { place, excerpts, holder, sourceId, use } = reading;
    return {
      place,
      excerpts,
      holder,
      sourceId,
      use,
      question,
      score,
      tokens: tokens[i] as number,
      isMatch: has("words") > 0 || has("period") > 0 || has("meaning") >= LEAST_NEARNESS,
      subject: subject.get(reading.place) ?? 0,
      parts: () => {
        const parts = weights.map(({ name, weight }): [string, number] => [name, weight * has(name)]);
        return Object.fromEntries(
          [...parts, ["strength", strength], ["feedback", feedback]].filter(([, part]) => part),
        );
      },
    };
  });
  return ranked.sort((a, b) => b.score - a.score || b.place - a.place);
}

/** Everything that a score is made from. */
async function gather(
  { question, neighbours }: Asking,
  { store, scope, filter, reach }: Pick<Setting, "store" | "scope" | "filter" | "reach">,
): Promise<Observed & { readings: Reading[]; subject: Matches["subject"] }> {
  const size =
    scope.conversationId === undefined
      ? (await store.liveTokens()) / TOKENS_PER_PASSAGE
      : ((await store.conversation(scope.conversationId))?.nextPassage ?? 0);
  const depth = filter.isOpen ? DEPTH.open : DEPTH.filtered;
  const matches = await findMatches(store, question, { scope, size, depth, neighbours });
  const read = await readAround(store, matches, filter, reach);
  const readings = question.asksMachine ? read : withoutIdleProse(read, matches);
  return { readings, subject: matches.subject, ...observe(question, matches, readings) };
}

/** An assistant's prose is most of the text and seldom the answer, so it is weighed only where it bears on the query. */
function withoutIdleProse(readings: Reading[], { words, meaning }: Matches): Reading[] {
  const wordsAt = (place: number): number => words.get(place) ?? 0;
  const least = PROSE.share * readings.reduce((most, { place }) => Math.max(most, wordsAt(place)), 0);
  let nearUntil = Number.NEGATIVE_INFINITY;
  return readings.filter(({ place, excerpts }) => {
    if (wordsAt(place) >= least || meaning.has(place)) nearUntil = place + PROSE.passages;
    return place <= nearUntil || !isByMachine(excerpts[0]);
  });
}

/** One list from those of several queries: the best of each, then the second best of each, and nothing twice. */
export function takeTurns(rankings: readonly Ranked[][], identity: (ranked: Ranked) => unknown): Ranked[] {
  const taken = new Map<unknown, Ranked>();
  const longest = Math.max(0, ...rankings.map((ranking) => ranking.length));
  for (let i = 0; i < longest; i++) {
    const round = rankings.flatMap((ranking) => ranking[i] ?? []).sort((a, b) => b.score - a.score);
    for (const ranked of round) if (!taken.has(identity(ranked))) taken.set(identity(ranked), ranked);
  }
  return [...taken.values()];
}

/** The archived chunks that these passages come from. */
export async function restorableAmong(store: Store, passages: readonly Ranked[]): Promise<string[]> {
  const ids = [...new Set(passages.filter(({ holder }) => holder.level > 0).map(({ sourceId }) => sourceId))];
  const sources = ids.length > 0 ? await store.nodes({ ids }) : [];
  return ids.filter((id) => sources.some((source) => source.id === id && source.state === "archived"));
}
