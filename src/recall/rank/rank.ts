import { strengthOf } from "../../models/strength.js";
import { penaltyNow } from "../../models/use.js";
import type { Candidate } from "../retrieve/candidates.js";
import type { ParsedQuery } from "../retrieve/query.js";
import type { Retrieved } from "../retrieve/retrieve.js";
import { signalsOf } from "./signals.js";
import { type Signal, WEIGHTS, weightOf } from "./weights.js";

export interface Ranked extends Candidate {
  query: ParsedQuery;
  tokens: number;
  /** The logarithm of its odds of being what was asked for, against the other passages. */
  score: number;
  /** It matches by itself, and is not just near a match. */
  isMatch: boolean;
  /** The share of the query's subject that it holds itself. */
  subject: number;
  parts(): Record<string, number>;
}

/** Weakness only breaks ties. */
const STRENGTH_WEIGHT = 0.02;
const PENALTY_WEIGHT = -2;
const LEAST_NEARNESS = 0.4;
/** The second step of recall: scores the candidates, and puts the best first. */
export function rank({ query, neighbours, matches, candidates, rules, clockAt }: Retrieved): Ranked[] {
  const { signals, speech, tokens } = signalsOf(query, matches, candidates);
  const weights = (Object.keys(WEIGHTS) as Signal[]).map((name) => ({
    name,
    values: signals[name],
    weight: weightOf(name, speech, neighbours.length > 0),
  }));
  const sums = new Float64Array(candidates.length);
  for (const { values, weight } of weights) {
    for (let i = 0; i < sums.length; i++) sums[i] = (sums[i] as number) + weight * (values[i] as number);
  }
  const holders = [...new Set(candidates.map(({ holder }) => holder))];
  const strengths = new Map(holders.map((holder) => [holder, strengthOf(holder, rules, clockAt(holder))]));
  const ranked = candidates.map((candidate, i): Ranked => {
    const strength = STRENGTH_WEIGHT * (strengths.get(candidate.holder) as number);
    const feedback = PENALTY_WEIGHT * penaltyNow(candidate.use, clockAt(candidate.holder));
    const score = strength + feedback + (sums[i] as number);
    const has = (name: Signal): number => signals[name][i] as number;
    // Copied field by field, since `...candidate` would cost a tenth of the whole query.
    const { place, excerpts, holder, sourceId, use, isArchived } = candidate;
    return {
      place,
      excerpts,
      holder,
      sourceId,
      use,
      isArchived,
      query,
      score,
      tokens: tokens[i] as number,
      isMatch: has("words") > 0 || has("period") > 0 || has("meaning") >= LEAST_NEARNESS,
      subject: matches.subject.get(candidate.place) ?? 0,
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
