// A new note refers to a few earlier ones. Every look-up has a limit, so the cost does not grow with the notebook.

import { factKeyStart, normalized, statusOf } from "../../models/note-keys.js";
import type { Node, Piece } from "../../models/records.js";
import { holdsPassage } from "../../models/tree.js";
import type { Near } from "../../storage/store.js";
import { featuresOf } from "../../text/features.js";
import { termsOf } from "../../text/terms.js";
import type { Draft } from "../../workspace/draft.js";
import { addLink } from "../../workspace/links.js";
import { pieceOf } from "../reading.js";

/** A term in more passages than this is a theme of the notebook, and points to no one note. */
const MOST_MENTIONS = 6;
const MOST_TERMS = 32;
/** So many of the notes that share the most rare terms are read. */
const MOST_CANDIDATES = 8;
const MOST_LINKS = { subject: 2, term: 3, similar: 2 };
/** One rare name or id makes a link. Plain words meet by chance, so it takes two. */
const EVIDENCE = { name: 2, word: 1, needed: 2 };
/** Small models put texts on one topic above this cosine, and unrelated ones well below it. */
const LEAST_SIMILARITY = 0.6;

/** The notes of a batch are not in the index yet: the newest of them for each term. */
const unindexed = new WeakMap<Draft, Map<string, Node[]>>();

/** Links a note that was just added, by its subject and its rare terms. */
export async function linkNote(draft: Draft, node: Node): Promise<void> {
  const piece = await pieceOf(draft, node);
  if (!piece || node.kind === "digest") return;
  const holders = await holdersOf(draft, node, piece);
  const sameSubject = await withSubject(draft, piece, holders);
  const sameTerms = (await withRareTerms(draft, piece, holders)).filter((other) => !sameSubject.includes(other));
  for (const other of sameSubject) addLink(draft, node, other, "subject");
  for (const other of sameTerms.slice(0, MOST_LINKS.term)) addLink(draft, node, other, "term");
}

/** Links a note that was just added to the nearest of the passages that were found for it by meaning. */
export async function linkSimilar(draft: Draft, node: Node, nearest: readonly Near[]): Promise<void> {
  const close = nearest.filter(({ similarity }) => similarity >= LEAST_SIMILARITY).map(({ passage }) => passage);
  if (close.length === 0 || statusOf(node) !== "current") return;
  const linked = new Set(draft.links.filter(({ fromId }) => fromId === node.id).map(({ toId }) => toId));
  const others = notesWith(close, await linkableAt(draft, close)).filter(({ id }) => id !== node.id && !linked.has(id));
  for (const other of others.slice(0, MOST_LINKS.similar)) addLink(draft, node, other, "similar");
}

/** A fact's relation is left out: that two people each like something does not relate them. */
function termsIn({ content, note }: Piece): string[] {
  const text = `${note?.subject ?? ""}\n${note?.kind === "fact" ? note.object : content}`;
  return [
    ...new Set([...termsOf(note?.subject ?? ""), ...termsOf(featuresOf(text).anchors.join(" ")), ...termsOf(text)]),
  ].slice(0, MOST_TERMS);
}

function namesIn({ content, note }: Piece): string[] {
  return termsOf([note?.subject, note?.object, ...featuresOf(content).anchors].join(" "));
}

interface Holders {
  /** Newest first. */
  notes: Node[];
  isRare: boolean;
}

async function holdersOf(draft: Draft, node: Node, piece: Piece): Promise<Map<string, Holders>> {
  const terms = termsIn(piece);
  const batch = unindexed.get(draft) ?? new Map<string, Node[]>();
  unindexed.set(draft, batch);
  const scope = { conversationId: draft.conversation.id };
  const postings = draft.isNew ? [] : await draft.store.postings(scope, terms, MOST_MENTIONS + 1);
  const passages = postings.map((found) => found.map(({ passage }) => passage));
  const subject = termsOf(piece.note?.subject ?? "");
  const isWanted = (found: number[], i: number): boolean => found.length <= MOST_MENTIONS || i < subject.length;
  const stored = await linkableAt(draft, passages.filter(isWanted).flat());
  return new Map(
    terms.map((term, i) => {
      const [recent, found] = [batch.get(term) ?? [], passages[i] ?? []];
      batch.set(term, [node, ...recent.slice(0, MOST_MENTIONS)]);
      const notes = [...recent.filter(canBeLinked), ...notesWith(found, stored)];
      return [term, { notes, isRare: recent.length + found.length <= MOST_MENTIONS }];
    }),
  );
}

/** The latest notes on a subject, so that they form a chain and no one of them gathers every link. */
async function withSubject(draft: Draft, piece: Piece, holders: Map<string, Holders>): Promise<Node[]> {
  const subject = piece.note?.subject;
  if (subject === undefined) return [];
  const recent = [...new Set(termsOf(subject).flatMap((term) => holders.get(term)?.notes ?? []))];
  await draft.load(recent);
  const same: Node[] = [];
  for (const other of recent.sort(newestFirst)) {
    const theirs = await pieceOf(draft, other);
    if (theirs && shareSubject(piece, theirs)) same.push(other);
  }
  if (same.length > 0 || draft.isNew) return same.slice(0, MOST_LINKS.subject);
  // The subject's words may be too common to lead to it.
  const { id: conversationId, salt } = draft.conversation;
  const query = { conversationId, notePrefix: factKeyStart(salt, "current", subject), limit: MOST_LINKS.subject };
  return draft.adopt(await draft.store.nodes(query)).filter((n) => canBeLinked(n) && n.firstMessage < piece.position);
}

async function withRareTerms(draft: Draft, piece: Piece, holders: Map<string, Holders>): Promise<Node[]> {
  const shared = new Map<Node, string[]>();
  for (const [term, { notes, isRare }] of holders)
    if (isRare) for (const other of notes) shared.set(other, [...(shared.get(other) ?? []), term]);
  const best = [...shared].sort(([a, x], [b, y]) => y.length - x.length || newestFirst(a, b)).slice(0, MOST_CANDIDATES);
  await draft.load(best.map(([other]) => other));
  const related: Node[] = [];
  for (const [other, terms] of best) {
    const theirs = await pieceOf(draft, other);
    // That the subject is still rare would link each note on it to all the others.
    const known = new Set(theirs && shareSubject(piece, theirs) ? termsOf(piece.note?.subject ?? "") : []);
    const names = new Set([piece, theirs ?? piece].flatMap(namesIn));
    const evidence = terms
      .filter((term) => !known.has(term))
      .reduce((sum, term) => sum + (names.has(term) ? EVIDENCE.name : EVIDENCE.word), 0);
    if (evidence >= EVIDENCE.needed) related.push(other);
  }
  return related;
}

async function linkableAt(draft: Draft, passages: number[]): Promise<Node[]> {
  if (passages.length === 0) return [];
  return draft.adopt(await draft.store.chunksAt(draft.conversation.id, [...new Set(passages)])).filter(canBeLinked);
}

/** In the order of the passages. */
function notesWith(passages: number[], notes: Node[]): Node[] {
  return [...new Set(passages.flatMap((passage) => notes.find((note) => holdsPassage(note, passage)) ?? []))];
}

/** A digest only repeats its sources, which are the better targets. */
function canBeLinked(node: Node): boolean {
  return statusOf(node) === "current" && node.kind !== "digest";
}

function shareSubject({ note: a }: Piece, { note: b }: Piece): boolean {
  return a?.subject !== undefined && normalized(a.subject) === normalized(b?.subject ?? "");
}

function newestFirst(a: Node, b: Node): number {
  return b.firstPassage - a.firstPassage;
}
