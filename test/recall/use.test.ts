import { expect, test } from "vitest";
import { chunksOf, expectSound, nth, peek } from "../support/inspect.js";
import { openWithChat } from "../support/store.js";
import { among, find, snippets } from "./fixture.js";

/** No summary would choose these. */
const [ASKED, IGNORED] = ["oh and was that a zeppelin, do you think?", "oh and was that a gondola, do you think?"];

test("with touch: false, neither search nor context changes anything", async () => {
  const { memory, clock } = await openWithChat(among([ASKED]));
  clock.pass(10);
  const before = await memory.export({ format: "json" });
  expect(await find(memory, "zeppelin")).not.toEqual([]);
  await memory.context("chat", { query: "zeppelin", budget: 300, touch: false });
  expect(await memory.export({ format: "json" })).toBe(before);
});

test.each(["search", "context"])("a passage that %s used survives pruning, and its like does not", async (call) => {
  const { memory, clock } = await openWithChat(among([ASKED, IGNORED, "Filler.", "More filler."]));
  if (call === "search") await memory.search({ query: "zeppelin" });
  else await memory.context("chat", { query: "zeppelin", budget: 300 });
  clock.pass(60);
  await memory.compress("chat");
  await memory.decay({ threshold: 0.9 });
  expect(await find(memory, "zeppelin")).toMatchObject([{ snippet: ASKED, restorable: true }]);
  expect(await find(memory, "gondola", { archive: false })).toEqual([]);
  expect((await memory.context("chat", { query: "zeppelin", budget: 100, recent: 0 })).text).toContain(ASKED);
  await expectSound(memory, "chat");
});

test("the best hit is strengthened, its neighbours a little, and the rest not at all", async () => {
  const { memory, clock } = await openWithChat(among(["Filler.", ASKED, "More filler."]));
  clock.pass(14);
  const before = await chunksOf(memory, "chat");
  const hit = nth((await memory.search({ query: "zeppelin" })).results, 0);
  const gains = (await chunksOf(memory, "chat")).map(({ strength }, i) => strength - nth(before, i).strength);
  const at = before.findIndex(({ id }) => id === hit.memoryId);
  expect(await peek(memory, hit.memoryId)).toMatchObject({ strength: 1, accessCount: 1 });
  for (const neighbour of [at - 1, at + 1]) {
    expect(nth(gains, neighbour)).toBeGreaterThan(0);
    expect(nth(gains, neighbour)).toBeLessThan(nth(gains, at) / 2);
  }
  expect([nth(gains, 0), nth(gains, -1)]).toEqual([0, 0]);
});

test("a better hit gains more than a worse one", async () => {
  const { memory, clock } = await openWithChat(among(["The zeppelin hangar is shut.", "A zeppelin flew by."]));
  clock.pass(14);
  const { results } = await memory.search({ query: "zeppelin hangar" });
  const gain = async (rank: number) => (await memory.explain(nth(results, rank).memoryId)).factors.accesses;
  expect(await gain(0)).toBeGreaterThan(await gain(1));
});

test.each(["memory", "passage"])("a %s that was no help ranks lower, and is still found", async (what) => {
  const { memory } = await openWithChat(among(["The zeppelin is red.", "The zeppelin is green."]));
  const { memoryId, passage, snippet } = nth(await find(memory, "zeppelin"), 0);
  await memory.reinforce(memoryId, { helpful: false, passage: what === "passage" ? passage : undefined });
  expect((await snippets(memory, "zeppelin")).indexOf(snippet)).toBe(1);
});

test("a memory that was no help fades sooner, and one that helped later", async () => {
  const { memory, clock, chunks } = await openWithChat(100);
  const ids = [nth(chunks, 1).id, nth(chunks, 4).id];
  const inAWeek = () => Promise.all(ids.map(async (id) => (await memory.explain(id, { at: "7d" })).strength));
  clock.pass(1);
  const before = await inAWeek();
  await memory.reinforce(nth(ids, 0), { helpful: false });
  await memory.reinforce(nth(ids, 1));
  expect((await inAWeek()).map((strength, i) => Math.sign(strength - nth(before, i)))).toEqual([-1, 1]);
});

test("a passage that was no help loses the place that its use had won", async () => {
  const { memory, clock } = await openWithChat(among([ASKED, "Filler.", "More filler."]));
  const { memoryId, passage } = nth((await memory.search({ query: "zeppelin" })).results, 0);
  await memory.reinforce(memoryId, { helpful: false, passage });
  clock.pass(60);
  await memory.compress("chat");
  await memory.decay({ threshold: 0.9 });
  expect(await find(memory, "zeppelin", { archive: false })).toEqual([]);
});

test("feedback on a passage that the memory does not hold is refused", async () => {
  const { memory, chunks } = await openWithChat(100);
  const before = await memory.export({ format: "json" });
  await expect(memory.reinforce(nth(chunks, 0).id, { helpful: false, passage: 99 })).rejects.toThrow(/passage/);
  expect(await memory.export({ format: "json" })).toBe(before);
});

test("a cap that can't hold all that was used keeps the best answers, and the summaries", async () => {
  const { memory, clock, chunks } = await openWithChat(among([ASKED, ...Array(5).fill("Filler.")]));
  for (const { content } of chunks) await memory.context("chat", { query: content, budget: 2000, recent: 0 });
  for (let i = 0; i < 4; i++) await memory.search({ query: "zeppelin" });
  clock.pass(60);
  const { tokens } = await memory.view("chat");
  expect(await memory.decay({ maxTokens: Math.round(tokens / 3) })).toMatchObject({ capMet: true });
  expect((await memory.tree("chat")).memories.filter(({ level, pruned }) => level > 0 && pruned)).toEqual([]);
  expect(await snippets(memory, "zeppelin")).toEqual([ASKED]);
});
