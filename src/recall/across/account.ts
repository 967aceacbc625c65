// An account of a period: an outline of each conversation in it, from the level that its share of the room calls for.
import { datesOf } from "../../models/dates.js";
import { pacer } from "../../models/pace.js";
import type { ConversationRecord, Quote } from "../../models/records.js";
import type { Draft } from "../../workspace/draft.js";
import { olderQuotes } from "../assemble/older.js";
import { whole } from "../assemble/text.js";
import type { Filter } from "../retrieve/filter.js";
import { type Folder, openingTokens } from "./folder.js";
import type { Reach } from "./reach.js";

/** A conversation is told in no less than this, its heading included. If the room runs out, the weightiest are told. */
const LEAST_ROOM = 48;
const MOST_CONVERSATIONS = 200;

/** Returns how many conversations of the period there was no room for. */
export async function addAccount(folder: Folder, reach: Reach, filter: Filter): Promise<number> {
  const { workspace } = reach;
  const inPeriod: { conversation: ConversationRecord; weight: number }[] = [];
  for await (const conversation of workspace.conversations(reach.scope)) {
    const weight = Math.sqrt(conversation.tokens * shareIn(filter, conversation));
    if (weight > 0) inPeriod.push({ conversation, weight });
  }
  const most = Math.min(MOST_CONVERSATIONS, Math.max(1, Math.floor(folder.room / LEAST_ROOM)));
  // The lightest come first, so that what they leave over goes to those that can use it.
  const told = inPeriod
    .toSorted((a, b) => b.weight - a.weight)
    .slice(0, most)
    .reverse();
  let weights = told.reduce((sum, { weight }) => sum + weight, 0);
  const pace = pacer();
  for (const [i, { conversation, weight }] of told.entries()) {
    const spare = Math.max(0, folder.room - LEAST_ROOM * (told.length - i));
    const room =
      Math.min(folder.room, LEAST_ROOM + Math.floor((spare * weight) / weights)) - openingTokens(conversation);
    weights -= weight;
    const read = workspace.read(conversation.id, (draft) => outlineOf(draft, room, filter));
    for (const quote of (await workspace.unlessForgotten(conversation.id, read)) ?? [])
      folder.sheetOf(conversation).add(quote);
    await pace();
  }
  return inPeriod.length - told.length;
}

async function outlineOf(draft: Draft, room: number, filter: Filter): Promise<Quote[]> {
  const { from, tokens } = draft.conversation;
  const share = shareIn(filter, draft.conversation);
  const isWanted = (quote: Quote): boolean => quote.role !== "system" && filter.mayShow(quote);
  const all = share === 1 || from !== null ? await whole(draft, room) : undefined;
  if (all) return all.filter(isWanted);
  const period = share < 1 ? filter : undefined;
  return olderQuotes(draft, [], { room, end: Infinity, isWanted, coveredTokens: () => tokens * share, period });
}

function shareIn(filter: Filter, conversation: ConversationRecord): number {
  const { from, to } = datesOf(conversation);
  return filter.shareOf(from, to);
}
