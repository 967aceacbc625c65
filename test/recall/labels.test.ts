import { expect, test } from "vitest";
import { nth } from "../support/inspect.js";
import { openTestStore } from "../support/store.js";
import { isStored } from "../support/traces.js";
import { find, snippets } from "./fixture.js";

test("a note is found by its own tag, as a word and as a filter", async () => {
  const { memory } = await openTestStore();
  const { notes } = await memory.remember({ content: "The port is 443.", tags: ["infra"] });
  await memory.remember("The port of Bergen is wet.");
  await memory.add({ id: "ops", tags: ["infra"], messages: [{ content: "Open the port." }] });
  await memory.forAgent("scout").remember({ content: "My port is 22.", tags: ["infra"] });
  const recalled = async (query: string, tag?: string): Promise<string[]> =>
    (await memory.recall({ query, tag })).results.flatMap(({ snippet, via }) => (via ? [] : snippet));

  expect(await recalled("infra")).toEqual(["The port is 443."]);
  expect(await recalled("port", "infra")).toEqual(["The port is 443."]);
  expect((await snippets(memory, "port", { tag: "infra" })).sort()).toEqual(["Open the port.", "The port is 443."]);
  expect(await find(memory, "port", { tag: "infra", allAgents: true })).toHaveLength(3);
  expect(await snippets(memory.forAgent("scout"), "port", { tag: "infra" })).toEqual(["My port is 22."]);

  await memory.mark(nth(notes, 0).id, { tags: ["network"] });
  expect([await recalled("infra"), await recalled("network")]).toEqual([[], ["The port is 443."]]);
  expect((await memory.check()).faults).toEqual([]);
});

test("a conversation is found by its title, until that is changed or forgotten", async () => {
  const { memory, ...store } = await openTestStore();
  const messages = [{ content: "We leave on Monday." }, { content: "Pack for Zanzibar." }];
  await memory.remember("Bought a hat.");
  await memory.add({ id: "trip", title: "Honeymoon", messages });
  expect(await find(memory, "honeymoon")).toMatchObject([{ conversationId: "trip", snippet: "We leave on Monday." }]);
  expect(await find(memory, "notes")).toEqual([]);
  expect((await memory.stats()).pendingEmbeddings).toBe(0);

  await memory.add({ id: "trip", title: "Zanzibar by Qferry", messages });
  expect(await find(memory, "honeymoon")).toEqual([]);
  expect(await snippets(memory, "zanzibar")).toEqual(["Pack for Zanzibar."]);
  await memory.forget({ matching: "qferry" });
  expect(await find(memory, "qferry")).toEqual([]);
  expect(await isStored(store, "ferri")).toBe(false);
  expect((await memory.check()).faults).toEqual([]);
});

test("a search that weighs strength puts a faded memory below a fresh one", async () => {
  const { memory, clock } = await openTestStore();
  await memory.add({ id: "old", messages: [{ speaker: "Ana", content: "I fired the kiln." }] });
  clock.pass(365);
  await memory.add({ id: "new", messages: [{ speaker: "Ben", content: "Is the kiln fired?" }] });
  const order = async (weighStrength: boolean): Promise<string[]> =>
    (await find(memory, "Ana fired kiln", { weighStrength })).map(({ conversationId }) => conversationId);
  expect(await order(false)).toEqual(["old", "new"]);
  expect(await order(true)).toEqual(["new", "old"]);
});
