import { Page } from "../../compression/page.js";
import { select } from "../../compression/select.js";
import type { Node, Quote } from "../../models/records.js";
import { inOrder, passagesIn } from "../../models/transcript.js";
import type { Draft } from "../../workspace/draft.js";
import type { Ranked } from "../rank/rank.js";
import { addAnswers } from "./answers.js";
import { outlinePool } from "./outline.js";

export interface Older {
  room: number;
  /** No message after this position is wanted. */
  end: number;
  isWanted(quote: Quote): boolean;
  /** The size of the messages that it stands for. Only an outline needs it counted. */
  coveredTokens(): number;
  /** Use and access don't count, since each turn's query changes them. */
  isSteady?: boolean;
}

/** Less room than this is not worth an outline. */
const SMALLEST_OUTLINE = 24;

/** What stands for the messages before the newest: what is pinned, what answers the query, and an outline. */
export async function olderQuotes(draft: Draft, answers: readonly Ranked[], older: Older): Promise<Quote[]> {
  const { room, end, isWanted, coveredTokens, isSteady } = older;
  const page = new Page<Quote>(room);
  for (const quote of await quotesOf(draft, await draft.find({ pinned: true }, (node) => node.pinned)))
    if (isWanted(quote)) page.add(quote);
  addAnswers(page, answers, isWanted);
  if (answers.length > 0 && page.room < SMALLEST_OUTLINE) return page.finish().chosen;
  const pool = (await outlinePool(draft, page.room, end, isSteady)).filter(isWanted);
  return select<Quote>(pool.sort(inOrder), room, {
    strategy: draft.conversation.strategy,
    coveredTokens: coveredTokens(),
    fixed: page.finish().chosen,
    emphasis: (quote) => quote.emphasis ?? 1,
  }).chosen;
}

/** The passages of chunks, and the lines of summaries. */
export async function quotesOf(draft: Draft, nodes: Node[]): Promise<Quote[]> {
  await draft.load(nodes);
  const quotes: Quote[] = [];
  for (const node of nodes.toSorted((a, b) => a.level - b.level)) {
    for (const excerpt of passagesIn(await draft.body(node))) quotes.push({ ...excerpt, memoryId: node.id });
  }
  return quotes;
}
