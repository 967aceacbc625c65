// Retrieval starts without reading any text: the indexes alone say where a query's words, times and meaning are.
import TinyQueue from "tinyqueue";
import type { Posting, Scope, StoreReader } from "../../storage/store.js";
import { speakerFacet } from "../../text/facets.js";
import { termsOf } from "../../text/terms.js";
import type { Neighbour } from "../vector-search.js";
import type { ChunkMatches } from "./chunk-matches.js";
import { facetsFor } from "./periods.js";
import type { ParsedQuery } from "./query.js";
import { Axis, type Place, type Point, relative, SparseVector } from "./sparse-vector.js";

export interface Matches {
  axis: Axis;
  /** The query's terms. Their weights add up to 1. */
  terms: { term: string; weight: number; vector: SparseVector }[];
  /** The weight of the terms that each passage holds. */
  words: SparseVector;
  /** The share of the query's subject that each passage holds, whoever said it. Rare words count most. */
  subject: SparseVector;
  /** From 0 for the furthest of the nearest passages to 1 for the nearest. */
  meaning: Map<Place, number>;
  /** Where to read, best first. Few of them are read, so they are put in order only as they are taken. */
  seeds: Iterator<Place>;
}

export interface Lookup {
  scope: Scope;
  /** How many passages there are in the scope. */
  size: number;
  /** How many of a term's passages are looked at. A term that has more says little, and the rarer ones decide where to read. */
  depth: number;
  neighbours: readonly Neighbour[];
  /** What was found outside the indexed passages. */
  inChunks: Pick<ChunkMatches, "postings" | "counts">;
}

/** What a word is worth if it names a speaker, or only frames the question. */
const NAME_SHARE = 0.1;
const FRAMING_SHARE = 0.25;
/** An assistant repeats the user's words at length, which would drown the user's own. */
const MACHINE_SHARE = 0.5;
/** Seeds are the places where reading starts. This orders them: a passage's own words count 1. */
const SEED = { around: 0.7, aroundHalf: 6, period: 0.6, meaning: 0.8 };
/** So many of the most exact matches are read first, since a crowd of vague ones could use up the tokens to read. */
const EXACT_SEEDS = 4;

export async function findMatches(store: StoreReader, query: ParsedQuery, lookup: Lookup): Promise<Matches> {
  const { scope, depth, inChunks } = lookup;
  const axis = new Axis();
  const placeOf = ({ conversationId, passage }: Posting): Place => axis.placeOf(conversationId, passage);
  const asked = query.terms.map(({ term }) => term);
  const names = query.terms.filter(({ mayBeName }) => mayBeName).map(({ term }) => term);
  const wanted = [...asked, ...facetsFor(query.periods)];
  const [indexed, speakers] = await Promise.all([
    store.postings(scope, wanted, depth),
    store.postings(scope, names.map(speakerFacet), 1),
  ]);
  const found = wanted.map((term, i) => {
    const [own = [], more] = [indexed[i], inChunks.postings.get(term)];
    return more ? [...new Map([...more, ...own].map((posting) => [placeOf(posting), posting])).values()] : own;
  });

  const ofTimes = new Set(query.periods.flatMap(({ text }) => termsOf(text)));
  const worths = query.terms.map(({ term, isFraming }, i) => {
    const postings = found[i] ?? [];
    const share = speakers[names.indexOf(term)]?.length ? NAME_SHARE : isFraming ? FRAMING_SHARE : 1;
    const worth = rarity(indexed[i] ?? [], inChunks.counts.get(term) ?? 0, lookup) * share;
    // A term that stands nowhere can't tell passages apart, but it does make each of them a less exact match.
    return { inWords: postings.length > 0 ? worth : 0, inSubject: ofTimes.has(term) ? 0 : worth };
  });
  const weights = sharesOf(worths.map(({ inWords }) => inWords));
  const subjectShares = sharesOf(worths.map(({ inSubject }) => inSubject));
  const machineShare = query.asksMachine ? 1 : MACHINE_SHARE;
  const terms = asked.map((term, i) => {
    const weight = weights[i] ?? 0;
    const points = (found[i] ?? []).map((posting) => ({
      place: placeOf(posting),
      value: posting.byMachine ? weight * machineShare : weight,
    }));
    return { term, weight, vector: SparseVector.through(points) };
  });
  const vectors = terms.map(({ vector }) => vector);
  const words = SparseVector.sum(vectors);
  const subject = words.refilled(vectors, (i) => subjectShares[i] ?? 0);

  const [nearest = 0, furthest = 0] = [lookup.neighbours[0]?.similarity, floorOf(lookup.neighbours)];
  const meaning = new Map(
    lookup.neighbours.map((near) => [
      placeOf(near),
      Math.max(0, near.similarity - furthest) / (nearest - furthest || 1),
    ]),
  );
  const seeds = seedsOf(words, meaning, found.slice(asked.length).flat().map(placeOf));
  return { axis, terms, words, subject, meaning, seeds: inTurn(mostExact(subject), seeds) };
}

function sharesOf(values: number[]): number[] {
  const sum = values.reduce((total, value) => total + value, 0) || 1;
  return values.map((value) => value / sum);
}

function mostExact({ places, values }: SparseVector): Place[] {
  const least = values.toSorted().at(-EXACT_SEEDS - 1) ?? 0;
  const exact: Place[] = [];
  for (let i = 0; i < places.length; i++) if ((values[i] as number) > least) exact.push(places[i] as Place);
  return exact;
}

/** BM25's inverse document frequency. A chunk that holds the term counts as one passage. */
function rarity(postings: readonly Posting[], chunks: number, { size, depth, scope }: Lookup): number {
  const seenShare = scope.conversationId === undefined ? 0.5 : 1 - (postings.at(-1)?.passage ?? 0) / size;
  const count = chunks + (postings.length < depth ? postings.length : depth / seenShare);
  return Math.log(1 + (Math.max(0, size - count) + 0.5) / (count + 0.5));
}

/** Models differ in how similar they find unrelated texts, so the furthest neighbour stands for "unrelated". */
function floorOf(neighbours: readonly Neighbour[]): number {
  return neighbours.length > 1 ? (neighbours.at(-1)?.similarity ?? 0) : 0;
}

function seedsOf(words: SparseVector, meaning: ReadonlyMap<Place, number>, inPeriod: Place[]): Point[] {
  const own = relative(words.values);
  const around = relative(words.squared().around(words.places, SEED.aroundHalf));
  const bonuses = new Map(inPeriod.map((place) => [place, SEED.period]));
  for (const [place, nearness] of meaning) bonuses.set(place, (bonuses.get(place) ?? 0) + SEED.meaning * nearness);
  const seeds: Point[] = [];
  words.places.forEach((place, i) => {
    const bonus = bonuses.size > 0 ? (bonuses.get(place) ?? 0) : 0;
    seeds.push({ place, value: (own[i] as number) + SEED.around * (around[i] as number) + bonus });
  });
  for (const [place, value] of bonuses) if (!words.has(place)) seeds.push({ place, value });
  return seeds;
}

function* inTurn(first: Place[], seeds: Point[]): Generator<Place> {
  yield* first;
  const queue = new TinyQueue(seeds, (a, b) => b.value - a.value || b.place - a.place);
  for (let seed = queue.pop(); seed; seed = queue.pop()) yield seed.place;
}
