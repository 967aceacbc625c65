import { type Message, textOf } from "../models/message.js";
import type { Piece } from "../models/records.js";
import { MINUTE } from "../models/time.js";
import { featuresOf, identityOf, type Term } from "../text/features.js";
import { passageCuts } from "../text/sentences.js";
import { countTokens } from "../text/tokens.js";

/** A chunk is cut somewhere between these sizes, where the topic changes most. */
const SMALLEST_CHUNK = 200;
const FULL_CHUNK = 500;
/** A message larger than a chunk is split into pieces of at most this size. */
const LARGEST_PIECE = 400;
/** The characters on each side of a possible cut that are compared. */
const TOPIC_WINDOW = 400;
/** How much it counts against a cut that it parts a question from its answer. */
const ANSWER_COHESION = 0.15;
/** A silence this long ends a chunk, however small. */
export const TIME_GAP = 30 * MINUTE;

/** A message as one piece or, if it is huge, as several that end at paragraphs or sentences. */
export function piecesOf(message: Message, position: number, firstPassage: number): Piece[] {
  const text = textOf(message);
  const starts = [0, ...passageCuts(text)];
  const sizes = starts.map((start, i) => countTokens(text.slice(start, starts[i + 1])));
  const firsts = sum(sizes) <= FULL_CHUNK ? [0] : firstsOfPieces(starts, sizes, message.content.length);
  return firsts.map((first, i) => {
    const next = firsts[i + 1];
    const offset = starts[first] ?? 0;
    // Object.assign makes objects of one shape, which are read faster than those that a spread makes.
    const piece: Piece = Object.assign({}, message, {
      position,
      tokens: sum(sizes.slice(first, next)),
      passage: firstPassage + first,
    });
    const cuts = starts.slice(first + 1, next).map((start) => start - offset);
    if (cuts.length > 0) piece.cuts = cuts;
    if (firsts.length === 1) return piece;
    piece.offset = offset;
    piece.content = message.content.slice(offset, next && starts[next]);
    return next === undefined ? piece : withoutExtras(piece);
  });
}

/** The passage that each piece starts with. What is written after the content stays with its last piece. */
function firstsOfPieces(starts: number[], sizes: number[], contentLength: number): number[] {
  const firsts = [0];
  let tokens = 0;
  for (const [i, size] of sizes.entries()) {
    if (i > 0 && tokens + size > LARGEST_PIECE && (starts[i] ?? 0) < contentLength) {
      firsts.push(i);
      tokens = 0;
    }
    tokens += size;
  }
  return firsts;
}

function withoutExtras(piece: Piece): Piece {
  if (!piece.toolCalls && !piece.attachments && !piece.reasoning) return piece;
  const { toolCalls, attachments, reasoning, ...plain } = piece;
  return plain;
}

function sum(numbers: number[]): number {
  return numbers.reduce((total, next) => total + next, 0);
}

export function lastPassageOf(piece: Piece): number {
  return piece.passage + (piece.cuts?.length ?? 0);
}

/** Groups pieces into chunks. The first `settled` are stored already, and stay together in the first chunk. */
export function chunk(pieces: readonly Piece[], settled = 0): Piece[][] {
  const bound = boundToPrevious(pieces);
  const chunks: Piece[][] = [];
  for (let start = 0; start < pieces.length; ) {
    const end = chunkEnd(pieces, start, (at) => at >= settled && !bound[at]);
    chunks.push(pieces.slice(start, end));
    start = end;
  }
  return chunks;
}

/** Whether a piece has to stay in the chunk of these, because they hold a tool call that is waiting for it. */
export function isAwaited(pieces: readonly Piece[], next: Piece): boolean {
  return boundToPrevious([...pieces, next]).at(-1) ?? false;
}

/** For each piece, whether a cut before it would part a tool call from the start of its result. */
function boundToPrevious(pieces: readonly Piece[]): boolean[] {
  const bound = pieces.map(() => false);
  const waiting = new Map<string, number>();
  pieces.forEach((piece, at) => {
    if (piece.role === "tool" || piece.toolCallId !== undefined) {
      const [oldest] = waiting.keys();
      const id = piece.toolCallId ?? oldest ?? "";
      if (piece.offset) {
        // A huge result can't be split while a parallel call's result has yet to follow it.
        bound[at] = waiting.size > 0;
      } else {
        const call = waiting.get(id) ?? (pieces[at - 1]?.role === "assistant" ? at - 1 : at);
        bound.fill(true, call + 1, at + 1);
        waiting.delete(id);
      }
    } else if (piece.role === "assistant" && !pieces[at - 1]?.toolCalls) {
      // The model has moved on, so these calls will never be answered.
      waiting.clear();
    }
    for (const { id } of piece.toolCalls ?? []) waiting.set(id, at);
  });
  return bound;
}

function chunkEnd(pieces: readonly Piece[], start: number, canCut: (at: number) => boolean): number {
  const cuts: number[] = [];
  let tokens = 0;
  for (let at = start; at < pieces.length; at++) {
    const piece = pieces[at] as Piece;
    if (at > start && canCut(at)) {
      if (isGap(pieces[at - 1], piece)) return at;
      if (tokens >= SMALLEST_CHUNK) cuts.push(at);
    }
    // An empty message still takes a line.
    tokens += Math.max(2, piece.tokens);
    if (tokens > FULL_CHUNK && cuts.length > 0) return bestCut(pieces, cuts);
  }
  return pieces.length;
}

function isGap(before: Piece | undefined, after: Piece): boolean {
  if (!before?.time || !after.time || before.time === after.time) return false;
  return Math.abs(Date.parse(after.time) - Date.parse(before.time)) >= TIME_GAP;
}

/** The cut whose two sides share the fewest terms. Of equal ones, the last. */
function bestCut(pieces: readonly Piece[], cuts: number[]): number {
  if (cuts.length === 1) return cuts[0] as number;
  const known = new Map<number, Term[]>();
  const side = (from: number, step: 1 | -1): Set<number> => {
    const terms = new Set<number>();
    for (let at = from, length = 0; length < TOPIC_WINDOW && pieces[at]; at += step) {
      const content = pieces[at]?.content ?? "";
      const text = step > 0 ? content.slice(0, TOPIC_WINDOW) : content.slice(-TOPIC_WINDOW);
      // A short piece reads the same from both sides.
      const key = step > 0 || text.length === content.length ? at : ~at;
      if (!known.has(key)) known.set(key, featuresOf(text).terms);
      for (const term of known.get(key) ?? []) terms.add(identityOf(term));
      length += text.length + 1;
    }
    return terms;
  };
  const cohesion = cuts.map((at) => {
    const [before, after] = [side(at - 1, -1), side(at, 1)];
    let shared = 0;
    for (const term of after) if (before.has(term)) shared++;
    const answers = pieces[at]?.role === "assistant" || /[?？]\s*$/.test(pieces[at - 1]?.content.slice(-4) ?? "");
    return (shared + 1) / Math.sqrt(before.size * after.size + 1) + (answers ? ANSWER_COHESION : 0);
  });
  return cuts[cohesion.lastIndexOf(Math.min(...cohesion))] as number;
}
