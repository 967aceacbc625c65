// Fits the written and spoken weights of the ranking to examples. docs/recall.md describes the method.
import { type Signal, WEIGHTS } from "../../src/recall/rank/weights.js";
import { type Bounds, dot, minimize, type Objective } from "../optimize.js";

export const SIGNALS = Object.keys(WEIGHTS) as Signal[];

/** One question and its candidates. */
export interface Example {
  /** For each of `SIGNALS` in turn, its value at each candidate. */
  signals: Float64Array[];
  /** From 0 for written messages to 1 for a transcript. */
  speech: number;
  /** Each candidate's share of the evidence. They add up to 1. */
  target: Float64Array;
}

export type Fitted = Record<Signal, [written: number, spoken: number]>;

/**
 * The L2 penalties: on a written weight, and on a spoken weight's distance from the written one.
 * So a signal that no transcript has, such as a date, counts in speech as it does in writing.
 */
const PENALTY = { written: 0.002, spoken: 0.001 };
/** A set counts as its number of questions to this power, so that one large set does not drown the other kinds of talk. */
const SET_SIZE_POWER = 0.25;
/** Whole sets have no dates, names or assistant. These signals have to work even if the data never exercises them. */
const BOUNDS: Partial<Record<Signal, Bounds>> = {
  period: { min: 2 },
  speaker: { min: 0.5 },
  machine: { max: -0.25 },
  echo: { max: -1 },
};
/** Labelled questions mostly repeat their answer's words, so they undervalue meaning for the queries that need it. */
const BOUNDS_WITH_MODEL: typeof BOUNDS = { ...BOUNDS, meaning: { min: 1.2 } };

/** The weights of least loss, to two decimals. `sets` holds the examples of each kind of conversation. */
export function fitWeights(sets: readonly Example[][], withModel: boolean): Fitted {
  const bounds = [...SIGNALS, ...SIGNALS].map((name) => (withModel ? BOUNDS_WITH_MODEL : BOUNDS)[name]);
  const point = minimize(objectiveOf(sets), new Float64Array(bounds.length), { bounds });
  const rounded = (i: number): number => Math.round((point[i] as number) * 100) / 100 || 0;
  return Object.fromEntries(SIGNALS.map((name, k) => [name, [rounded(k), rounded(SIGNALS.length + k)]])) as Fitted;
}

/** A point is the written weights, and then the spoken ones. */
function objectiveOf(sets: readonly Example[][]): Objective {
  const count = SIGNALS.length;
  const total = sets.reduce((sum, { length }) => sum + length ** SET_SIZE_POWER, 0);
  return (point) => {
    const [written, spoken] = [point.subarray(0, count), point.subarray(count)];
    const gradient = new Float64Array(point.length);
    const addSlopes = (k: number, ofWritten: number, ofSpoken: number): void => {
      gradient[k] = (gradient[k] as number) + ofWritten;
      gradient[count + k] = (gradient[count + k] as number) + ofSpoken;
    };
    let loss = 0;
    for (const examples of sets) {
      const share = examples.length ** (SET_SIZE_POWER - 1) / total;
      for (const example of examples) {
        const { speech } = example;
        const weights = written.map((weight, k) => weight + ((spoken[k] as number) - weight) * speech);
        const own = softmaxLoss(example, weights);
        loss += share * own.loss;
        for (const [k, slope] of own.slopes.entries())
          addSlopes(k, share * slope * (1 - speech), share * slope * speech);
      }
    }
    for (const [k, weight] of written.entries()) {
      const apart = (spoken[k] as number) - weight;
      loss += (PENALTY.written * weight ** 2 + PENALTY.spoken * apart ** 2) / 2;
      addSlopes(k, PENALTY.written * weight - PENALTY.spoken * apart, PENALTY.spoken * apart);
    }
    return { loss, gradient };
  };
}

/** The cross-entropy between where the evidence is and the softmax of the scores, and its slope along each weight. */
function softmaxLoss({ signals, target }: Example, weights: Float64Array): { loss: number; slopes: number[] } {
  const scores = new Float64Array(target.length);
  for (const [k, values] of signals.entries()) {
    const weight = weights[k] as number;
    for (let i = 0; i < scores.length; i++) scores[i] = (scores[i] as number) + weight * (values[i] as number);
  }
  const best = Math.max(...scores);
  const odds = scores.map((score) => Math.exp(score - best));
  const sum = odds.reduce((total, value) => total + value, 0);
  const errors = odds.map((value, i) => value / sum - (target[i] as number));
  return { loss: best + Math.log(sum) - dot(target, scores), slopes: signals.map((values) => dot(errors, values)) };
}
