import { expect, test } from "vitest";
import type { FadingMemory } from "../../src/index.js";
import { expectSound, levelOf, memoriesOf, nth, peek, tokensOf } from "../support/inspect.js";
import { openWithChat } from "../support/store.js";
import { Talk } from "../support/talk.js";

test("50,000 tokens become about 5,000, 500 and 50", async () => {
  const { memory } = await openWithChat(1350);
  await memory.compress("chat");
  for (const [level, size] of [50_000, 5000, 500, 50].entries()) {
    const share = tokensOf(await levelOf(memory, "chat", level)) / size;
    expect(share, `level ${level}`).toBeGreaterThan(0.6);
    expect(share, `level ${level}`).toBeLessThan(1.3);
  }
  expect((await memory.view("chat")).memories).toMatchObject([{ level: 3, summarizer: "extractive" }]);
  expect(await memory.compress("chat")).toEqual({ compressed: 0 });
  await expectSound(memory, "chat");
});

test("leaves alone what is already as short as a root", async () => {
  const { memory, clock } = await openWithChat([{ content: "ok" }]);
  clock.pass(3650);
  await memory.compress("chat");
  await memory.decay({ threshold: 1 });
  expect(await memoriesOf(memory, "chat")).toMatchObject([{ level: 0, content: "ok" }]);
});

test("every write leaves a top of one page, the old in outline and the new in detail", async () => {
  const { memory } = await openWithChat(1, { topTokens: 1000 });
  const talk = new Talk(2);
  for (let write = 0; write < 25; write++) {
    await memory.append("chat", { messages: talk.messages(10) });
    expect(tokensOf((await memory.view("chat")).memories)).toBeLessThanOrEqual(1000);
  }
  const { memories } = await memory.view("chat");
  expect(nth(memories, 0).level).toBeGreaterThan(0);
  expect(nth(memories, -1).level).toBe(0);
});

test("depth stays logarithmic over a year of daily appends and cycles", async () => {
  const { memory, clock } = await openWithChat(2);
  const talk = new Talk(2);
  for (let day = 0; day < 365; day++) {
    clock.pass(1);
    await memory.append("chat", { messages: talk.messages(2) });
    await memory.decay();
  }
  expect(nth(await memoriesOf(memory, "chat"), -1).level).toBeLessThanOrEqual(3);
  await expectSound(memory, "chat");
});

test("a cycle compresses memories once they are weak, and not before", async () => {
  const { memory, clock } = await openWithChat(10);
  clock.pass(12);
  expect(await memory.decay()).toMatchObject({ compressed: 0 });
  clock.pass(1);
  expect(await memory.decay()).toMatchObject({ compressed: 1 });
});

test("one cycle after a year reaches the level that a cycle a day does", async () => {
  const [daily, once] = [await openWithChat(200), await openWithChat(200)];
  for (let day = 0; day < 365; day++) {
    daily.clock.pass(1);
    await daily.memory.decay();
  }
  once.clock.pass(365);
  await once.memory.decay();
  const topOf = async (memory: FadingMemory) =>
    (await memory.view("chat")).memories.map(({ level, span, strength }) => ({ level, span, strength }));
  expect(await topOf(once.memory)).toEqual(await topOf(daily.memory));
  expect(nth(await topOf(once.memory), 0).level).toBeGreaterThan(1);
});

test.each([
  ["drilled into", (memory: FadingMemory, id: string) => memory.drill(id)],
  ["pinned", (memory: FadingMemory, id: string) => memory.pin(id)],
  ["marked important", (memory: FadingMemory, id: string) => memory.mark(id, { importance: 1 })],
])("the next cycle gives a chunk that was %s more of its summary", async (_, use) => {
  const { memory, chunks } = await openWithChat(100);
  await memory.compress("chat");
  const { id, childId } = await peek(memory, nth(chunks, 3).id);
  const quoted = async () => (await peek(memory, childId ?? "")).lines?.filter((line) => line.sourceId === id).length;
  const before = await quoted();
  await use(memory, id);
  expect((await memory.decay()).refreshed).toBeGreaterThan(0);
  expect(await quoted()).toBeGreaterThan(before ?? 0);
});
