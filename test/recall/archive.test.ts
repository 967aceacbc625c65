import { expect, test } from "vitest";
import type { DecayRequest } from "../../src/index.js";
import { tamper } from "../faults/sql.js";
import { nth, peek } from "../support/inspect.js";
import { openWithChat } from "../support/store.js";
import { isStored } from "../support/traces.js";
import { among, find, highlighted, snippets } from "./fixture.js";

const ASIDE = "oh and was that a gondola, do you think?";

async function openPruned(request: DecayRequest = {}) {
  const store = await openWithChat(among(["Filler.", ASIDE, "Filler."]));
  const sourceId = nth(await find(store.memory, "gondola"), 0).memoryId;
  await store.memory.compress("chat");
  store.clock.pass(365);
  await store.memory.decay({ threshold: 0.1, ...request });
  return { ...store, sourceId };
}

test("search finds pruned text, under the live summary above it", async () => {
  const { memory, sourceId } = await openPruned();
  for (const scope of [{}, { conversationId: "chat" }, { speaker: "Ana" }]) {
    const hits = await find(memory, "gondolas", scope);
    expect(hits).toMatchObject([{ snippet: ASIDE, archived: true, restorable: true, sourceId }]);
    expect(highlighted(nth(hits, 0))).toEqual(["gondola"]);
    expect(await peek(memory, nth(hits, 0).memoryId)).toMatchObject({ pruned: false, level: nth(hits, 0).level });
  }
  for (const scope of [{ archive: false }, { speaker: "Nobody" }, { until: "2001-01-01" }, { level: 0 }])
    expect(await find(memory, "gondola", scope)).toEqual([]);
  expect(await find(memory.forAgent("other"), "gondola")).toEqual([]);
  expect((await memory.search({ query: "gondola" })).results).toHaveLength(1);

  await memory.restore(sourceId);
  expect(await find(memory, "gondola")).toMatchObject([{ memoryId: sourceId, archived: false }]);
  expect((await memory.check()).faults).toEqual([]);
});

test("archived text ranks below the same text that is live", async () => {
  const { memory } = await openPruned();
  await memory.add({ id: "later", messages: among([ASIDE]) });
  expect(await find(memory, "gondola", { explain: true })).toMatchObject([
    { conversationId: "later", archived: false },
    { conversationId: "chat", archived: true, parts: { archived: -2 } },
  ]);
});

test("a context quotes the archive only when it is asked to", async () => {
  const { memory, sourceId } = await openPruned();
  const request = { query: "gondola", budget: 150 };
  expect((await memory.context("chat", request)).text).not.toContain("gondola");
  const context = await memory.context("chat", { ...request, archive: true });
  expect(context.text).toContain(ASIDE);
  expect(context.tokens).toBeLessThanOrEqual(150);
  expect(context.restorableIds).toContain(sourceId);
  await memory.append("chat", { messages: [{ role: "user", content: "What was it?" }] });
  const chat = await memory.context("chat", { ...request, budget: 500, archive: true, format: "openai" });
  expect(chat.text).toContain(ASIDE);
});

test.each(["drop", "purge", "forget"])("the archive's index goes with its text: %s", async (way) => {
  const { memory, ...store } = await openPruned({ archive: way !== "drop" });
  if (way === "purge") await memory.decay({ purgeArchive: true });
  // Any forgetting scrubs the files.
  await memory.forget({ matching: way === "forget" ? "gondola" : "no such words" });
  expect(await find(memory, "gondola")).toEqual([]);
  expect(await isStored(store, "ondola")).toBe(false);
  expect((await memory.check()).faults).toEqual([]);
});

test("check reports a lost row of the archive's index, and a rebuild or an older store's next cycle makes it", async () => {
  const { memory, db } = await openPruned();
  const isChunkRow = db.startsWith("postgres") ? "passage >= 1 << 30" : "rowid & (1 << 31)";
  const lose = (): Promise<void> => tamper(db, `delete from keywords where ${isChunkRow}`);
  await lose();
  expect((await memory.check()).faults).toMatchObject([{ kind: "index" }]);
  expect((await memory.check({ rebuildIndex: true })).faults).toEqual([]);
  expect(await snippets(memory, "gondola")).toEqual([ASIDE]);

  await lose();
  await tamper(db, "update conversations set summary_format = 0, due_at = 0");
  expect((await memory.check()).faults).toEqual([]);
  await memory.decay();
  expect(await snippets(memory, "gondola")).toEqual([ASIDE]);
  expect((await memory.check()).faults).toEqual([]);
});

test.each(["markdown", "html"] as const)("%s includes archived text, or says that it does not", async (format) => {
  const { memory } = await openPruned();
  const [without, whole] = [await memory.export({ format }), await memory.export({ format, archive: true })];
  expect(without).not.toContain(ASIDE);
  expect(without).toMatch(/\d+ archived memories is left out/);
  expect(whole).toContain(ASIDE);
  expect(whole).not.toContain("is left out");
});
