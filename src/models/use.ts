// Use is counted for each passage, so that the few sentences that mattered can outlive the chunk around them.
import type { Use } from "./records.js";
import { DAY } from "./time.js";

const USE_HALF_LIFE = 90 * DAY;
/** Below this a passage counts as unused again: a year after it was the best answer to one question. */
const FAINTEST_USE = 0.06;

/** How much a passage's use still counts: 0 once it has faded. */
export function useNow(use: Use | undefined, now: number): number {
  return use && now < fadesAt(use) ? use.weight * 2 ** (-Math.max(0, now - use.at) / USE_HALF_LIFE) : 0;
}

/** What is left of the penalty for being marked unhelpful, which is stored as a negative use. */
export function penaltyNow(use: Use | undefined, now: number): number {
  return useNow(use && { ...use, weight: -use.weight }, now);
}

export function fadesAt(use: Use): number {
  return Math.ceil(use.at + USE_HALF_LIFE * Math.log2(Math.max(use.weight / FAINTEST_USE, Number.MIN_VALUE)));
}
