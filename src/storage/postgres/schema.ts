// The tables of ../sqlite/schema.ts, in PostgreSQL's types. After a change here, run `npm run migrations`.
// A column that holds users' words is to have no statistics, which drizzle cannot say: see the first migration's end.
import { sql } from "drizzle-orm";
import { boolean, doublePrecision, index, integer, pgTable, primaryKey, text, uniqueIndex } from "drizzle-orm/pg-core";
import type { Instruction, Link } from "../../models/records.js";
import type { StrategyName } from "../../models/settings.js";
import type { StoredBody } from "../bodies.js";
import { bytes, exactText, jsonText, lexemes, strings, time, whole } from "./columns.js";

/** A partial index serves only a query that repeats its condition, so both take it from here. */
export const IS_TOP = sql`child_id is null`;
export const IS_LIVE = sql`state = 'live'`;
export const IS_PINNED = sql`pinned`;
export const IS_NOTE = sql`note_key is not null`;
export const CAN_WEAKEN = sql`state = 'live' and not pinned and child_id is not null`;
export const IS_IMPORTANT = sql`state = 'live' and not pinned and importance > 0.5`;
export const HAS_INSTRUCTIONS = sql`instructions <> '[]'`;
export const AWAITS_PROSE = sql`state = 'live' and prose_at is not null`;

/** A conversation's last date. The indexes on it are written by hand, in migrations/postgres/0001_gists.sql. */
export const LAST_DATE = sql`coalesce(said_to, updated_at)`;

/** Every search reads all of the keyword index's list of recent entries, so that is kept short. */
const PENDING_KILOBYTES = 128;

const ownKey = () => whole("key").primaryKey().generatedAlwaysAsIdentity();
const conversationKey = () => whole("conversation").references(() => conversations.key, { onDelete: "cascade" });
const nodeKey = (name: string) => whole(name).references(() => nodes.key, { onDelete: "cascade" });

export const conversations = pgTable(
  "conversations",
  {
    key: ownKey(),
    id: exactText("id").notNull(),
    version: whole("version").notNull(),
    title: exactText("title"),
    tags: strings("tags").notNull(),
    agent: exactText("agent"),
    source: exactText("source"),
    strategy: text("strategy").$type<StrategyName>().notNull(),
    salt: exactText("salt").notNull(),
    createdAt: time("created_at").notNull(),
    updatedAt: time("updated_at").notNull(),
    messageCount: integer("message_count").notNull(),
    nextMessage: integer("next_message").notNull(),
    nextPassage: integer("next_passage").notNull(),
    tokens: whole("tokens").notNull(),
    liveTokens: whole("live_tokens").notNull(),
    worth: doublePrecision("worth").notNull(),
    rootId: exactText("root_id"),
    clockShift: time("clock_shift").notNull(),
    dueAt: time("due_at").notNull(),
    schedule: exactText("schedule").notNull(),
    gist: exactText("gist").notNull().default(""),
    speakers: strings("speakers").notNull().default(sql`'{}'`),
    from: time("said_from"),
    to: time("said_to"),
    summaryFormat: integer("summary_format").notNull().default(0),
    instructions: jsonText("instructions").$type<Instruction[]>().notNull().default(sql`'[]'`),
  },
  (table) => [
    uniqueIndex("conversations_id").on(table.id),
    index("conversations_newest").on(table.createdAt, table.id),
    index("conversations_agent").on(table.agent, table.createdAt, table.id).where(sql`agent is not null`),
    index("conversations_instructed").on(table.agent, table.createdAt, table.id).where(HAS_INSTRUCTIONS),
    index("conversations_due").on(table.dueAt),
  ],
);

export const nodes = pgTable(
  "nodes",
  {
    key: ownKey(),
    id: exactText("id").notNull(),
    conversation: conversationKey().notNull(),
    level: integer("level").notNull(),
    childId: exactText("child_id"),
    state: text("state", { enum: ["live", "archived", "dropped"] }).notNull(),
    firstMessage: integer("first_message").notNull(),
    lastMessage: integer("last_message").notNull(),
    firstPassage: integer("first_passage").notNull(),
    lastPassage: integer("last_passage").notNull(),
    from: time("from_time"),
    to: time("to_time"),
    tokens: whole("tokens").notNull(),
    savedTokens: integer("saved_tokens").notNull(),
    coveredTokens: whole("covered_tokens").notNull(),
    worth: doublePrecision("worth").notNull(),
    importance: doublePrecision("importance").notNull(),
    pinned: boolean("pinned").notNull(),
    accessCount: whole("access_count").notNull(),
    practice: doublePrecision("practice").notNull(),
    referenceCount: integer("reference_count").notNull(),
    createdAt: time("created_at").notNull(),
    lastAccessedAt: time("last_accessed_at").notNull(),
    fadesFrom: time("fades_from").notNull(),
    weakAt: time("weak_at").notNull(),
    refreshAt: time("refresh_at"),
    proseAt: time("prose_at"),
    summarizer: exactText("summarizer"),
    tags: strings("tags").notNull(),
    parentIds: strings("parent_ids").notNull(),
    fingerprints: exactText("fingerprints").notNull(),
    kind: text("kind", { enum: ["episode", "fact", "digest"] }),
    noteKey: exactText("note_key"),
  },
  (table) => [
    uniqueIndex("nodes_id").on(table.id),
    index("nodes_place").on(table.conversation, table.level, table.firstPassage),
    index("nodes_top").on(table.conversation, table.level).where(IS_TOP),
    index("nodes_live").on(table.conversation, table.level).where(IS_LIVE),
    index("nodes_note").on(table.conversation, table.noteKey).where(IS_NOTE),
    index("nodes_pinned").on(table.conversation).where(IS_PINNED),
    index("nodes_weak").on(table.weakAt).where(CAN_WEAKEN),
    index("nodes_weak_within").on(table.conversation, table.weakAt).where(CAN_WEAKEN),
    index("nodes_important").on(table.weakAt).where(IS_IMPORTANT),
    index("nodes_prose").on(table.level, table.proseAt).where(AWAITS_PROSE),
    index("nodes_prose_within").on(table.conversation, table.level, table.proseAt).where(AWAITS_PROSE),
  ],
);

/** The text of live nodes, apart from them so that nodes scan quickly. */
export const bodies = pgTable("bodies", {
  node: nodeKey("node").primaryKey(),
  json: jsonText("json").$type<StoredBody>().notNull(),
});

export const archive = pgTable("archive", {
  node: nodeKey("node").primaryKey(),
  archivedAt: time("archived_at").notNull(),
  packed: bytes("packed").notNull(),
});

export const replacedTurns = pgTable(
  "replaced_turns",
  {
    conversation: conversationKey().notNull(),
    id: exactText("id").notNull(),
    /** Orders the turns that were replaced at the same time. */
    arrival: whole("arrival").generatedAlwaysAsIdentity(),
    replacedAt: time("replaced_at").notNull(),
    position: integer("position").notNull(),
    packed: bytes("packed").notNull(),
  },
  (table) => [primaryKey({ columns: [table.conversation, table.id] })],
);

export const links = pgTable(
  "links",
  {
    source: nodeKey("source").notNull(),
    target: nodeKey("target").notNull(),
    kind: text("kind").$type<Link["kind"]>().notNull(),
  },
  (table) => [primaryKey({ columns: [table.source, table.target] }), index("links_target").on(table.target)],
);

export const messageKeys = pgTable(
  "message_keys",
  {
    conversation: conversationKey().notNull(),
    hash: exactText("hash").notNull(),
    position: integer("position").notNull(),
  },
  (table) => [
    primaryKey({ columns: [table.conversation, table.hash] }),
    index("message_keys_position").on(table.conversation, table.position),
  ],
);

/** A row for each passage that has terms. keywords.ts says what the lexemes are. */
export const keywords = pgTable(
  "keywords",
  {
    conversation: conversationKey().notNull(),
    passage: integer("passage").notNull(),
    byMachine: boolean("by_machine").notNull(),
    terms: lexemes("terms").notNull(),
  },
  (table) => [
    primaryKey({ columns: [table.conversation, table.passage] }),
    index("keywords_terms").using("gin", table.terms).with({ gin_pending_list_limit: PENDING_KILOBYTES }),
  ],
);

export const settings = pgTable("settings", {
  name: text("name").primaryKey(),
  value: jsonText("value").notNull(),
});

export const accessTokens = pgTable("access_tokens", {
  id: exactText("id").primaryKey(),
  hash: exactText("hash").notNull(),
  name: exactText("name"),
  agent: exactText("agent"),
  readOnly: boolean("read_only").notNull(),
  createdAt: time("created_at").notNull(),
});
