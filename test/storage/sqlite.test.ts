import Sqlite from "better-sqlite3";
import { drizzle } from "drizzle-orm/better-sqlite3";
import { afterAll, describe, expect, it } from "vitest";
import { migrate, readMigrations } from "../../src/storage/sqlite/migrate.js";
import { openSqlite } from "../../src/storage/sqlite/open.js";
import { selectChunksAt, selectConversations, selectNodes } from "../../src/storage/sqlite/queries.js";
import type { ConversationQuery, NodeQuery } from "../../src/storage/store.js";
import { describeStore } from "./contract.js";

describe("the SQLite store", () => describeStore(() => openSqlite(":memory:")));

describe("SQLite's query plans", () => {
  const client = new Sqlite(":memory:");
  migrate(client, readMigrations());
  const db = drizzle(client);
  afterAll(() => void client.close());

  function planOf(query: { toSQL(): { sql: string; params: unknown[] } }): string {
    const { sql, params } = query.toSQL();
    const steps = client.prepare<number[], { detail: string }>(`explain query plan ${sql}`).all(...params.map(() => 1));
    return steps.map(({ detail }) => detail).join("\n");
  }

  it.each<[NodeQuery, string]>([
    [{ conversationId: "c" }, "nodes_place (conversation=?)"],
    [{ conversationId: "c", level: 1 }, "nodes_place (conversation=? AND level=?)"],
    [{ conversationId: "c", ids: [] }, "nodes_id (id=?)"],
    [{ conversationId: "c", idPrefix: "a" }, "nodes_id (id>? AND id<?)"],
    [{ conversationId: "c", top: true }, "nodes_top (conversation=?)"],
    [{ conversationId: "c", live: true, level: 1 }, "nodes_live (conversation=? AND level=?)"],
    [{ conversationId: "c", pinned: true, live: true }, "nodes_pinned (conversation=?)"],
    [{ conversationId: "c", weakBy: 1 }, "nodes_weak_within (conversation=? AND weak_at<?)"],
    [{ weakBy: 1 }, "nodes_weak (weak_at<?)"],
  ])("finds the nodes of %j through %s", (query, index) => {
    const plan = planOf(selectNodes(db, query));
    expect(plan).toContain(index);
    expect(plan).not.toMatch(/SCAN (nodes|conversations)/);
  });

  it("seeks to each passage's chunk", () => {
    expect(planOf(selectChunksAt(db))).toContain("nodes_place (conversation=? AND level=? AND first_passage<?)");
  });

  it.each<[ConversationQuery, string]>([
    [{}, "conversations_newest"],
    [{ tag: "t" }, "conversations_newest"],
    [{ after: { time: 1, id: "c" } }, "conversations_newest ((created_at,id)<(?,?))"],
    [{ byDate: true, after: { time: 1, id: "c" } }, "conversations_dated (<expr><?)"],
    [{ byDate: true, agent: "bot" }, "conversations_agent_dated (agent=?)"],
    [{ agent: "a" }, "conversations_agent (agent=?)"],
    [{ dueBy: 1 }, "conversations_due (due_at<?)"],
  ])("lists the conversations of %j through %s, without sorting", (query, index) => {
    const plan = planOf(selectConversations(db, query));
    expect(plan).toContain(index);
    expect(plan).not.toContain("TEMP B-TREE");
  });
});
