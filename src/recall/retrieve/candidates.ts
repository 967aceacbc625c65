// Reads the text around the best seeds: a chunk's passages while it is live, and after that what a summary quotes.
import { documentsIn } from "../../models/documents.js";
import type { Line, Node, Use } from "../../models/records.js";
import { byPassage, excerptsOf, type Passage, passagesIn, textIn } from "../../models/transcript.js";
import { holdsPassage, isLive } from "../../models/tree.js";
import type { StoreReader } from "../../storage/store.js";
import type { ChunkMatches } from "./chunk-matches.js";
import type { Filter } from "./filter.js";
import type { Matches } from "./matches.js";
import type { Place } from "./sparse-vector.js";

/** A passage that was read for a query. */
export interface Candidate {
  place: Place;
  excerpts: Passage;
  /** The live memory that holds the words or, if they are archived, the nearest one above them. */
  holder: Node;
  /** The chunk that they were first in. */
  sourceId: string;
  use?: Use;
  /** The words were read in the archive. */
  isArchived?: boolean;
}

/** A run of passages, and the memory to read it from. */
interface Stretch {
  span: Node;
  holder: Node;
}

const SEEDS_PER_ROUND = 8;
/** An answer tends to follow the words of its question, which may end a chunk. */
const BESIDE = [-1, 0, 2];
/** Reading a pruned stretch costs this many tokens at least, however little is left of it. */
const LEAST_COST = 100;

/** Reads until it has about `tokens` tokens that pass the filter. The result is in the order of places. */
export async function readAround(
  store: StoreReader,
  matches: Matches,
  filter: Filter,
  tokens: number,
  inChunks: ChunkMatches,
): Promise<Candidate[]> {
  const { axis, seeds } = matches;
  const candidates = new Map<Place, Candidate>();
  const seen = new Set<Place>();
  const mark = ({ conversationId, firstPassage, lastPassage }: Node): void => {
    const start = axis.placeOf(conversationId, 0);
    for (let passage = firstPassage; passage <= lastPassage; passage++) seen.add(start + passage);
  };
  for (let [next, left] = [seeds.next(), tokens]; !next.done && left > 0; ) {
    const wanted = new Map<string, number[]>();
    for (let count = 0; !next.done && count < SEEDS_PER_ROUND; next = seeds.next()) {
      const seed = next.value;
      const { conversationId, passage } = axis.passageAt(seed);
      const unseen = BESIDE.filter((step) => passage + step >= 0 && !seen.has(seed + step));
      if (unseen.length === 0) continue;
      wanted.set(conversationId, [...(wanted.get(conversationId) ?? []), ...unseen.map((step) => passage + step)]);
      count++;
    }
    const chunks = (await Promise.all([...wanted].map(([id, passages]) => store.chunksAt(id, passages)))).flat();
    chunks.forEach(mark);
    const allowed = chunks.filter((chunk) => filter.mayPass(chunk));
    const stretches = await stretchesOf(store, allowed, filter.level);
    const bodies = await store.bodies([...new Set(stretches.map(({ holder }) => holder.id))]);
    for (const { span, holder } of stretches) {
      const { pieces, lines = [], uses } = bodies.get(holder.id) ?? {};
      const held = pieces ? passagesIn({ pieces }) : lines.filter((line) => holdsPassage(span, line.passage));
      const passing = held.filter((excerpt) => filter.passes(excerpt, span));
      for (const excerpts of byPassage(passing)) {
        const { passage, sourceId = holder.id } = excerpts[0] as Partial<Line> & Passage[0];
        const place = axis.placeOf(holder.conversationId, passage);
        if (!candidates.has(place)) candidates.set(place, { place, excerpts, holder, sourceId, use: uses?.[passage] });
      }
      if (passing.length > 0) left -= pieces ? (holder.tokens * passing.length) / held.length : LEAST_COST;
    }
    const unpacked = await inChunks.bodiesOf(allowed);
    for (const chunk of allowed.filter(({ id }) => unpacked.has(id))) {
      const holder = holderOf(chunk, stretches);
      const passing = passagesIn(unpacked.get(chunk.id) ?? {}).filter((excerpt) => filter.passes(excerpt, chunk));
      if (!holder || holder.id === chunk.id || passing.length === 0) continue;
      for (const excerpt of passing) {
        const place = axis.placeOf(chunk.conversationId, excerpt.passage);
        const quoted = candidates.get(place);
        if (quoted && !inChunks.isBetter(excerpt.text, textIn(quoted.excerpts))) continue;
        candidates.set(place, {
          place,
          excerpts: [excerpt],
          holder,
          sourceId: chunk.id,
          use: quoted?.use,
          isArchived: true,
        });
      }
      left -= chunk.tokens;
    }
  }
  for (const { chunk, excerpt } of inChunks.documents) {
    const call = candidates.get(axis.placeOf(chunk.conversationId, excerpt.passage));
    if (call) candidates.set(call.place, { ...call, excerpts: [excerpt], isArchived: !isLive(chunk) });
  }
  return [...candidates.values()].sort((a, b) => a.place - b.place);
}

function holderOf({ conversationId, firstPassage }: Node, stretches: Stretch[]): Node | undefined {
  return stretches.find(({ span }) => span.conversationId === conversationId && holdsPassage(span, firstPassage))
    ?.holder;
}

/** Climbs from each chunk to the nearest live memory or, if a level is given, to the live memory of that level. */
async function stretchesOf(store: StoreReader, chunks: Node[], level?: number): Promise<Stretch[]> {
  const found = new Map<string, Stretch>();
  for (let climbing = chunks.map((chunk) => ({ span: chunk, holder: chunk })); climbing.length > 0; ) {
    const below: Stretch[] = [];
    for (const stretch of climbing) {
      const { holder, span } = stretch;
      if (isLive(holder) && holder.level === (level ?? holder.level)) found.set(span.id, stretch);
      else if (holder.childId !== null && holder.level < (level ?? Infinity)) below.push(stretch);
    }
    if (below.length === 0) break;
    const ids = [...new Set(below.map(({ holder }) => holder.childId ?? ""))];
    const children = new Map((await store.nodes({ ids })).map((node) => [node.id, node]));
    climbing = below.flatMap(({ holder }) => {
      const child = children.get(holder.childId ?? "");
      return child ? [{ span: holder, holder: child }] : [];
    });
  }
  return [...found.values()];
}

/** The archived chunks that these passages come from. */
export async function restorableAmong(store: StoreReader, passages: readonly Candidate[]): Promise<string[]> {
  const ids = [...new Set(passages.filter(({ holder }) => holder.level > 0).map(({ sourceId }) => sourceId))];
  const sources = ids.length > 0 ? await store.nodes({ ids }) : [];
  return ids.filter((id) => sources.some((source) => source.id === id && source.state === "archived"));
}

/** Those whose words are still stored. A search reads no one version, so some may have been forgotten since. */
export async function stillStored<Item extends Candidate>(store: StoreReader, candidates: Item[]): Promise<Item[]> {
  const keeperOf = ({ holder, sourceId, isArchived }: Candidate): string => (isArchived ? sourceId : holder.id);
  const bodies = await store.bodies([...new Set(candidates.map(keeperOf))]);
  return candidates.filter((candidate) => {
    const body = bodies.get(keeperOf(candidate)) ?? {};
    const isOwn = ({ position }: { position: number }): boolean => position === candidate.excerpts[0].position;
    const held = [...excerptsOf(body).filter(isOwn), ...documentsIn(body.pieces?.filter(isOwn))];
    return candidate.excerpts.every(({ text }) => held.some((one) => one.text.includes(text)));
  });
}

export function conversationsOf(found: readonly Candidate[]): Set<string> {
  return new Set(found.map(({ holder }) => holder.conversationId));
}
