import { expect, test } from "vitest";
import { nth, peek } from "../support/inspect.js";
import { openWithChat } from "../support/store.js";
import { isStored } from "../support/traces.js";
import { among, find, snippets } from "./fixture.js";

const DECISION = { speaker: "Ana", content: "We decided that the vault password is qzebra91.", importance: 1 };
const ASIDE = "oh and was that a gondola, do you think?";

async function openPruned(archive: boolean) {
  const store = await openWithChat(among([DECISION, ASIDE, "Filler."]));
  const source = async (query: string) => nth(await find(store.memory, query), 0).memoryId;
  const [decisionId, asideId] = [await source("vault"), await source("gondola")];
  await store.memory.compress("chat");
  store.clock.pass(365);
  await store.memory.decay({ threshold: 0.1, archive });
  return { ...store, decisionId, asideId };
}

test("where detail is pruned a summary answers, and says what can be restored", async () => {
  const { memory, decisionId } = await openPruned(true);
  const hit = nth(await find(memory, "vault password"), 0);
  expect(hit).toMatchObject({ snippet: DECISION.content, sourceId: decisionId, restorable: true });
  expect(await peek(memory, hit.memoryId)).toMatchObject({ pruned: false, level: hit.level });
  expect(hit.level).toBeGreaterThan(0);
  const context = await memory.context("chat", { query: "vault password", budget: 100, touch: false });
  expect(context.text).toContain(DECISION.content);
  expect(context.restorableIds).toContain(decisionId);

  await memory.restore(hit.sourceId);
  expect(await find(memory, "vault password")).toMatchObject([{ memoryId: decisionId, level: 0, restorable: false }]);
});

test("detail that is gone for good is not offered", async () => {
  const { memory } = await openPruned(false);
  expect(await find(memory, "vault password")).toMatchObject([{ snippet: DECISION.content, restorable: false }]);
  expect((await memory.context("chat", { query: "vault password", budget: 100 })).restorableIds).toEqual([]);
});

test("without the archive, pruned text is outside search until it is restored", async () => {
  const { memory, asideId } = await openPruned(true);
  expect(await find(memory, "gondola", { archive: false })).toEqual([]);
  await memory.restore(asideId);
  expect(await snippets(memory, "gondola", { archive: false })).toEqual([ASIDE]);
});

test("search follows a history that grows and is edited", async () => {
  const { memory, messages } = await openWithChat(40);
  await memory.add({ id: "chat", messages: [...messages, { content: "Take the zeppelin." }] });
  expect(await snippets(memory, "zeppelin gondola")).toEqual(["Take the zeppelin."]);
  await memory.add({ id: "chat", messages: [...messages, { content: "Take the gondola." }] });
  expect(await snippets(memory, "zeppelin gondola")).toEqual(["Take the gondola."]);
});

test.each([
  ["a live message", {}, { matching: "qzebra91" }],
  ["a pruned message", { maxTokens: 700 }, { matching: "qzebra91" }],
  ["a conversation", {}, { conversationId: "chat" }],
])("forgetting %s takes its words out of search and out of the database", async (_, cycle, request) => {
  const { memory, openAgain, ...store } = await openWithChat(among([DECISION, ASIDE]));
  // The index may store a term without the letters that it shares with the one before, so this looks for its end.
  const isOnDisk = (): Promise<boolean> => isStored(store, "ebra91");
  const other = await openAgain();
  expect((await other.search({ query: "qzebra91" })).results).toHaveLength(1);
  expect(await isOnDisk()).toBe(true);
  await memory.decay(cycle);
  await memory.forget(request);
  for (const reader of [memory, other]) expect(await find(reader, "qzebra91 vault password")).toEqual([]);
  expect(await isOnDisk()).toBe(false);
});
