import { Readable } from "node:stream";
import { expect, onTestFinished, test } from "vitest";
import { type FadingMemory, type MemoryOptions, openMemory } from "../../src/index.js";
import { chunksOf, memoriesOf, messagesOf, nth, restoreAll } from "../support/inspect.js";
import { Clock, newDatabase, type StoreKind } from "../support/store.js";
import { every, Talk } from "../support/talk.js";

const PROSE = "Ana and Ben made plans.";

async function open(kind: StoreKind, clock: Clock, options: MemoryOptions = {}): Promise<FadingMemory> {
  const memory = await openMemory({ db: await newDatabase(kind), now: clock.now, ...options });
  onTestFinished(() => memory.close());
  return memory;
}

/** Gives a store some of everything that it can hold. */
async function wear(memory: FadingMemory, clock: Clock): Promise<void> {
  const messages = new Talk().messages(150, (i) => ({ id: `m${i}`, ...every(20)(i) }));
  await memory.add({ id: "chat", title: "Plans", tags: ["home"], messages });
  await memory.add({ id: "chat", messages: messages.with(149, { id: "m149", content: "Edited, in 日本語 🙂." }) });
  clock.pass(1);
  await memory.forAgent("bo").add({ id: "chat", messages: [{ content: "Bo keeps the gate code." }] });
  await memory.forAgent("bo").remember("Bo changed the gate code.");
  const chunks = await chunksOf(memory, "chat");
  clock.pass(1);
  await memory.remember({ content: "The gate code is in the plans.", refersTo: [nth(chunks, 3).id] });
  for (const object of ["Porto", "Lisbon"]) {
    await memory.remember({ subject: "Ana", relation: "lives in", object, replace: true });
  }
  await memory.mark(nth(chunks, 1).id, { pinned: true, tags: ["keep"], importance: 0.9 });
  await memory.drill(nth(chunks, 2).id);
  await memory.search({ query: nth(messages, 90).content });
  await memory.forget({ matching: nth(messages, 50).content });
  await memory.compress("chat");
  await memory.decay();
  await memory.summarize();
  clock.pass(40);
  await memory.decay({ threshold: 0.1, conversationId: "chat" });
}

async function everything(memory: FadingMemory) {
  const { conversations } = await memory.list();
  const { messages, memories, prunedMemories, tokens, liveTokens } = await memory.stats();
  const graph = await memory.links();
  return {
    conversations,
    totals: { messages, memories, prunedMemories, tokens, liveTokens },
    memories: (await Promise.all(conversations.map(({ id }) => memoriesOf(memory, id)))).flat(),
    facts: await memory.facts({ status: "all" }),
    graph: { ...graph, links: new Set(graph.links) },
    found: await memory.search({ query: "gate code", touch: false }),
    bo: await memory.forAgent("bo").view("chat"),
    backup: JSON.parse(await memory.export({ format: "json" })),
  };
}

test.each([
  ["sqlite", "postgres", "days"],
  ["postgres", "sqlite", "days"],
  ["sqlite", "postgres", "turns"],
] as const)("a whole store moves from %s to %s and back, counting %s", async (home, away, counted) => {
  const clock = new Clock();
  const original = await open(home, clock, {
    decay: { curve: "linear", halfLifeDays: 3, clock: counted, turnsPerDay: 1 },
    summarizer: async () => PROSE,
    modelsInBackground: false,
  });
  await wear(original, clock);
  if (counted === "turns") {
    await original.append("chat", { messages: new Talk().messages(40) });
    await original.decay({ threshold: 0.1, conversationId: "chat" });
  }
  const expected = await everything(original);
  const held = JSON.stringify(expected.backup);
  for (const part of ['"archived"', '"replacedAt"', '"isOutgoing"', '"supersededBy"', '"uses"', PROSE]) {
    expect(held).toContain(part);
  }

  const stores = [original, await open(away, clock), await open(home, clock)];
  for (const i of [1, 2]) {
    const data = Readable.from(nth(stores, i - 1).exportStream({ format: "json" }));
    expect(await nth(stores, i).import({ data })).toMatchObject({ failures: [], warnings: [] });
    expect(await everything(nth(stores, i))).toEqual(expected);
  }

  clock.pass(400);
  const futures = [];
  for (const memory of stores) {
    const cycle = await memory.decay({ threshold: 0.1 });
    await restoreAll(memory, "chat");
    futures.push({ cycle, messages: await messagesOf(memory, "chat") });
  }
  expect(futures.slice(1)).toEqual([futures[0], futures[0]]);
});
