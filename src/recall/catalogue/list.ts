import type { z } from "zod";
import { datesOf, type Place, placeOf } from "../../models/dates.js";
import { MemoryError } from "../../models/errors.js";
import { toConversation } from "../../models/present.js";
import type { ConversationRecord } from "../../models/records.js";
import type { listRequestSchema } from "../../models/requests.js";
import type { ListResult } from "../../models/results.js";
import { strengthOf } from "../../models/strength.js";
import { type Period, periodAsked } from "../../models/time.js";
import { isLive } from "../../models/tree.js";
import type { ConversationQuery } from "../../storage/store.js";
import { hasWordsOf } from "../../text/fold.js";
import { Draft } from "../../workspace/draft.js";
import type { Workspace } from "../../workspace/workspace.js";

type Order = Pick<ConversationQuery, "byDate">;

export async function list(workspace: Workspace, request: z.output<typeof listRequestSchema>): Promise<ListResult> {
  const { cursor, limit, top, tag, agent, query, since, until, sort } = request;
  const order: Order = { byDate: sort === "date" || undefined };
  const scope = { tag, agent, ...order, after: cursor ? readCursor(cursor, order) : undefined };
  const found =
    (query ?? since ?? until) === undefined
      ? await workspace.store.conversations({ ...scope, limit: limit + 1 })
      : await firstMatching(during(workspace, scope, periodAsked(request, workspace.now())), query ?? "", limit + 1);
  const last = found.length > limit ? found[limit - 1] : undefined;
  const page = found.slice(0, limit);
  const conversations = top ? await withTops(workspace, page) : page.map(toConversation);
  return { conversations, nextCursor: last ? writeCursor(placeOf(last, order), order) : null };
}

/** The conversations whose dates reach into a period. */
export async function* during(
  workspace: Workspace,
  scope: ConversationQuery,
  period: Period,
): AsyncGenerator<ConversationRecord> {
  for await (const record of workspace.conversations(scope)) {
    const { from, to } = datesOf(record);
    if (scope.byDate && to < period.from) return;
    if (from <= period.to && to >= period.from) yield record;
  }
}

/** Words are compared here, since the two databases do not agree on letter case and accents. */
async function firstMatching(
  records: AsyncIterable<ConversationRecord>,
  query: string,
  count: number,
): Promise<ConversationRecord[]> {
  const matches = hasWordsOf(query);
  const found: ConversationRecord[] = [];
  for await (const record of records) {
    if (matches([record.title, record.gist, ...record.speakers].join(" "))) found.push(record);
    if (found.length === count) break;
  }
  return found;
}

/** One indexed query for each conversation, which reads no text. */
async function withTops(workspace: Workspace, records: ConversationRecord[]): Promise<ListResult["conversations"]> {
  const rules = await workspace.rules();
  const listed: ListResult["conversations"] = [];
  for (const record of records) {
    const draft = new Draft(workspace.store, record, rules, workspace.now());
    const nodes = (await draft.top()).filter(isLive);
    const tokens = nodes.reduce((sum, node) => sum + node.tokens, 0);
    const strengths = nodes.reduce((sum, node) => sum + strengthOf(node, rules, draft.clock), 0);
    listed.push({ ...toConversation(record), top: { tokens, strength: strengths / (nodes.length || 1) } });
  }
  return listed;
}

/** A cursor names its order, since the same place means something else in the other. */
function writeCursor({ time, id }: Place, { byDate }: Order): string {
  return Buffer.from(`${byDate ? "d" : ""}${time} ${id}`).toString("base64url");
}

function readCursor(cursor: string, { byDate }: Order): Place {
  const [, mark, time, id] = /^(d?)(-?\d+) (.+)$/s.exec(Buffer.from(cursor, "base64url").toString()) ?? [];
  if (id === undefined)
    throw new MemoryError("invalid_input", "cursor: pass the nextCursor of an earlier page, unchanged");
  if (Boolean(mark) !== Boolean(byDate))
    throw new MemoryError("invalid_input", `cursor: it is from a list with the sort "${mark ? "date" : "stored"}"`);
  return { time: Number(time), id };
}
