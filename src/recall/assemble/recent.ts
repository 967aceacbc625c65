import { isSetAside } from "../../models/note.js";
import type { Excerpt, Node, Quote } from "../../models/records.js";
import { excerptOf, leadIn, passagesOf, transcribe } from "../../models/transcript.js";
import { isLive } from "../../models/tree.js";
import { countTokens } from "../../text/tokens.js";
import type { Draft } from "../../workspace/draft.js";

/** The start of the recent part moves on in steps of this share of its room, and stands still in between. */
export const STEP = 1 / 3;

/**
 * The newest messages, word for word, within `room` tokens. They start where the conversation's running count of
 * tokens passes a round number, so the start is the same from turn to turn, and providers' prompt caches hit.
 */
export async function recentQuotes(draft: Draft, room: number): Promise<Quote[]> {
  const step = Math.max(1, room * STEP);
  const quotes: Quote[] = [];
  let [before, spent, steady] = [draft.conversation.tokens, 0, 0];
  for await (const chunk of newestChunks(draft, await draft.top())) {
    if (!isLive(chunk)) return quotes.reverse();
    for (const piece of (await draft.body(chunk)).pieces?.toReversed() ?? []) {
      if (isSetAside(piece)) continue;
      const quote = { ...excerptOf(piece), memoryId: chunk.id };
      const next = quotes.at(-1);
      spent += piece.tokens + (next ? countTokens(leadIn(quote, next).trimEnd()) : 0);
      if (spent + countTokens(leadIn(undefined, quote)) > room) {
        if (quotes.length === 0) return endOf(passagesOf(piece), chunk.id, room);
        return quotes.slice(0, steady || quotes.length).reverse();
      }
      quotes.push(quote);
      if (Math.floor(before / step) > Math.floor((before - piece.tokens) / step)) steady = quotes.length;
      before -= piece.tokens;
    }
  }
  return quotes.reverse();
}

export async function* newestChunks(draft: Draft, nodes: Node[]): AsyncGenerator<Node> {
  for (const node of nodes.toReversed()) {
    if (node.level === 0 || !isLive(node)) yield node;
    else yield* newestChunks(draft, await draft.parentsOf(node));
  }
}

/** The last passages of a piece that is too long as a whole. */
function endOf(passages: Excerpt[], memoryId: string, room: number): Quote[] {
  const start = passages.findIndex((_, i) => countTokens(transcribe(passages.slice(i)).text) <= room);
  return start < 0 ? [] : passages.slice(start).map((passage) => ({ ...passage, memoryId }));
}
