// After a change here, run `npm run migrations`. The keyword index is in migrations/sqlite/0001_keywords.sql.
import { sql } from "drizzle-orm";
import {
  blob,
  customType,
  index,
  integer,
  primaryKey,
  real,
  sqliteTable,
  text,
  uniqueIndex,
} from "drizzle-orm/sqlite-core";
import type { Instruction, Link } from "../../models/records.js";
import type { StrategyName } from "../../models/settings.js";
import { escapeText, unescapeText } from "../escapes.js";

/** SQLite uses a partial index only for a query that repeats its condition, so both take it from here. */
export const IS_TOP = sql`child_id is null`;
export const IS_LIVE = sql`state = 'live'`;
export const IS_PINNED = sql`pinned = 1`;
export const IS_NOTE = sql`note_key is not null`;
export const CAN_WEAKEN = sql`state = 'live' and pinned = 0 and child_id is not null`;
export const IS_IMPORTANT = sql`state = 'live' and pinned = 0 and importance > 0.5`;
export const HAS_INSTRUCTIONS = sql`instructions <> '[]'`;
export const AWAITS_PROSE = sql`state = 'live' and prose_at is not null`;

/** A conversation's last date. The indexes on it are written by hand, in migrations/sqlite/0002_gists.sql. */
export const LAST_DATE = sql`coalesce(said_to, updated_at)`;

/** For what a user may put anything in. A statement that compares with one in plain SQL has to call `escapeText`. */
const exactText = customType<{ data: string; driverData: string }>({
  dataType: () => "text",
  // A prepared statement's slots pass their nulls through here too.
  toDriver: (value) => value && escapeText(value),
  fromDriver: unescapeText,
});
const strings = (name: string) => text(name, { mode: "json" }).$type<string[]>().notNull();
const conversationKey = () => integer("conversation").references(() => conversations.key, { onDelete: "cascade" });
const nodeKey = (name: string) => integer(name).references(() => nodes.key, { onDelete: "cascade" });

export const conversations = sqliteTable(
  "conversations",
  {
    key: integer("key").primaryKey(),
    id: text("id").notNull(),
    version: integer("version").notNull(),
    title: exactText("title"),
    tags: strings("tags"),
    agent: exactText("agent"),
    source: exactText("source"),
    strategy: text("strategy").$type<StrategyName>().notNull(),
    salt: text("salt").notNull(),
    createdAt: integer("created_at").notNull(),
    updatedAt: integer("updated_at").notNull(),
    messageCount: integer("message_count").notNull(),
    nextMessage: integer("next_message").notNull(),
    nextPassage: integer("next_passage").notNull(),
    tokens: integer("tokens").notNull(),
    liveTokens: integer("live_tokens").notNull(),
    worth: real("worth").notNull(),
    rootId: text("root_id"),
    clockShift: integer("clock_shift").notNull(),
    dueAt: integer("due_at").notNull(),
    schedule: text("schedule").notNull(),
    gist: exactText("gist").notNull().default(""),
    speakers: strings("speakers").default([]),
    from: integer("said_from"),
    to: integer("said_to"),
    summaryFormat: integer("summary_format").notNull().default(0),
    instructions: text("instructions", { mode: "json" }).$type<Instruction[]>().notNull().default([]),
  },
  (table) => [
    uniqueIndex("conversations_id").on(table.id),
    index("conversations_newest").on(table.createdAt, table.id),
    index("conversations_agent").on(table.agent, table.createdAt, table.id).where(sql`agent is not null`),
    index("conversations_instructed").on(table.agent, table.createdAt, table.id).where(HAS_INSTRUCTIONS),
    index("conversations_due").on(table.dueAt),
  ],
);

export const nodes = sqliteTable(
  "nodes",
  {
    key: integer("key").primaryKey(),
    id: text("id").notNull(),
    conversation: conversationKey().notNull(),
    level: integer("level").notNull(),
    childId: text("child_id"),
    state: text("state", { enum: ["live", "archived", "dropped"] }).notNull(),
    firstMessage: integer("first_message").notNull(),
    lastMessage: integer("last_message").notNull(),
    firstPassage: integer("first_passage").notNull(),
    lastPassage: integer("last_passage").notNull(),
    from: integer("from_time"),
    to: integer("to_time"),
    tokens: integer("tokens").notNull(),
    savedTokens: integer("saved_tokens").notNull(),
    coveredTokens: integer("covered_tokens").notNull(),
    worth: real("worth").notNull(),
    importance: real("importance").notNull(),
    pinned: integer("pinned", { mode: "boolean" }).notNull(),
    accessCount: integer("access_count").notNull(),
    practice: real("practice").notNull(),
    referenceCount: integer("reference_count").notNull(),
    createdAt: integer("created_at").notNull(),
    lastAccessedAt: integer("last_accessed_at").notNull(),
    fadesFrom: integer("fades_from").notNull(),
    weakAt: integer("weak_at").notNull(),
    refreshAt: integer("refresh_at"),
    proseAt: integer("prose_at"),
    summarizer: exactText("summarizer"),
    tags: strings("tags"),
    parentIds: strings("parent_ids"),
    fingerprints: text("fingerprints").notNull(),
    kind: text("kind", { enum: ["episode", "fact", "digest"] }),
    noteKey: text("note_key"),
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

/**
 * The text of live nodes, apart from them so that nodes scan quickly and pruning frees whole pages. A chunk's is plain
 * JSON, since every query reads dozens. A summary's is packed, since summaries are most of what pruning leaves.
 */
export const bodies = sqliteTable("bodies", {
  node: nodeKey("node").primaryKey(),
  json: text("json"),
  packed: blob("packed", { mode: "buffer" }),
});

export const archive = sqliteTable("archive", {
  node: nodeKey("node").primaryKey(),
  archivedAt: integer("archived_at").notNull(),
  packed: blob("packed", { mode: "buffer" }).notNull(),
});

export const replacedTurns = sqliteTable(
  "replaced_turns",
  {
    conversation: conversationKey().notNull(),
    id: text("id").notNull(),
    replacedAt: integer("replaced_at").notNull(),
    position: integer("position").notNull(),
    packed: blob("packed", { mode: "buffer" }).notNull(),
  },
  (table) => [primaryKey({ columns: [table.conversation, table.id] })],
);

/** This and `messageKeys` are WITHOUT ROWID, which halves them. Drizzle cannot say so: only the migration does. */
export const links = sqliteTable(
  "links",
  {
    source: nodeKey("source").notNull(),
    target: nodeKey("target").notNull(),
    kind: text("kind").$type<Link["kind"]>().notNull(),
  },
  (table) => [primaryKey({ columns: [table.source, table.target] }), index("links_target").on(table.target)],
);

export const messageKeys = sqliteTable(
  "message_keys",
  {
    conversation: conversationKey().notNull(),
    hash: text("hash").notNull(),
    position: integer("position").notNull(),
  },
  (table) => [primaryKey({ columns: [table.conversation, table.hash] })],
);

/** `place` is the passage's rowid in the keyword index. A vector is a byte for each number, or null until it is made. */
export const vectors = sqliteTable(
  "vectors",
  { place: integer("place").primaryKey(), digest: blob("digest"), vector: blob("vector") },
  (table) => [index("vectors_pending").on(table.place).where(sql`vector is null`)],
);

export const settings = sqliteTable("settings", {
  name: text("name").primaryKey(),
  value: text("value", { mode: "json" }).notNull(),
});

export const accessTokens = sqliteTable("access_tokens", {
  id: text("id").primaryKey(),
  hash: text("hash").notNull(),
  name: exactText("name"),
  agent: exactText("agent"),
  readOnly: integer("read_only", { mode: "boolean" }).notNull(),
  createdAt: integer("created_at").notNull(),
});
