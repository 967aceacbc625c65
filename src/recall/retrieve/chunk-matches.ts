// What the index knows only by the chunk: see workspace/chunk-index.ts. The chunks that match best are opened, and
// their passages then join those that the index found itself.
import { documentsOf } from "../../models/documents.js";
import type { Body, Excerpt, Node, Piece } from "../../models/records.js";
import { isByMachine, passagesIn, passagesOf } from "../../models/transcript.js";
import { inTreeOrder } from "../../models/tree.js";
import { FIRST_CHUNK_ROW, TITLE_ROW } from "../../storage/chunk-rows.js";
import type { Posting, Scope, StoreReader } from "../../storage/store.js";
import { type ChunkField, chunkFacet, datesOf } from "../../text/facets.js";
import { passageCuts } from "../../text/sentences.js";
import { indexTermsOf } from "../../text/terms.js";
import type { Filter } from "./filter.js";
import { facetsFor } from "./periods.js";
import type { ParsedQuery } from "./query.js";

export interface ChunkLookup {
  store: StoreReader;
  scope: Scope;
  filter: Filter;
  /** How many tokens of text to read. */
  tokensToRead: number;
  /** Also look in pruned text. */
  archive?: boolean;
  /** A search also looks in documents, tags and titles, which a context has no way to show. */
  isSearch?: boolean;
}

/** A row of the index, and the terms that it was found by. */
interface Row extends Posting {
  terms: Record<ChunkField, string[]>;
  score: number;
}

const CHUNKS_PER_ROUND = 16;
/** A chunk costs this share of its tokens at least, so that a filter can't have the whole archive unpacked. */
const LEAST_SHARE = 0.25;
const MOST_TITLES = 20;
const FRAMING_SHARE = 0.25;

export class ChunkMatches {
  /** By term, the passages that were found to hold it. */
  readonly postings: Map<string, Posting[]> = new Map();
  /** By term, how many rows have it, opened or not. */
  readonly counts: Map<string, number> = new Map();
  /** How many rows have any of the terms. */
  rows = 0;
  /** The bodies of the archived chunks that were opened, by id. */
  readonly unpacked: Map<string, Body> = new Map();
  /** The part of a document that matches best, at the passage that stands for its call. */
  readonly documents: { chunk: Node; excerpt: Excerpt }[] = [];
  /** The passages that stand for a note with a matching tag, or for a conversation with a matching title. */
  readonly labelled: (Posting & { label: "tag" | "title" })[] = [];
  readonly usesArchive: boolean;
  readonly #weights = new Map<string, number>();

  constructor(
    private readonly query: ParsedQuery,
    private readonly lookup: ChunkLookup,
  ) {
    // A level asks for what live memories hold.
    this.usesArchive = lookup.archive === true && lookup.filter.level === undefined;
  }

  async find(depth: number): Promise<this> {
    const rows = await this.#rows(depth);
    const labelled = rows.filter(({ terms }) => terms.label.length > 0);
    for (const { conversationId, passage, terms } of labelled.filter(({ passage }) => passage !== TITLE_ROW))
      this.#label({ conversationId, passage: passage - FIRST_CHUNK_ROW, byMachine: false }, "tag", terms.label);
    if (this.lookup.scope.conversationId === undefined) {
      const titles = labelled.filter(({ passage }) => passage === TITLE_ROW).slice(0, MOST_TITLES);
      for (const title of titles) await this.#addTitle(title);
    }
    await this.#open(rows.filter(({ terms }) => terms.archive.length + terms.document.length > 0));
    return this;
  }

  /** The text of these archived chunks. A search keeps to those that matched; a context also reads around them. */
  async bodiesOf(chunks: Node[]): Promise<Map<string, Body>> {
    if (!this.usesArchive || this.lookup.isSearch) return this.unpacked;
    const ids = chunks.filter(({ id, state }) => state === "archived" && !this.unpacked.has(id)).map(({ id }) => id);
    if (ids.length > 0) for (const [id, body] of await this.lookup.store.bodies(ids)) this.unpacked.set(id, body);
    return this.unpacked;
  }

  /** Whether an archived passage is better than what a summary quotes of it. For a search, it has to match better. */
  isBetter(whole: string, quoted: string): boolean {
    if (!this.lookup.isSearch) return quoted.length < whole.trim().length;
    return this.#weightOf(whole) > this.#weightOf(quoted);
  }

  /** Best first. Rare terms count most, and all the days of a period count as one term. */
  async #rows(depth: number): Promise<Row[]> {
    const { store, scope, filter, isSearch } = this.lookup;
    const [words, dates] = [this.query.terms.map(({ term }) => term), facetsFor(this.query.periods)];
    const under = (field: ChunkField, terms: string[]) => terms.map((term) => ({ field, term }));
    const asked = [
      ...(this.usesArchive ? under("archive", [...words, ...dates]) : []),
      ...(isSearch && !filter.level ? [...under("document", words), ...under("label", words)] : []),
    ];
    if (asked.length === 0) return [];
    const facets = asked.map(({ field, term }) => chunkFacet(field, term));
    const found = await store.postings(scope, facets, depth);
    const rows = new Map<string, Row>();
    for (const [i, { field, term }] of asked.entries()) {
      for (const posting of found[i] ?? []) {
        const key = `${posting.passage} ${posting.conversationId}`;
        const row = rows.get(key) ?? { ...posting, terms: { archive: [], document: [], label: [] }, score: 0 };
        row.terms[field].push(term);
        rows.set(key, row);
      }
      this.counts.set(term, (this.counts.get(term) ?? 0) + (found[i]?.length ?? 0));
    }
    this.rows = rows.size;

    const rarity = (count = 0): number => Math.log(1 + (Math.max(0, rows.size - count) + 1) / (count + 0.5));
    for (const { term, isFraming } of this.query.terms)
      this.#weights.set(term, rarity(this.counts.get(term)) * (isFraming ? FRAMING_SHARE : 1));
    const ofPeriod = rarity(dates.reduce((sum, date) => sum + (this.counts.get(date) ?? 0), 0));
    for (const row of rows.values()) {
      const terms = Object.values(row.terms).flat();
      row.score = this.#sum(terms) + (terms.some((term) => dates.includes(term)) ? ofPeriod : 0);
    }
    return [...rows.values()].sort((a, b) => b.score - a.score);
  }

  async #open(rows: Row[]): Promise<void> {
    const { store, filter, tokensToRead } = this.lookup;
    const asked = new Set([...this.#weights.keys(), ...facetsFor(this.query.periods)]);
    for (let [at, left] = [0, tokensToRead]; at < rows.length && left > 0; at += CHUNKS_PER_ROUND) {
      const chunks = (await chunksOf(store, rows.slice(at, at + CHUNKS_PER_ROUND))).filter(
        (chunk) => filter.mayPass(chunk) && (chunk.state === "live" || this.usesArchive),
      );
      const bodies = await store.bodies(chunks.map(({ id }) => id));
      for (const chunk of chunks) {
        const body = bodies.get(chunk.id) ?? {};
        const passages = passagesIn(body);
        const passing = passages.filter((excerpt) => filter.passes(excerpt, chunk));
        left -= chunk.tokens * Math.max(LEAST_SHARE, passing.length / (passages.length || 1));
        if (this.lookup.isSearch) for (const piece of body.pieces ?? []) this.#addDocument(chunk, piece);
        if (chunk.state !== "archived") continue;
        this.unpacked.set(chunk.id, body);
        for (const excerpt of passing) {
          const terms = [...indexTermsOf(excerpt.text), ...datesOf(excerpt.time)].filter((term) => asked.has(term));
          this.#add(postingOf(chunk, excerpt), terms);
        }
      }
    }
  }

  /** A call is at the end of its message. Its document stands in for that passage only where it matches better. */
  #addDocument(chunk: Node, piece: Piece): void {
    const documents = documentsOf(piece);
    const own = documents.length > 0 ? passagesOf(piece) : [];
    const call = own.at(-1);
    if (!call) return;
    let best = { text: "", weight: Math.max(...own.map(({ text }) => this.#weightOf(text))) };
    for (const document of documents) {
      const cuts = passageCuts(document.text);
      for (const [i, start] of [0, ...cuts].entries()) {
        const text = document.text.slice(start, cuts[i]);
        const weight = this.#weightOf(text);
        if (weight > best.weight) best = { text, weight };
      }
    }
    if (best.text === "") return;
    this.documents.push({ chunk, excerpt: { ...call, text: best.text } });
    this.#add(
      postingOf(chunk, call),
      indexTermsOf(best.text).filter((term) => this.#weights.has(term)),
    );
  }

  /** A conversation is shown by the first words of its top, which are live whatever was pruned. */
  async #addTitle({ conversationId, terms }: Row): Promise<void> {
    const { store, filter } = this.lookup;
    for (const node of (await store.nodes({ conversationId, top: true })).sort(inTreeOrder)) {
      const held = passagesIn((await store.bodies([node.id])).get(node.id) ?? {});
      const first = held.find((excerpt) => excerpt.role !== "system" && filter.passes(excerpt, node));
      if (first) return this.#label(postingOf(node, first), "title", terms.label);
    }
  }

  #label(posting: Posting, label: "tag" | "title", terms: string[]): void {
    this.labelled.push({ ...posting, label });
    this.#add(posting, terms);
  }

  #add(posting: Posting, terms: string[]): void {
    for (const term of new Set(terms)) {
      if (!this.postings.has(term)) this.postings.set(term, []);
      this.postings.get(term)?.push(posting);
    }
  }

  #weightOf(text: string): number {
    return this.#sum(indexTermsOf(text));
  }

  /** In the order of the query, so that the same terms always give the very same sum. */
  #sum(terms: string[]): number {
    let sum = 0;
    for (const [term, weight] of this.#weights) if (terms.includes(term)) sum += weight;
    return sum;
  }
}

async function chunksOf(store: StoreReader, rows: Row[]): Promise<Node[]> {
  const wanted = new Map<string, number[]>();
  for (const { conversationId, passage } of rows)
    wanted.set(conversationId, [...(wanted.get(conversationId) ?? []), passage - FIRST_CHUNK_ROW]);
  return (await Promise.all([...wanted].map(([id, passages]) => store.chunksAt(id, passages)))).flat();
}

function postingOf({ conversationId }: Node, excerpt: Excerpt): Posting {
  return { conversationId, passage: excerpt.passage, byMachine: isByMachine(excerpt) };
}
