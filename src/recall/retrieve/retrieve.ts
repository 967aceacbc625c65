// The first step of recall: find the passages that may bear on a query, and read them.
import { clocksOf } from "../../decay/clocks.js";
import type { Node } from "../../models/records.js";
import type { Rules } from "../../models/settings.js";
import { isByMachine } from "../../models/transcript.js";
import type { Scope, StoreReader } from "../../storage/store.js";
import { type Candidate, readAround } from "./candidates.js";
import { type ChunkLookup, ChunkMatches } from "./chunk-matches.js";
import type { Filter } from "./filter.js";
import { findMatches, type Matches } from "./matches.js";
import type { PreparedQuery } from "./prepare.js";

/** Where to look. The scope may be one conversation, or any number. */
export interface Source extends Pick<ChunkLookup, "archive" | "isSearch"> {
  store: StoreReader;
  scope: Scope;
  filter: Filter;
  rules: Rules;
  now: number;
  /** How many tokens of text to read. */
  tokensToRead: number;
}

/** All that ranking needs, so that it reads nothing itself. */
export interface Retrieved extends PreparedQuery {
  matches: Matches;
  /** In the order of their places. */
  candidates: Candidate[];
  /** The places that stand for a matching tag or title. */
  labels: Map<number, "tag" | "title">;
  rules: Rules;
  clockAt(holder: Node): number;
}

/** How many of a term's passages are looked at. A filter may reject most of them, so with one it is more. */
const DEPTH = { open: 1000, filtered: 50_000 };
/** For a guess at the number of passages in a whole store. */
const TOKENS_PER_PASSAGE = 40;
const PASSAGES_PER_CHUNK = 10;
/** Prose bears on a query up to so many passages after one that has this share of the best match. */
const PROSE = { share: 0.45, passages: 1 };

export async function retrieve({ query, neighbours }: PreparedQuery, source: Source): Promise<Retrieved> {
  const { store, scope, filter, rules, now } = source;
  const size =
    scope.conversationId === undefined
      ? (await store.liveTokens()) / TOKENS_PER_PASSAGE
      : ((await store.conversation(scope.conversationId))?.nextPassage ?? 0);
  const depth = filter.isOpen ? DEPTH.open : DEPTH.filtered;
  const inChunks = await new ChunkMatches(query, source).find(depth);
  // Live tokens leave the archive out.
  const unseen =
    scope.conversationId === undefined && inChunks.unpacked.size > 0 ? inChunks.rows * PASSAGES_PER_CHUNK : 0;
  const matches = await findMatches(store, query, { scope, size: size + unseen, depth, neighbours, inChunks });
  const read = await readAround(store, matches, filter, source.tokensToRead, inChunks);
  const labels = new Map(
    inChunks.labelled.map(({ conversationId, passage, label }) => [
      matches.axis.placeOf(conversationId, passage),
      label,
    ]),
  );
  const candidates = query.asksMachine ? read : withoutIdleProse(read, matches);
  const clockAt = await clocksOf(
    store,
    candidates.map(({ holder }) => holder),
    rules,
    now,
  );
  return { query, neighbours, matches, candidates, labels, rules, clockAt };
}

/** An assistant's prose is most of the text and seldom the answer, so it is weighed only where it bears on the query. */
function withoutIdleProse(candidates: Candidate[], { words, meaning }: Matches): Candidate[] {
  const wordsAt = (place: number): number => words.get(place) ?? 0;
  const least = PROSE.share * candidates.reduce((most, { place }) => Math.max(most, wordsAt(place)), 0);
  let nearUntil = Number.NEGATIVE_INFINITY;
  return candidates.filter(({ place, excerpts }) => {
    if (wordsAt(place) >= least || meaning.has(place)) nearUntil = place + PROSE.passages;
    return place <= nearUntil || !isByMachine(excerpts[0]);
  });
}
