import { StreamableHTTPClientTransport } from "@modelcontextprotocol/client";
import { describe, expect, it } from "vitest";
import type { FadingMemory, ListResult } from "../../../src/index.js";
import { aliasOf } from "../../../src/workspace/agents/alias.js";
import { useApi } from "../../api/fixture.js";
import { connect } from "../../api/mcp/client.js";
import { openTestStore } from "../../support/store.js";

const say = (content: string) => ({ messages: [{ content }] });

async function idsIn(memory: FadingMemory, cursor?: string): Promise<string[]> {
  const { conversations, nextCursor } = await memory.list({ limit: 2, cursor });
  return [...conversations.map(({ id }) => id), ...(nextCursor ? await idsIn(memory, nextCursor) : [])];
}

it("keeps two agents' conversations of one id apart, also through a backup", async () => {
  const { memory } = await openTestStore();
  const id = "x".repeat(200);
  await Promise.all(["ann", "bob"].map((name) => memory.forAgent(name).add({ id, ...say(`I am ${name}.`) })));
  const { memory: copy } = await openTestStore();
  await copy.import({ data: Buffer.from(await memory.export({ format: "json" })) });
  for (const agent of ["ann", "bob"])
    expect(await copy.forAgent(agent).view(id)).toMatchObject({ id, agent, summary: `I am ${agent}.` });
});

it("never adds one agent's backup to another's conversation of the same id", async () => {
  const { memory } = await openTestStore();
  for (const name of ["ann", "bob"]) await memory.forAgent(name).add({ id: "plans", ...say(`I am ${name}.`) });
  const data = Buffer.from(await memory.forAgent("bob").export({ format: "json" }));
  await expect(memory.import({ data })).rejects.toMatchObject({ code: "conflict" });
  expect((await memory.forAgent("ann").view("plans")).summary).toBe("I am ann.");
  expect((await memory.forAgent("bob").import({ data })).conversations).toMatchObject([{ id: "plans", added: 0 }]);
});

it("pages through aliased conversations in the order of the ids that the agent knows", async () => {
  const { memory } = await openTestStore();
  for (const id of "bd") await memory.add({ id, ...say("Taken.") });
  for (const id of "abcde") await memory.forAgent("ann").add({ id, ...say("Mine.") });
  expect(await idsIn(memory.forAgent("ann"))).toEqual([..."edcba"]);
});

it("lets no agent take another's notebook or alias, or widen its scope", async () => {
  const { memory } = await openTestStore();
  const ann = memory.forAgent("ann");
  for (const id of ["notes", "notes:bob"]) {
    await expect(ann.add({ id, ...say("Mine.") })).rejects.toThrow(/kept for a notebook/);
  }
  for (const agent of ["bob", "ann"]) await memory.forAgent(agent).add({ id: "trip", ...say("Mine.") });
  expect((await idsIn(memory)).sort()).toEqual([aliasOf("ann", "trip"), "trip"]);
  await expect(ann.view(aliasOf("ann", "trip"))).rejects.toMatchObject({ code: "not_found" });
  await expect(ann.add({ id: aliasOf("bob", "trip"), ...say("Mine.") })).rejects.toThrow(/reserved/);
  expect(() => ann.forAgent("bob")).toThrow(/confined to "ann"/);
  expect(() => memory.forAgent(undefined as never)).toThrow(/expected string/);
});

it("refuses to give an agent a second conversation of one id", async () => {
  const { memory } = await openTestStore();
  await memory.add({ id: "trip", ...say("Nobody's.") });
  await memory.forAgent("ann").add({ id: "trip", ...say("Mine.") });
  await expect(memory.add({ id: "trip", agent: "ann", ...say("More.") })).rejects.toMatchObject({ code: "conflict" });
});

describe("under serve", () => {
  const api = useApi();

  it("scopes every route, and MCP, by the parameter agent", async () => {
    for (const agent of ["ann", "bob"]) await api.call("POST", "/conversations", { id: "a", agent, ...say(agent) });
    await api.call("POST", "/conversations/a/messages?agent=bob", say("The kiln is blue."));
    expect((await api.call("GET", "/stats?agent=bob")).body).toMatchObject({ conversations: 1, messages: 2 });
    expect((await api.call("DELETE", "/conversations/a?agent=cleo")).status).toBe(404);
    expect((await api.call("GET", "/stats?agent=")).status).toBe(400);
    expect((await api.call<ListResult>("GET", "/conversations")).body.conversations).toHaveLength(2);
    const search = async (agent: string): Promise<string> => {
      const transport = new StreamableHTTPClientTransport(new URL(`/mcp?agent=${agent}`, api.server.url));
      return (await connect(transport)).call("search", { query: "kiln" });
    };
    expect(await search("bob")).toContain("blue");
    expect(await search("ann")).not.toContain("blue");
  });
});
