import { chunk, isAwaited, lastPassageOf, piecesOf, TIME_GAP } from "../compression/chunker.js";
import { compressToWidth, refreshAbove } from "../compression/compress.js";
import { keepInstructions } from "../compression/instructions/keep.js";
import { type Sentence, sentencesIn } from "../compression/lines.js";
import { Linker } from "../compression/linker.js";
import { worthOf } from "../compression/scoring/worth.js";
import type { Message } from "../models/message.js";
import { pacer } from "../models/pace.js";
import type { Body, Node, Piece } from "../models/records.js";
import type { Progress } from "../models/requests.js";
import { restarted } from "../models/strength.js";
import { contentOf } from "../models/transcript.js";
import { coverageOf, isLive, newNode, periodOf, total } from "../models/tree.js";
import { countTokens } from "../text/tokens.js";
import type { Draft } from "../workspace/draft.js";
import { fingerprint, keyOf } from "./fingerprints.js";

/** A long history is worked through in batches of about this many tokens. */
const BATCH_TOKENS = 50_000;

/** Adds messages at the end of a conversation: chunks them, links them, and keeps the top within its width. */
export async function append(draft: Draft, messages: readonly Message[], { onProgress }: Progress = {}): Promise<void> {
  const { conversation } = draft;
  draft.events.push({ type: "added", messages: messages.length });
  draft.passTurns(messages.length);
  const linker = new Linker(draft);
  const pace = pacer();
  let prints = new Map<number, string>();
  let [batch, tokens]: [Piece[], number] = [[], 0];
  for (const [i, given] of messages.entries()) {
    const position = conversation.nextMessage++;
    const message = given.vector ? setVectorAside(draft, position, given) : given;
    conversation.messageCount++;
    conversation.updatedAt = draft.now;
    keepInstructions(draft, position, message, draft.now);
    prints.set(position, fingerprint(conversation.salt, message));
    if (message.id !== undefined) draft.messageKeys.push({ hash: keyOf(conversation.salt, message.id), position });
    for (const piece of piecesOf(message, position, conversation.nextPassage)) {
      conversation.nextPassage = lastPassageOf(piece) + 1;
      batch.push(piece);
      tokens += piece.tokens + 1;
    }
    await pace();
    const isLast = i === messages.length - 1;
    if (!isLast && tokens < BATCH_TOKENS) continue;
    await addPieces(draft, batch, prints, linker);
    await compressToWidth(draft);
    [batch, tokens] = [[], 0];
    prints = new Map();
    onProgress?.(i + 1, messages.length);
  }
}

function setVectorAside(draft: Draft, position: number, { vector, ...message }: Message): Message {
  if (vector) draft.vectors.set(position, vector);
  return message;
}

/** Gives a chunk its pieces, and with them all that follows from its text. Returns its sentences. */
export function setChunkBody(draft: Draft, node: Node, body: Pick<Body, "pieces" | "uses">): Sentence[] {
  const { pieces = [] } = body;
  const sentences = sentencesIn(node, body);
  const { from, to } = periodOf(pieces.map(({ time }) => (time ? Date.parse(time) : null)));
  const fields = {
    from,
    to,
    tokens: countTokens(contentOf(body)),
    coveredTokens: total(pieces, "tokens"),
    worth: worthOf(sentences, draft.conversation.strategy),
  };
  draft.update(node, fields, body);
  return sentences;
}

async function addPieces(draft: Draft, added: Piece[], prints: Map<number, string>, linker: Linker): Promise<void> {
  const pace = pacer();
  const open = await openChunk(draft, added[0] as Piece);
  const { pieces: settled = [] } = open ? await draft.body(open) : {};
  for (const [i, pieces] of chunk([...settled, ...added], settled.length).entries()) {
    const grows = i === 0 && open !== undefined;
    const fresh = grows ? pieces.slice(settled.length) : pieces;
    const [first, last] = [fresh[0], fresh.at(-1)];
    if (!first || !last) continue;
    const start = { firstMessage: first.position, firstPassage: first.passage };
    const node = grows
      ? open
      : draft.create({ ...newNode(draft.conversation.id, 0, draft.now, draft.clock), ...start });
    const marks = fresh.map((piece) => piece.importance ?? node.importance);
    draft.update(node, {
      lastMessage: last.position,
      lastPassage: lastPassageOf(last),
      ...restarted(node, draft),
      importance: Math.max(...marks, grows ? node.importance : 0),
      fingerprints: node.fingerprints + fresh.map((piece) => (piece.offset ? "" : prints.get(piece.position))).join(""),
    });
    const sentences = setChunkBody(draft, node, { pieces });
    await linker.link(
      node,
      sentences.filter(({ line }) => line.passage >= first.passage),
      !grows,
    );
    if (node.childId !== null) await widenAbove(draft, node);
    await pace();
  }
}

/** The last chunk, if the next piece may join it. */
async function openChunk(draft: Draft, next: Piece): Promise<Node | undefined> {
  const newest = (await draft.top()).at(-1);
  let last = newest;
  const isResult = next.role === "tool" || next.toolCallId !== undefined;
  while (isResult && last && last.level > 0) last = await draft.node(last.parentIds.at(-1) ?? "");
  if (last?.level !== 0 || !isLive(last)) return undefined;
  if (isResult && isAwaited((await draft.body(last)).pieces ?? [], next)) return last;
  // Messages with times of their own show their gaps to the chunker. For the others, the gap is between the writes.
  const isStale = !next.time && draft.now - last.lastAccessedAt >= TIME_GAP;
  return last === newest && !isStale ? last : undefined;
}

/** A tool's result can join a chunk that has a summary already. */
async function widenAbove(draft: Draft, node: Node): Promise<void> {
  for (const summary of await draft.pathAbove(node)) draft.update(summary, coverageOf(await draft.parentsOf(summary)));
  await refreshAbove(draft, node);
}
