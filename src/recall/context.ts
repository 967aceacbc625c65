import type { z } from "zod";
import { storedChat } from "../chat/stored.js";
import { Page } from "../compression/page.js";
import { recordAnswers } from "../decay/feedback.js";
import type { contextRequestSchema } from "../models/requests.js";
import type { ContextResult } from "../models/results.js";
import { inOrder, transcribe } from "../models/transcript.js";
import { isLive } from "../models/tree.js";
import { countTokens } from "../text/tokens.js";
import type { Draft } from "../workspace/draft.js";
import type { Workspace } from "../workspace/workspace.js";
import { answersTo, type Shown, shownAmong } from "./assemble/answers.js";
import { olderQuotes, quotesOf } from "./assemble/older.js";
import { type Quote, recentQuotes } from "./assemble/recent.js";
import { type Ranked, restorableAmong } from "./rank/rank.js";
import { Filter } from "./retrieve/filter.js";
import { askingsOf } from "./retrieve/prepare.js";
import type { Meaning } from "./vector-search.js";

type Request = z.output<typeof contextRequestSchema>;

/** The answers that a caller is told can be restored. */
const BEST_ANSWERS = 5;

/** The best text that fits a budget: the newest messages, what is pinned, what answers the query, and an outline. */
export async function buildContext(
  workspace: Workspace,
  meaning: Meaning,
  id: string,
  request: Request,
): Promise<ContextResult> {
  const now = workspace.now();
  const filter = new Filter(request, now);
  const askings = await askingsOf(request, { meaning, scope: { conversationId: id }, now });
  return workspace.edit(id, async (draft) => {
    const answers = await answersTo(draft, askings, filter, request.budget);
    const { format } = request;
    const { shown, ...context } = await (format === "text"
      ? asText(draft, answers, request)
      : storedChat(draft, answers, { ...request, format }));
    if (request.touch) await recordAnswers(draft, shown);
    return { ...context, restorableIds: await restorableAmong(draft.store, shown.slice(0, BEST_ANSWERS)) };
  });
}

async function asText(draft: Draft, answers: Ranked[], request: Request): Promise<Shown> {
  const quotes = (await whole(draft, request.budget)) ?? (await choose(draft, request, answers));
  const { chosen, text, tokens } = fitted(quotes, request.budget);
  const memoryIds = [...new Set(chosen.map((quote) => quote.memoryId))];
  return { text, tokens, memoryIds, shown: shownAmong(answers, chosen) };
}

/** The quotes nearly always fit as they are, which one count shows. */
function fitted(quotes: Quote[], budget: number): ReturnType<Page<Quote>["finish"]> {
  const chosen = quotes.toSorted(inOrder);
  const { text } = transcribe(chosen);
  const tokens = countTokens(text);
  return tokens <= budget ? { chosen, text, tokens } : new Page(budget, quotes).finish();
}

/** Every message, if they are all live and they fit. */
async function whole(draft: Draft, budget: number): Promise<Quote[] | undefined> {
  if (draft.conversation.tokens > budget) return undefined;
  const chunks = await draft.find({ level: 0 });
  if (!chunks.every(isLive)) return undefined;
  const quotes = await quotesOf(draft, chunks);
  return tokensOf(quotes) <= budget ? quotes : undefined;
}

async function choose(draft: Draft, request: Request, answers: Ranked[]): Promise<Quote[]> {
  const { budget, recent = Math.floor(budget / 2) } = request;
  const recentRoom = Math.min(recent, budget);
  const newest = recentRoom > 0 ? await recentQuotes(draft, recentRoom) : [];
  const [first] = newest;
  const isOlder = (quote: Quote): boolean => !first || inOrder(quote, first) < 0;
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
