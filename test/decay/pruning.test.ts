import { expect, test } from "vitest";
import type { FadingMemory, MemoryOptions } from "../../src/index.js";
import { chunksOf, messagesOf, nth, peek } from "../support/inspect.js";
import { openWithChat } from "../support/store.js";
import { Talk } from "../support/talk.js";

const NO_CHANGE = { compressed: 0, refreshed: 0, pruned: 0, freedTokens: 0, purged: 0, capMet: true };
const liveIds = async (memory: FadingMemory) =>
  (await memory.tree("chat")).memories.flatMap((one) => (one.pruned ? [] : one.id));

test("with no threshold and no cap a cycle deletes nothing, and a second one changes nothing", async () => {
  const { memory, clock, messages } = await openWithChat(100);
  clock.pass(3650);
  expect(await memory.decay()).toMatchObject({ pruned: 0, freedTokens: 0 });
  expect(await messagesOf(memory, "chat")).toEqual(messages);
  expect(await memory.decay()).toEqual(NO_CHANGE);
});

test("after ten years only the root, and pinned memories with the path to them, remain", async () => {
  const { memory, clock, chunks } = await openWithChat(200);
  const { id, content } = await memory.pin(nth(chunks, 2).id);
  clock.pass(3650);
  await memory.decay({ threshold: 0.1 });
  const pinned = await peek(memory, id);
  expect(pinned.content).toBe(content);
  expect(await liveIds(memory)).toEqual([
    ...new Set([
      (await memory.view("chat")).rootId,
      (await peek(memory, pinned.childId ?? "")).childId,
      pinned.childId,
      id,
    ]),
  ]);
  expect(await peek(memory, nth(chunks, 0).id)).toMatchObject({
    pruned: true,
    restorable: true,
    content: "",
    tokens: 0,
  });
});

test("of two like chunks, the one drilled into outlives the other", async () => {
  for (const by of ["threshold", "cap"]) {
    const messages = new Talk().messages(9);
    const { memory, clock, chunks } = await openWithChat(
      ["2024-03-01", "2024-03-02"].flatMap((time) =>
        messages.map((one) => ({ ...one, time, content: one.content.toLowerCase() })),
      ),
    );
    await memory.drill(nth(chunks, 0).id);
    clock.pass(40);
    await memory.decay();
    const { liveTokens } = await memory.stats();
    await memory.decay(by === "cap" ? { maxTokens: liveTokens - 1 } : { threshold: 0.1 });
    expect((await chunksOf(memory, "chat")).map(({ pruned }) => pruned)).toEqual([false, true]);
  }
});

async function openWithThree(options: MemoryOptions = {}) {
  const store = await openWithChat(80, options);
  for (const seed of [2, 3]) {
    store.clock.pass(20);
    await store.memory.add({ id: `other${seed}`, messages: new Talk(seed).messages(80) });
  }
  return store;
}

test.each([{}, { threshold: 0.2 }, { maxTokens: 3000 }, { maxTokens: 0 }, { maxTokens: 700, conversationId: "chat" }])(
  "a dry run changes nothing, and reports what the real run then does: %o",
  async (request) => {
    const { memory, clock } = await openWithThree();
    const before = await memory.export({ format: "json" });
    const promised = await memory.decay({ ...request, dryRun: true, at: "10d" });
    expect(await memory.export({ format: "json" })).toBe(before);
    expect(promised).not.toEqual(NO_CHANGE);
    clock.pass(10);
    expect(await memory.decay(request)).toEqual(promised);
  },
);

test("a cap is store-wide, and frees little more than it has to", async () => {
  const { memory } = await openWithThree();
  expect(await memory.decay({ maxTokens: 5000 })).toMatchObject({ capMet: true });
  expect((await memory.stats()).liveTokens).toSatisfy((held: number) => held > 4300 && held <= 5000);
});

test("a configured cap applies to every cycle", async () => {
  const { memory } = await openWithThree({ maxTokens: 2000 });
  await memory.decay();
  expect((await memory.stats()).liveTokens).toBeLessThanOrEqual(2000);
});

test("a cap on one conversation leaves the others alone", async () => {
  const { memory } = await openWithThree();
  const other = await memory.tree("other2");
  expect(await memory.decay({ conversationId: "chat", maxTokens: 600 })).toMatchObject({ capMet: true });
  expect((await memory.view("chat")).liveTokens).toBeLessThanOrEqual(600);
  expect(await memory.tree("other2")).toEqual(other);
});

test("a cap that can't be met says so, and leaves the root", async () => {
  const { memory } = await openWithChat(30);
  expect(await memory.decay({ maxTokens: 1 })).toMatchObject({ capMet: false });
  expect(await liveIds(memory)).toEqual([(await memory.view("chat")).rootId]);
});

test("explain names the moments at which a memory is then compressed and pruned", async () => {
  const { memory, clock, chunks } = await openWithChat(40);
  const { id } = await memory.mark(nth(chunks, -1).id, { importance: 0.8 });
  await memory.reinforce(id);
  const { compressAt, prunableAt, pruneThreshold } = await memory.explain(id);
  const after = async (time: string | null, shift: number) => {
    clock.time = Date.parse(time ?? "") + shift;
    await memory.decay({ threshold: pruneThreshold });
    return peek(memory, id);
  };
  expect((await after(compressAt, -1000)).childId).toBeNull();
  expect((await after(compressAt, 0)).childId).not.toBeNull();
  expect((await after(prunableAt, -1000)).pruned).toBe(false);
  expect((await after(prunableAt, 0)).pruned).toBe(true);
});

test("explain promises no pruning for the root, or above a pin", async () => {
  const { memory, chunks } = await openWithChat(100);
  await memory.compress("chat");
  const { childId } = await memory.pin(nth(chunks, 0).id);
  for (const id of [childId, (await memory.view("chat")).rootId])
    expect(await memory.explain(id ?? "")).toMatchObject({ compressAt: null, prunableAt: null });
});

test("explain allows for the clock that a summary is about to take over from a used parent", async () => {
  const { memory, clock, chunks } = await openWithChat(60);
  clock.pass(13);
  await memory.decay();
  const id = (await memory.get(nth(chunks, 0).id)).childId ?? "";
  const { compressAt, prunableAt } = await memory.explain(id);
  await memory.decay();
  expect(await memory.explain(id)).toMatchObject({ compressAt, prunableAt });
});

test("a dry run names the stored memories that the real cycle then compresses and prunes", async () => {
  const { memory, clock } = await openWithChat(100);
  const stored = await liveIds(memory);
  const top = (await memory.view("chat")).memories.map(({ id }) => id);
  const planned = await memory.decay({ threshold: 0.1, dryRun: true, at: "60d", listIds: true });
  clock.pass(60);
  await memory.decay({ threshold: 0.1 });
  const after = (await memory.tree("chat")).memories.filter(({ id }) => stored.includes(id));
  const pruned = after.filter((one) => one.pruned).map(({ id }) => id);
  const compressed = after.filter(({ id, childId }) => childId && top.includes(id)).map(({ id }) => id);
  expect(Math.min(pruned.length, compressed.length)).toBeGreaterThan(0);
  expect(planned.prunedIds?.filter((id) => stored.includes(id)).sort()).toEqual(pruned.sort());
  expect(planned.compressedIds?.sort()).toEqual(compressed.sort());
});
