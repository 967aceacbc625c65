// What a digest says, and how that follows its sources.

import { linesOf } from "../../compression/lines.js";
import { select } from "../../compression/select.js";
import { nodesHolding, rewriteMessages } from "../../history/rewrite.js";
import type { Note } from "../../models/note.js";
import { keyStart, normalized, noteKey, statusOf } from "../../models/note-keys.js";
import type { Line, Node, Piece } from "../../models/records.js";
import { transcribe } from "../../models/transcript.js";
import { inTreeOrder, total } from "../../models/tree.js";
import type { Draft } from "../../workspace/draft.js";
import { removeLinks } from "../../workspace/links.js";
import { pieceOf } from "../reading.js";

/** About two paragraphs: enough for a dozen short notes in full. */
export const DIGEST_TOKENS = 300;

async function sentencesIn(draft: Draft, sources: Node[]): Promise<Line[]> {
  await draft.load(sources);
  const lines: Line[] = [];
  for (const source of sources.toSorted(inTreeOrder)) lines.push(...linesOf(source, await draft.body(source)));
  return lines;
}

/** The sentences of some notes that say the most within a budget, under their dates. */
export async function quote(draft: Draft, sources: Node[], budget: number = DIGEST_TOKENS): Promise<string> {
  const lines = await sentencesIn(draft, sources);
  const options = { strategy: draft.conversation.strategy, coveredTokens: total(sources, "tokens"), emphasis: () => 1 };
  return transcribe(options.coveredTokens <= budget ? lines : select(lines, budget, options)).text;
}

/** A digest is shown under the date of its own `time`, so its text does not begin with that date again. */
export function titled(name: string, text: string, time = ""): string {
  const heading = `[${time.slice(0, 10)}]\n`;
  return `${name}\n${text.startsWith(heading) ? text.slice(heading.length) : text}`;
}

/** Erases the messages at some positions. If they are notes, their words leave the digests too. */
export async function eraseMessages(draft: Draft, positions: readonly number[]): Promise<void> {
  const erased = new Map(positions.map((position) => [position, null]));
  await rewriteMessages(draft, erased);
  await reviseDigests(
    draft,
    (await nodesHolding(draft, erased)).filter(({ firstMessage }) => erased.has(firstMessage)),
  );
}

/**
 * Writes again, from the sources that are left, each digest of notes that were just forgotten or set aside. A model's
 * words can't be traced to their sources, so they go too. A digest with nothing left to say is erased.
 */
export async function reviseDigests(draft: Draft, changed: readonly Node[]): Promise<void> {
  const ids = changed.filter((node) => node.kind !== null && statusOf(node) !== "current").map(({ id }) => id);
  if (ids.length === 0) return;
  const stale = (await draft.store.linksTo(ids)).filter(({ kind }) => kind === "digest");
  await removeLinks(draft, stale);
  for (const digest of await draft.nodes([...new Set(stale.map(({ fromId }) => fromId))])) {
    if (!statusOf(digest)) continue;
    const links = (await draft.store.links(draft.conversation.id, [digest.id])).filter(({ kind }) => kind === "digest");
    const sources = (await draft.nodes(links.map(({ toId }) => toId))).filter((node) => statusOf(node) === "current");
    const message = await requoted(draft, sources, await pieceOf(draft, digest));
    await rewriteMessages(draft, new Map([[digest.firstMessage, message]]));
    if (message) draft.update(digest, { noteKey: noteKey(draft.conversation.salt, message.note, message.content) });
  }
}

/** A digest's message, made again by quoting these sources. Null if they have nothing to say. */
export async function requoted(
  draft: Draft,
  sources: Node[],
  { note, time }: Pick<Piece, "note" | "time"> = {},
): Promise<{ content: string; time?: string; note: Note } | null> {
  const text = await quote(draft, sources);
  if (!note || !text) return null;
  return { content: titled(note.subject ?? "", text, time), time, note: { ...note, source: "extractive" } };
}

export async function digestsNamed(draft: Draft, name: string): Promise<Node[]> {
  const named: Node[] = [];
  for (const node of await draft.notesAt(keyStart(draft.conversation.salt, "current", "digest", [])))
    if (normalized((await pieceOf(draft, node))?.note?.subject ?? "") === normalized(name)) named.push(node);
  return named;
}
