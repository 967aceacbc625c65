// Takes stored messages out, or puts others in their place. Forgetting and editing both come down to this.

import { lastPassageOf, piecesOf } from "../compression/chunker.js";
import { refreshAbove } from "../compression/compress.js";
import { dropInstructions, keepInstructions } from "../compression/instructions/keep.js";
import { withdraw } from "../compression/revise.js";
import type { Message } from "../models/message.js";
import type { Line, Node, Piece } from "../models/records.js";
import { excerptsOf, joinPieces, transcribe } from "../models/transcript.js";
import { coverageOf, isLive, total } from "../models/tree.js";
import type { Draft } from "../workspace/draft.js";
import { unlink } from "../workspace/links.js";
import { setChunkBody } from "./append.js";
import { asForgotten, fingerprint, fingerprintsOf, forgottenKey, isForgotten } from "./fingerprints.js";

/** By position: the message that stands there from now on, or null for none. */
export type Rewrites = ReadonlyMap<number, Message | null>;

/** Rewrites messages in their chunks, live or archived, and takes their lines out of every summary. Returns the old ones. */
export async function rewriteMessages(draft: Draft, rewrites: Rewrites): Promise<Map<number, Message>> {
  const touched = await nodesHolding(draft, rewrites);
  await draft.load(touched);
  const old: Piece[] = [];
  const shifts = new Map<string, Map<number, number>>();
  for (const node of touched.filter(({ level }) => level === 0)) {
    const before = await draft.body(node);
    old.push(...(before.pieces ?? []).filter((piece) => rewrites.has(piece.position)));
    await rewriteChunk(draft, node, rewrites);
    const excerpts = excerptsOf(await draft.body(node));
    const { starts } = transcribe(excerpts);
    shifts.set(
      node.id,
      new Map(excerpts.toReversed().map((e, i) => [e.position, (starts.at(-1 - i) ?? 0) - e.offset])),
    );
    if (node.state === "dropped" ? node.coveredTokens === 0 : excerpts.length === 0) await unlink(draft, [node]);
  }
  const relocate = (line: Line): Line => {
    const shift = shifts.get(line.sourceId)?.get(line.position);
    return shift === undefined ? line : { ...line, start: shift + line.offset };
  };
  for (const summary of touched.filter(({ level }) => level > 0).sort((a, b) => a.level - b.level))
    await withdraw(draft, summary, (position) => rewrites.has(position), relocate);
  dropInstructions(draft, (position) => rewrites.has(position));
  for (const [position, message] of rewrites) if (message) keepInstructions(draft, position, message, draft.now);
  if (rewrites.size > 0) draft.conversation.gist = "";
  return joinPieces(old);
}

/** Takes the messages from a position on out of the tree, so that others can follow on from there. Returns them. */
export async function truncate(draft: Draft, from: number): Promise<Message[]> {
  const { conversation } = draft;
  const touched = await draft.descend(await draft.top(), (node) => node.lastMessage >= from);
  for (const [position, print] of touched.flatMap((node) => [...fingerprintsOf(node)])) {
    if (position >= from && isForgotten(print)) draft.messageKeys.push(forgottenKey(print, position));
  }
  const positions = Array.from({ length: conversation.nextMessage - from }, (_, i) => [from + i, null] as const);
  const old = await rewriteMessages(draft, new Map(positions));
  const leaving = new Set(touched.filter((node) => node.firstMessage >= from));
  await unlink(draft, [...leaving]);
  for (const node of touched.filter((other) => !leaving.has(other)).sort((a, b) => a.level - b.level)) {
    const prints = [...fingerprintsOf(node)].flatMap(([position, print]) => (position < from ? print : []));
    const parents = (await draft.parentsOf(node)).filter((parent) => !leaving.has(parent));
    draft.update(node, node.level > 0 ? coverageOf(parents) : { lastMessage: from - 1, fingerprints: prints.join("") });
  }
  for (const node of leaving) draft.remove(node);
  conversation.nextMessage = from;
  draft.messageKeysFrom = from;
  return [...old.values()];
}

async function rewriteChunk(draft: Draft, node: Node, rewrites: Rewrites): Promise<void> {
  const prints = [...fingerprintsOf(node)].map(([position, print]) => {
    const message = rewrites.get(position);
    if (message === null && !isForgotten(print)) draft.conversation.messageCount--;
    if (message === undefined) return print;
    return message ? fingerprint(draft.conversation.salt, message) : asForgotten(print);
  });
  draft.update(node, { fingerprints: prints.join(""), noteKey: null });
  if (node.state === "dropped") {
    if (prints.every(isForgotten) && rewrites.has(node.firstMessage))
      draft.update(node, { coveredTokens: 0, worth: 0 });
    return;
  }
  const { pieces = [], uses } = await draft.body(node);
  const kept = pieces.flatMap((piece) => {
    const message = rewrites.get(piece.position);
    if (message === undefined) return piece;
    for (let passage = piece.passage; uses && passage <= lastPassageOf(piece); passage++) delete uses[passage];
    return message && !piece.offset ? inPlaceOf(draft, piece, message) : [];
  });
  setChunkBody(draft, node, { pieces: kept, uses });
  if (isLive(node) && kept.some((piece) => rewrites.get(piece.position))) await refreshAbove(draft, node);
}

/** An edited message takes over the old one's passage numbers, so its last passage may be a long one. */
function inPlaceOf(draft: Draft, old: Piece, { vector, ...message }: Message): Piece {
  if (vector) draft.vectors.set(old.position, vector);
  const pieces = piecesOf(message, old.position, old.passage);
  const starts = pieces.flatMap(({ offset = 0, cuts = [] }) => [offset, ...cuts.map((cut) => offset + cut)]);
  const cuts = starts.slice(1, 1 + (old.cuts?.length ?? 0));
  const { position, passage } = old;
  return { ...message, position, passage, tokens: total(pieces, "tokens"), ...(cuts.length > 0 && { cuts }) };
}

/** The memories of all levels that cover any of the messages. */
export async function nodesHolding(draft: Draft, rewrites: Rewrites): Promise<Node[]> {
  return draft.descend(await draft.top(), (node) => holdsAny(node, rewrites));
}

function holdsAny({ firstMessage, lastMessage }: Node, rewrites: Rewrites): boolean {
  for (let position = firstMessage; position <= lastMessage; position++) if (rewrites.has(position)) return true;
  return false;
}
