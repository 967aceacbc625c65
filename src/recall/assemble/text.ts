import { Page } from "../../compression/page.js";
import type { Quote } from "../../models/records.js";
import { inOrder, transcribe } from "../../models/transcript.js";
import { isLive } from "../../models/tree.js";
import { countTokens } from "../../text/tokens.js";
import type { Draft } from "../../workspace/draft.js";
import type { Ranked } from "../rank/rank.js";
import { roomForInstructions, standingIn, writeInstructions } from "../standing.js";
import { type Assembler, type ContextText, shownAmong } from "./answers.js";
import { olderQuotes, quotesOf } from "./older.js";
import { recentQuotes } from "./recent.js";

interface Request {
  budget: number;
  recent?: number;
  query?: string | string[];
}

/** The best text that fits a budget: standing instructions, the newest messages, pins, answers, and an outline. */
export function asText(request: Request): Assembler<ContextText> {
  return async (draft, answers) => {
    const all = await whole(draft, request.budget);
    const standing = all ? [] : standingIn([draft.conversation]);
    const query = [request.query ?? []].flat().join(" ");
    const instructions = writeInstructions(standing, roomForInstructions(request.budget), query);
    const budget = request.budget - (instructions ? countTokens(instructions) + 1 : 0);
    const { chosen, text, tokens } = fitted(
      all ?? (await choose(draft, { ...request, budget }, answers, instructions)),
      budget,
    );
    const memoryIds = [...new Set(chosen.map((quote) => quote.memoryId))];
    return {
      result: { ...(instructions ? underInstructions(instructions, text) : { text, tokens }), memoryIds },
      shown: shownAmong(answers, chosen),
    };
  };
}

/** The instructions are given apart too, for a caller that fences the rest as a record. */
export function underInstructions(instructions: string, record: string): Omit<ContextText, "memoryIds"> {
  const text = [instructions, record].filter(Boolean).join("\n\n");
  return { text, tokens: countTokens(text), ...(instructions && { instructions }) };
}

/** The quotes nearly always fit as they are, which one count shows. */
function fitted(quotes: Quote[], budget: number): ReturnType<Page<Quote>["finish"]> {
  const chosen = quotes.toSorted(inOrder);
  const { text } = transcribe(chosen);
  const tokens = countTokens(text);
  return tokens <= budget ? { chosen, text, tokens } : new Page(budget, quotes).finish();
}

/** Every message, if they are all live and they fit. */
export async function whole(draft: Draft, budget: number): Promise<Quote[] | undefined> {
  if (draft.conversation.tokens > budget) return undefined;
  const chunks = await draft.find({ level: 0 });
  if (!chunks.every(isLive)) return undefined;
  const quotes = await quotesOf(draft, chunks);
  return tokensOf(quotes) <= budget ? quotes : undefined;
}

async function choose(draft: Draft, request: Request, answers: Ranked[], instructions: string): Promise<Quote[]> {
  const { budget, recent = Math.floor(budget / 2) } = request;
  const recentRoom = Math.min(recent, budget);
  const newest = recentRoom > 0 ? await recentQuotes(draft, recentRoom) : [];
  const [first] = newest;
  const isListed = ({ text }: Quote): boolean => instructions !== "" && `${instructions}\n`.includes(`- ${text}\n`);
  const isOlder = (quote: Quote): boolean => (!first || inOrder(quote, first) < 0) && !isListed(quote);
  // The older part gets the same room however full the recent one is, so that it stays the same from turn to turn.
  // Where the recent one can't even be half filled, or a query decides the older one, there is nothing to keep steady.
  const spent = tokensOf(newest);
  const room = budget - (spent > recentRoom / 2 && answers.length === 0 ? Math.max(spent, recentRoom) : spent);

  const coveredTokens = (): number =>
    draft.conversation.tokens - newest.reduce((sum, quote) => sum + countTokens(quote.text), 0);
  const older = { room, end: first?.position ?? Infinity, isWanted: isOlder, coveredTokens };
  return [...(await olderQuotes(draft, answers, older)), ...newest];
}

function tokensOf(quotes: Quote[]): number {
  return countTokens(transcribe(quotes).text);
}
