// How a NodeQuery or a ConversationQuery becomes SQL.
import { and, type Column, desc, eq, getTableColumns, inArray, isNull, lte, type SQL, sql } from "drizzle-orm";
import type { Node } from "../../models/records.js";
import type { ConversationQuery, NodeQuery } from "../store.js";
import {
  AWAITS_PROSE,
  CAN_WEAKEN,
  conversations,
  HAS_INSTRUCTIONS,
  IS_IMPORTANT,
  IS_LIVE,
  IS_NOTE,
  IS_PINNED,
  IS_TOP,
  LAST_DATE,
  nodes,
} from "./schema.js";
import { CONVERSATION_KEY, type Db, given, LIMIT_SLOT, listSlot, slot } from "./statements.js";

const { key: _conversationKey, ...conversationFields } = getTableColumns(conversations);
const { key: _nodeKey, conversation: _conversation, ...ownFields } = getTableColumns(nodes);
const nodeFields = { ...ownFields, conversationId: conversations.id };

const AGENT = sql`${sql.param(slot("agent"), conversations.agent)}`;
const LAST_CODE_POINT = sql`char(0x10ffff)`;

export function selectConversation(db: Db) {
  return db
    .select(conversationFields)
    .from(conversations)
    .where(eq(conversations.id, slot("id")));
}

export function selectConversations(db: Db, query: ConversationQuery) {
  const { agent, createdAt, dueAt, id, tags } = conversations;
  const time = query.byDate ? LAST_DATE : createdAt;
  const conditions = and(
    given(query.tag, sql`${slot("tag")} in (select value from json_each(${tags}))`),
    given(query.agent, eq(agent, AGENT)),
    given(query.unowned, isNull(agent)),
    given(query.instructed, HAS_INSTRUCTIONS),
    given(query.dueBy, lte(dueAt, slot("dueBy"))),
    given(query.after, sql`(${time}, ${id}) < (${slot("time")}, ${slot("id")})`),
    // SQLite seeks in an index on an expression only by a plain comparison.
    given(query.byDate && query.after, sql`${time} <= ${slot("time")}`),
  );
  const order = query.dueBy === undefined ? [desc(time), desc(id)] : [dueAt];
  return db
    .select(conversationFields)
    .from(conversations)
    .where(conditions)
    .orderBy(...order)
    .limit(LIMIT_SLOT);
}

export function selectNodes(db: Db, query: NodeQuery) {
  const conditions = and(
    given(query.conversationId, eq(nodes.conversation, CONVERSATION_KEY)),
    given(query.agent, sql`(select agent from conversations where key = ${nodes.conversation}) = ${AGENT}`),
    given(query.ids, inArray(nodes.id, listSlot("ids"))),
    given(query.idPrefix, sql`${nodes.id} between ${slot("idPrefix")} and ${slot("idPrefix")} || ${LAST_CODE_POINT}`),
    given(
      query.notePrefix,
      sql`${IS_NOTE} and ${nodes.noteKey} between ${slot("notePrefix")} and ${slot("notePrefix")} || ${LAST_CODE_POINT}`,
    ),
    given(query.level, eq(nodes.level, slot("level"))),
    given(query.top, IS_TOP),
    given(query.live, IS_LIVE),
    given(query.pinned, IS_PINNED),
    given(query.important, IS_IMPORTANT),
    given(query.weakBy, sql`${CAN_WEAKEN} and ${nodes.weakAt} <= ${slot("weakBy")}`),
    given(query.proseBy, sql`${AWAITS_PROSE} and ${nodes.proseAt} <= ${slot("proseBy")}`),
  );
  const order = given(query.proseBy, sql`order by level`) ?? given(query.important, sql`order by weak_at`);
  return nodesWithKeys(
    db,
    sql`select key from nodes indexed by ${sql.identifier(query.important ? "nodes_important" : narrowestIndex(query))}
        where ${conditions ?? sql`true`} ${order} limit ${LIMIT_SLOT}`,
  );
}

/** Without statistics, SQLite's planner takes a whole conversation for a handful of rows, so it is told. */
function narrowestIndex({
  conversationId,
  ids,
  idPrefix,
  notePrefix,
  pinned,
  top,
  weakBy,
  proseBy,
  live,
}: NodeQuery): string {
  if (ids !== undefined || idPrefix !== undefined) return "nodes_id";
  if (notePrefix !== undefined) return "nodes_note";
  if (pinned) return "nodes_pinned";
  if (top) return "nodes_top";
  if (weakBy !== undefined) return conversationId === undefined ? "nodes_weak" : "nodes_weak_within";
  if (proseBy !== undefined) return conversationId === undefined ? "nodes_prose" : "nodes_prose_within";
  return live ? "nodes_live" : "nodes_place";
}

/** For each passage, one seek: to the last chunk that starts at or before it, which may end too soon to hold it. */
export function selectChunksAt(db: Db) {
  return nodesWithKeys(
    db,
    sql`select (
          select iif(last_passage >= passage.value, nodes.key, null) from nodes indexed by nodes_place
          where conversation = ${CONVERSATION_KEY} and level = 0
            and first_passage <= passage.value and first_passage <= last_passage
          order by first_passage desc limit 1
        ) from json_each(${slot("passages")}) as passage`,
  );
}

const NODE_COLUMNS: [string, Column][] = Object.entries(nodeFields);
const BLANK_NODE = Object.fromEntries(NODE_COLUMNS.map(([field]) => [field, null]));

/** From a row of `selectNodes` or `selectChunksAt`. Drizzle's own mapping would cost as much as the query. */
export function toNode(row: unknown[]): Node {
  const node: Record<string, unknown> = { ...BLANK_NODE };
  NODE_COLUMNS.forEach(([field, column], i) => {
    if (row[i] !== null) node[field] = column.mapFromDriverValue(row[i]);
  });
  return node as unknown as Node;
}

function nodesWithKeys(db: Db, keys: SQL) {
  return db
    .select(nodeFields)
    .from(nodes)
    .innerJoin(conversations, eq(conversations.key, nodes.conversation))
    .where(sql`${nodes.key} in (${keys})`);
}
