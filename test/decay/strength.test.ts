import { expect, test } from "vitest";
import type { MemoryOptions } from "../../src/index.js";
import { levelOf, nth, peek } from "../support/inspect.js";
import { openWithChat } from "../support/store.js";

const ONE = [{ content: "The spare key is under the blue pot." }];

async function openWithOne(options: MemoryOptions = {}) {
  const store = await openWithChat(ONE, options);
  const { id } = nth(store.chunks, 0);
  const strength = async () => (await peek(store.memory, id)).strength;
  const halfLife = async () => (await store.memory.explain(id)).halfLifeDays;
  return { ...store, id, strength, halfLife };
}

test.each([
  ["exponential", 0.125],
  ["power", 0.316],
  ["linear", 0],
  ["soft-floor", 0.179],
])("the %s curve is at 1, at a half after 7 days, and at %d after 21", async (curve, last) => {
  const { clock, strength } = await openWithOne({ decay: { curve } });
  for (const [days, expected] of [
    [0, 1],
    [7, 0.5],
    [14, last],
  ] as const) {
    clock.pass(days);
    expect(await strength()).toBeCloseTo(expected, 3);
  }
});

test("starts at 1 whatever the message's date, and stays there if the clock goes back", async () => {
  const { memory, clock, chunks } = await openWithChat([{ content: "Long ago.", time: "1999-01-01" }]);
  expect(nth(chunks, 0).strength).toBe(1);
  clock.pass(-30);
  expect((await peek(memory, nth(chunks, 0).id)).strength).toBe(1);
});

test("importance lengthens and shortens the half-life", async () => {
  const { memory, id, halfLife } = await openWithOne();
  await memory.mark(id, { importance: 1 });
  expect(await halfLife()).toBe(28);
  await memory.mark(id, { importance: 0 });
  expect(await halfLife()).toBe(1.75);
});

test("a chunk is as important as its most important message", async () => {
  const { chunks } = await openWithChat([...ONE, { content: "Ben is allergic to nuts.", importance: 0.9 }]);
  expect(chunks).toMatchObject([{ importance: 0.9 }]);
});

test("a summary takes over its parents' clock, and fades more slowly", async () => {
  const { memory, clock } = await openWithChat(10);
  clock.pass(21);
  await memory.compress("chat");
  expect(await levelOf(memory, "chat", 1)).toMatchObject([{ strength: 0.5 }]);
});

test("an access restarts the clock; spaced ones count more than a burst, and the gain saturates", async () => {
  const after = async (accesses: number, daysApart: number) => {
    const { memory, clock, id, halfLife } = await openWithOne();
    for (let i = 0; i < accesses; i++) {
      clock.pass(daysApart);
      expect((await memory.reinforce(id)).strength).toBe(1);
    }
    return halfLife();
  };
  expect(await after(5, 0)).toBeGreaterThan(7);
  expect(await after(5, 3)).toBeGreaterThan(1.5 * (await after(5, 0)));
  expect(await after(60, 3)).toBeLessThan(1.05 * (await after(30, 3)));
});

test("a pinned memory does not fade, and fades from 1 once it is unpinned", async () => {
  const { memory, clock, id, strength } = await openWithOne();
  await memory.pin(id);
  clock.pass(3650);
  expect(await strength()).toBe(1);
  await memory.unpin(id);
  clock.pass(7);
  expect(await strength()).toBe(0.5);
});

test("drill boosts what it returns, and looking boosts nothing", async () => {
  const { memory, clock } = await openWithChat(30);
  await memory.compress("chat");
  clock.pass(5);
  const before = await memory.tree("chat");
  const root = nth(before.memories, 0);
  await Promise.all([memory.view("chat"), memory.list(), memory.export(), memory.explain(root.id), memory.decay()]);
  await memory.drill(root.id, { touch: false });
  await memory.context("chat", { budget: 200, touch: false });
  expect(await memory.tree("chat")).toEqual(before);
  await memory.drill(root.id);
  const boosted = (await memory.tree("chat")).memories.filter((one) => one.accessCount === 1 && one.strength === 1);
  expect(boosted.map(({ id }) => id)).toEqual([root.id, ...root.parentIds]);
});

test("a preview shows strength at another time, and changes nothing", async () => {
  const { memory, strength } = await openWithOne();
  expect((await memory.tree("chat", { at: "14d" })).memories).toMatchObject([{ strength: 0.25 }]);
  expect(await strength()).toBe(1);
});
