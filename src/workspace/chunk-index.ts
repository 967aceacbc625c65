// Some words stand in no indexed passage: archived text, documents in tool calls, notes' tags and titles. The index
// only says which chunk has them, which takes a fraction of the room. A query reads that chunk to find the place.
import { documentsIn } from "../models/documents.js";
import { isNotebookId } from "../models/note.js";
import { pacer } from "../models/pace.js";
import type { Body, ConversationRecord, Node } from "../models/records.js";
import { passagesIn } from "../models/transcript.js";
import { chunkRow, FIRST_CHUNK_ROW, TITLE_ROW } from "../storage/chunk-rows.js";
import type { IndexEntries, IndexEntry } from "../storage/store.js";
import { type ChunkField, chunkFacet, datesOf } from "../text/facets.js";
import { indexTermsOf } from "../text/terms.js";
import type { Draft } from "./draft.js";

/** PostgreSQL takes a megabyte of terms in a row, with a few bytes for each. That is some 60,000 different words. */
const ROW = { bytes: 950_000, bytesPerTerm: 4 };

/** The rows to replace for what a draft has changed. They rise, since SQLite writes its buffer out at each step back. */
export async function chunkRowChanges(draft: Draft): Promise<IndexEntries[]> {
  const { conversation, original, isNew } = draft;
  // Conversations from before these rows get them when their summaries are brought up to date.
  if (original.summaryFormat < conversation.summaryFormat)
    return [{ firstPassage: FIRST_CHUNK_ROW, lastPassage: TITLE_ROW, entries: await allChunkRows(draft) }];
  const { reworded, removed } = draft.reindexed;
  const rows = [
    ...removed.filter(isChunk).map((chunk) => entry(chunkRow(chunk), [])),
    ...(await rowsOf(draft, reworded.filter(isChunk))),
    ...(isNew || original.title !== conversation.title ? [titleRow(conversation)] : []),
  ];
  return rows
    .filter(({ terms }) => terms.length > 0 || !isNew)
    .sort((a, b) => a.passage - b.passage)
    .map((row) => ({ firstPassage: row.passage, lastPassage: row.passage, entries: [row] }));
}

export async function allChunkRows(draft: Draft): Promise<IndexEntry[]> {
  const rows = [...(await rowsOf(draft, await draft.find({ level: 0 }, isChunk))), titleRow(draft.conversation)];
  return rows.filter(({ terms }) => terms.length > 0);
}

/** The terms that a chunk's row has while its text is in the archive. */
export function archivedTerms(body: Body): string[] {
  return marked(
    "archive",
    passagesIn(body).flatMap(({ text, time }) => [...indexTermsOf(text), ...datesOf(time)]),
  );
}

async function rowsOf(draft: Draft, chunks: Node[]): Promise<IndexEntry[]> {
  await draft.load(chunks);
  const pace = pacer();
  const rows: IndexEntry[] = [];
  for (const chunk of chunks) {
    rows.push(entry(chunkRow(chunk), termsOfChunk(chunk, await draft.body(chunk))));
    await pace();
  }
  return rows;
}

function termsOfChunk({ kind, tags, state }: Node, body: Body): string[] {
  if (!body.pieces?.length) return [];
  const documents = documentsIn(body.pieces).flatMap(({ text }) => indexTermsOf(text));
  return withinRow([
    ...(kind === null ? [] : marked("label", tags.flatMap(indexTermsOf))),
    ...(state === "archived" ? archivedTerms(body) : []),
    ...marked("document", documents),
  ]);
}

/** Every notebook has the same title, which says nothing about it. */
function titleRow({ id, title }: ConversationRecord): IndexEntry {
  return entry(TITLE_ROW, title === null || isNotebookId(id) ? [] : marked("label", indexTermsOf(title)));
}

function marked(field: ChunkField, terms: string[]): string[] {
  return Array.from(new Set(terms), (term) => chunkFacet(field, term));
}

function withinRow(terms: string[]): string[] {
  let bytes = 0;
  return terms.filter((term) => {
    bytes += Buffer.byteLength(term) + ROW.bytesPerTerm;
    return bytes <= ROW.bytes;
  });
}

function entry(passage: number, terms: string[]): IndexEntry {
  return { passage, terms, text: "" };
}

function isChunk({ level }: Node): boolean {
  return level === 0;
}
