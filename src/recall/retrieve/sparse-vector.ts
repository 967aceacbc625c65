// Scores for a few passages among many, and ways of spreading them: what is said near a match is likely to matter too.

/** A passage of any conversation as one number. Neighbours differ by 1, and conversations lie far apart. */
export type Place = number;

export interface Point {
  place: Place;
  value: number;
}

/** A match carries at most this many passages far. */
const REACH = 256;
const CONVERSATION_LENGTH = 2 ** 32;

/** Turns passages into places, and back. */
export class Axis {
  readonly #ids: string[] = [];
  readonly #starts = new Map<string, Place>();

  placeOf(conversationId: string, passage: number): Place {
    let start = this.#starts.get(conversationId);
    if (start === undefined) {
      start = (this.#ids.push(conversationId) - 1) * CONVERSATION_LENGTH;
      this.#starts.set(conversationId, start);
    }
    return start + passage;
  }

  passageAt(place: Place): { conversationId: string; passage: number } {
    return {
      conversationId: this.#ids[Math.floor(place / CONVERSATION_LENGTH)] ?? "",
      passage: place % CONVERSATION_LENGTH,
    };
  }
}

/** Values at some places. */
export class SparseVector {
  /** Rising. */
  readonly places: Float64Array;
  readonly values: Float64Array;

  constructor(places: Float64Array, values: Float64Array) {
    this.places = places;
    this.values = values;
  }

  static of(values: ReadonlyMap<Place, number>): SparseVector {
    const places = new Float64Array([...values.keys()]).sort();
    return new SparseVector(
      places,
      places.map((place) => values.get(place) ?? 0),
    );
  }

  /** No two points may share a place. */
  static through(points: readonly Point[]): SparseVector {
    const rising = points.toSorted((a, b) => a.place - b.place);
    return new SparseVector(
      new Float64Array(rising.map(({ place }) => place)),
      new Float64Array(rising.map(({ value }) => value)),
    );
  }

  /** The sum of some vectors. Their places are merged as numbers, since a Map of thousands of them is slow. */
  static sum(vectors: readonly SparseVector[]): SparseVector {
    const all = new Float64Array(vectors.reduce((count, { places }) => count + places.length, 0));
    let filled = 0;
    for (const { places } of vectors) {
      all.set(places, filled);
      filled += places.length;
    }
    let count = 0;
    for (const place of all.sort()) if (count === 0 || place !== all[count - 1]) all[count++] = place;
    return new SparseVector(all.subarray(0, count), new Float64Array(count)).refilled(
      vectors,
      (i, at) => vectors[i]?.values[at] ?? 0,
    );
  }

  /** The same places, each with the sum of what its points in some vectors are worth. All of those must lie on this one. */
  refilled(vectors: readonly SparseVector[], worth: (vector: number, point: number) => number): SparseVector {
    const values = new Float64Array(this.places.length);
    for (const [i, { places }] of vectors.entries()) {
      for (let point = 0, at = 0; point < places.length; point++) {
        while ((this.places[at] as Place) < (places[point] as Place)) at++;
        values[at] = (values[at] as number) + worth(i, point);
      }
    }
    return new SparseVector(this.places, values);
  }

  get(place: Place): number | undefined {
    let [low, high] = [0, this.places.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if ((this.places[middle] as Place) < place) low = middle + 1;
      else high = middle;
    }
    return this.places[low] === place ? this.values[low] : undefined;
  }

  has(place: Place): boolean {
    return this.get(place) !== undefined;
  }

  squared(): SparseVector {
    return new SparseVector(
      this.places,
      this.values.map((value) => value * value),
    );
  }

  /** For each of some rising places, the sum of the values up to it, each halved for every `half` passages between. */
  before(at: ArrayLike<Place>, half: number): Float64Array {
    return this.#sweep(at, half, 1, false);
  }

  /** The same, from both sides. */
  around(at: ArrayLike<Place>, half: number): Float64Array {
    const after = this.#sweep(at, half, -1, false);
    return this.before(at, half).map((sum, i) => sum + (after[i] as number));
  }

  /** The same, but only the value that counts most. */
  nearest(at: ArrayLike<Place>, half: number): Float64Array {
    const after = this.#sweep(at, half, -1, true);
    return this.#sweep(at, half, 1, true).map((best, i) => Math.max(best, after[i] as number));
  }

  #sweep(at: ArrayLike<Place>, half: number, step: 1 | -1, bestOnly: boolean): Float64Array {
    const { places, values } = this;
    const shares = sharesFor(half);
    const result = new Float64Array(at.length);
    let [next, carried, last] = [step > 0 ? 0 : places.length - 1, 0, -step * Infinity];
    for (let i = step > 0 ? 0 : at.length - 1; i >= 0 && i < at.length; i += step) {
      const here = at[i] as number;
      for (; next >= 0 && next < places.length && (here - (places[next] as number)) * step >= 0; next += step) {
        const place = places[next] as number;
        carried *= shares[Math.min(REACH, (place - last) * step)] as number;
        carried = bestOnly ? Math.max(carried, values[next] as number) : carried + (values[next] as number);
        last = place;
      }
      result[i] = carried * (shares[Math.min(REACH, (here - last) * step)] as number);
    }
    return result;
  }
}

const tables = new Map<number, Float64Array>();

function sharesFor(half: number): Float64Array {
  const table =
    tables.get(half) ?? Float64Array.from({ length: REACH + 1 }, (_, gap) => (gap < REACH ? 2 ** (-gap / half) : 0));
  tables.set(half, table);
  return table;
}

/** Scales values so that the largest is 1. */
export function relative(values: Float64Array): Float64Array {
  let largest = 0;
  for (const value of values) if (value > largest) largest = value;
  return largest > 0 ? values.map((value) => value / largest) : values;
}
