import { expect, it } from "vitest";
import type { FadingMemory, MemoryEvent } from "../../../src/index.js";
import { EVENT_TYPES } from "../../../src/models/events.js";
import { openTestStore, openWithChat } from "../../support/store.js";
import { Talk } from "../../support/talk.js";

const messages = [{ content: "The kiln is blue." }];

function record(memory: FadingMemory): MemoryEvent[] {
  const events: MemoryEvent[] = [];
  for (const type of EVENT_TYPES) memory.on(type, (event) => events.push(event));
  return events;
}

it("tells of each step in a conversation's life, by ids and counts alone", async () => {
  const { memory } = await openTestStore();
  const events = record(memory);
  await memory.add({ id: "chat", messages: new Talk().messages(40) });
  await memory.compress("chat");
  const { rootId } = await memory.view("chat");
  await memory.get(rootId ?? "");
  const { pruned } = await memory.decay({ maxTokens: 1000 });
  const { messages: some } = await memory.forget({ matching: "Marta" });
  await memory.forget({ conversationId: "chat" });

  const common = { conversationId: "chat", agent: null, time: "2025-01-01T00:00:00.000Z" };
  expect(events).toEqual(
    [
      { type: "added", messages: 40 },
      { type: "compressed", memoryIds: expect.arrayContaining([rootId]) },
      { type: "accessed", memoryIds: [rootId] },
      { type: "pruned", memoryIds: Array(pruned).fill(expect.any(String)) },
      { type: "forgotten", messages: some },
      { type: "forgotten", messages: 40 - some },
    ].map((event) => ({ ...event, ...common })),
  );
});

it("says nothing of dry runs, of looks that touch nothing, or of a write that adds nothing or fails", async () => {
  const { memory, messages: known } = await openWithChat(40);
  const events = record(memory);
  await memory.decay({ maxTokens: 100, dryRun: true });
  await memory.forget({ matching: "the", dryRun: true });
  await memory.forget({ conversationId: "chat", dryRun: true });
  await memory.import({ data: Buffer.from(JSON.stringify(messages)) }, { dryRun: true });
  await memory.search({ query: "Marta", touch: false });
  await memory.add({ id: "chat", messages: known });
  await expect(memory.forAgent("ann").add({ agent: "bob", messages })).rejects.toThrow(/confined/);
  expect(events).toEqual([]);
});

it("calls listeners once the write can be read, whatever the others do, until they stop", async () => {
  const warnings: string[] = [];
  const { memory, openAgain } = await openTestStore({ onWarning: (message) => warnings.push(message) });
  const other = await openAgain();
  const reads: Promise<unknown>[] = [];
  memory.on("added", () => JSON.parse("{"));
  memory.on("added", () => Promise.reject(new Error("later")));
  const stop = memory.on("added", () => reads.push(other.stats()));
  await memory.add({ messages });
  stop();
  await memory.add({ messages });
  expect(await Promise.all(reads)).toMatchObject([{ messages: 1 }]);
  expect(warnings).toHaveLength(4);
  expect(() => memory.on("add" as never, () => {})).toThrow(/"added"/);
});

it("tells an agent only of its own, and everyone by the ids that they know", async () => {
  const { memory } = await openTestStore();
  const [all, anns] = [record(memory), record(memory.forAgent("ann"))];
  for (const agent of ["bob", "ann"]) await memory.forAgent(agent).add({ id: "trip", messages });
  expect(anns).toMatchObject([{ conversationId: "trip", agent: "ann" }]);
  expect(await Promise.all(all.map(async (one) => (await memory.view(one.conversationId)).agent))).toEqual([
    "bob",
    "ann",
  ]);
});
