import type { Curve } from "./settings.js";

const SOFT_FLOOR = 0.1;

/** Each starts at 1 and is at 0.5 after one half-life. They differ in their tails. */
export const CURVES: Record<string, Curve> = {
  exponential: (halfLives) => 2 ** -halfLives,
  /** Old memories fade ever more slowly, as people's do. */
  power: (halfLives) => (1 + 3 * halfLives) ** -0.5,
  linear: (halfLives) => Math.max(0, 1 - halfLives / 2),
  "soft-floor": (halfLives) => SOFT_FLOOR + (1 - SOFT_FLOOR) * ((0.5 - SOFT_FLOOR) / (1 - SOFT_FLOOR)) ** halfLives,
};

const FARTHEST_HALF_LIVES = 2 ** 32;

/** The half-lives after which a curve is below a strength, or Infinity. It bisects, so any falling function will do. */
export function halfLivesUntil(curve: Curve, strength: number): number {
  if (!(curve(FARTHEST_HALF_LIVES) < strength)) return Number.POSITIVE_INFINITY;
  let [above, below] = [0, FARTHEST_HALF_LIVES];
  for (let step = 0; step < 80; step++) {
    const middle = (above + below) / 2;
    if (curve(middle) < strength) below = middle;
    else above = middle;
  }
  return below;
}
