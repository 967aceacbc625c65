// L-BFGS with bounds, for the smooth convex losses of the trainers. It uses no randomness.

export type Objective = (point: Float64Array) => { loss: number; gradient: Float64Array };

export interface Bounds {
  min?: number;
  max?: number;
}

export interface MinimizeOptions {
  /** For each coordinate in turn. */
  bounds?: readonly (Bounds | undefined)[];
  /** It stops once no coordinate that is free to move has a steeper slope. */
  tolerance?: number;
  maxIterations?: number;
}

/** A step, and how the gradient changed over it. */
interface Correction {
  step: Float64Array;
  change: Float64Array;
}

/** How many corrections stand in for the Hessian. */
const HISTORY = 30;
/** Armijo's rule: a step has to gain this share of what its slope promises. */
const SUFFICIENT_DECREASE = 1e-4;
/** If a step so short gains nothing, what is left is rounding error. */
const SHORTEST_STEP = 1e-10;

/** The point of least loss. Throws if it is not reached, so that half-fitted weights are never taken for fitted ones. */
export function minimize(objective: Objective, start: ArrayLike<number>, options: MinimizeOptions = {}): Float64Array {
  const { bounds = [], tolerance = 1e-6, maxIterations = 2000 } = options;
  const evaluate = (unbounded: Float64Array) => {
    const point = unbounded.map((value, i) => clamp(value, bounds[i]));
    return { point, ...objective(point) };
  };
  let here = evaluate(Float64Array.from(start));
  if (![here.loss, ...here.gradient].every(Number.isFinite)) throw new Error("The loss or its gradient is not finite.");
  let history: Correction[] = [];

  for (let iteration = 0; iteration < maxIterations; iteration++) {
    const { point, loss, gradient } = here;
    const isHeld = (i: number): boolean => point[i] === ((gradient[i] as number) > 0 ? bounds[i]?.min : bounds[i]?.max);
    const free = (vector: Float64Array): Float64Array => vector.map((value, i) => (isHeld(i) ? 0 : value));
    if (free(gradient).every((slope) => Math.abs(slope) <= tolerance)) return point;

    const corrections = history
      .map(({ step, change }) => ({ step: free(step), change: free(change) }))
      .filter(({ step, change }) => dot(step, change) > 0);
    const uphill = timesInverseHessian(free(gradient), corrections);
    let next: typeof here | undefined;
    for (let length = 1; !next && length > SHORTEST_STEP; length /= 2) {
      const tried = evaluate(plus(point, -length, uphill));
      const promised = Math.min(0, dot(gradient, plus(tried.point, -1, point)));
      if (tried.loss < loss + SUFFICIENT_DECREASE * promised) next = tried;
    }
    if (next) {
      const correction = { step: plus(next.point, -1, point), change: plus(next.gradient, -1, gradient) };
      history = [...history, correction].slice(-HISTORY);
      here = next;
    } else if (history.length > 0) history = [];
    else return point;
  }
  throw new Error(`The loss was still falling after ${maxIterations} iterations.`);
}

/** The two-loop recursion. */
function timesInverseHessian(gradient: Float64Array, corrections: readonly Correction[]): Float64Array {
  let result = gradient;
  const shares: number[] = [];
  for (const { step, change } of corrections.toReversed()) {
    const share = dot(step, result) / dot(step, change);
    shares.push(share);
    result = plus(result, -share, change);
  }
  const last = corrections.at(-1);
  const scale = last ? dot(last.step, last.change) / dot(last.change, last.change) : 1;
  result = result.map((value) => value * scale);
  for (const { step, change } of corrections) {
    result = plus(result, (shares.pop() as number) - dot(change, result) / dot(step, change), step);
  }
  return result;
}

function clamp(value: number, { min = -Infinity, max = Infinity }: Bounds = {}): number {
  return Math.min(max, Math.max(min, value));
}

export function dot(a: Float64Array, b: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += (a[i] as number) * (b[i] as number);
  return sum;
}

/** a + factor × b */
function plus(a: Float64Array, factor: number, b: Float64Array): Float64Array {
  return a.map((value, i) => value + factor * (b[i] as number));
}
