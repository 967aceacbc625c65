// How a NodeQuery or a ConversationQuery becomes SQL.
import { and, desc, eq, getTableColumns, lte, type SQL, sql } from "drizzle-orm";
import type { PgColumn } from "drizzle-orm/pg-core";
import type { ConversationRecord, Node } from "../../models/records.js";
import { escapeText } from "../escapes.js";
import type { ConversationQuery, NodeQuery } from "../store.js";
import { asked, PLACE, type ReadMany } from "./batching.js";
import {
  AWAITS_PROSE,
  CAN_WEAKEN,
  conversations,
  HAS_INSTRUCTIONS,
  IS_IMPORTANT,
  IS_LIVE,
  IS_PINNED,
  IS_TOP,
  LAST_DATE,
  nodes,
} from "./schema.js";
import { conversationKey, type Db, given, inScope, isAmong, NO_LIMIT } from "./statements.js";

const { key: _conversationKey, ...conversationFields } = getTableColumns(conversations);
const { key: _nodeKey, conversation: _conversation, ...nodeFields } = getTableColumns(nodes);

const OWNER = eq(conversations.key, nodes.conversation);
const LAST_CODE_POINT = "\u{10ffff}";

export const selectConversationsById: ReadMany<string, ConversationRecord> = (db, ids) =>
  db
    .select({ place: PLACE, row: conversationFields })
    .from(conversations)
    .innerJoin(asked(ids.map((id) => [id])), sql`asked.id = ${conversations.id}`);

export function selectConversations(db: Db, query: ConversationQuery): Promise<ConversationRecord[]> {
  const { createdAt, dueAt, id } = conversations;
  const date = query.byDate ? LAST_DATE : createdAt;
  const conditions = and(
    inScope(query),
    query.instructed && HAS_INSTRUCTIONS,
    given(query.dueBy, (time) => lte(dueAt, time)),
    given(query.after, (last) => sql`(${date}, ${id}) < (${last.time}, ${escapeText(last.id)})`),
  );
  const order = query.dueBy === undefined ? [desc(date), desc(id)] : [dueAt];
  return db
    .select(conversationFields)
    .from(conversations)
    .where(conditions)
    .orderBy(...order)
    .limit(query.limit ?? NO_LIMIT);
}

export function selectNodes(db: Db, query: NodeQuery): Promise<Node[]> {
  const conditions = and(
    given(query.conversationId, (id) => eq(nodes.conversation, conversationKey(id))),
    given(query.agent, (agent) => eq(conversations.agent, agent)),
    given(query.ids, (ids) => isAmong(nodes.id, ids)),
    given(query.idPrefix, (prefix) => startsWith(nodes.id, prefix)),
    given(query.notePrefix, (prefix) => startsWith(nodes.noteKey, prefix)),
    given(query.level, (level) => eq(nodes.level, level)),
    query.top && IS_TOP,
    query.live && IS_LIVE,
    query.pinned && IS_PINNED,
    query.important && IS_IMPORTANT,
    given(query.weakBy, (time) => and(CAN_WEAKEN, lte(nodes.weakAt, time))),
    given(query.proseBy, (time) => and(AWAITS_PROSE, lte(nodes.proseAt, time))),
  );
  return db
    .select({ ...nodeFields, conversationId: conversations.id })
    .from(nodes)
    .innerJoin(conversations, OWNER)
    .where(conditions)
    .orderBy(...orderOf(query))
    .limit(query.limit ?? NO_LIMIT);
}

/** Any order would do beyond what the query asks for. This is the one that SQLite's indexes give. */
function orderOf({ proseBy, important, weakBy, limit }: NodeQuery): PgColumn[] {
  if (limit === undefined) return [nodes.key];
  if (proseBy !== undefined) return [nodes.level, nodes.proseAt, nodes.key];
  return important || weakBy !== undefined ? [nodes.weakAt, nodes.key] : [];
}

/** For each passage, one seek: to the last chunk that starts at or before it, which may end too soon to hold it. */
export const selectChunksAt: ReadMany<{ conversationId: string; passages: number[] }, Node> = (db, questions) => {
  const ids = questions.map(({ conversationId, passages }) => passages.map(() => conversationId));
  const found = sql`(
    select distinct place, (
      select case when last_passage >= passage then key end from nodes
      where conversation = (select key from conversations where id = asked.id) and level = 0
        and first_passage <= passage and first_passage <= last_passage
      order by first_passage desc limit 1
    ) as key from ${asked(
      ids,
      questions.flatMap(({ passages }) => passages),
    )}
  ) as asked`;
  return nodesJoinedTo(db, found, sql`asked.key = ${nodes.key}`);
};

export const selectNodesById: ReadMany<string[], Node> = (db, lists) =>
  nodesJoinedTo(db, asked(lists.map((ids) => [...new Set(ids)])), sql`asked.id = ${nodes.id}`);

function nodesJoinedTo(db: Db, questions: SQL, condition: SQL): ReturnType<ReadMany<unknown, Node>> {
  return db
    .select({ place: PLACE, row: { ...nodeFields, conversationId: conversations.id } })
    .from(nodes)
    .innerJoin(questions, condition)
    .innerJoin(conversations, OWNER)
    .orderBy(nodes.key);
}

function startsWith(column: PgColumn, prefix: string): SQL {
  return sql`${column} between ${escapeText(prefix)} and ${escapeText(prefix) + LAST_CODE_POINT}`;
}
