import fc from "fast-check";
import { expect, it, vi } from "vitest";
import type { FadingMemory, Message, MinutesRequest } from "../../src/index.js";
import { iso } from "../../src/models/time.js";
import { Draft } from "../../src/workspace/draft.js";
import { Workspace } from "../../src/workspace/workspace.js";
import { nth, peek } from "../support/inspect.js";
import { runs } from "../support/runs.js";
import { DAY, openTestStore, openWithChat, START } from "../support/store.js";
import { among } from "./fixture.js";

const PLANTED: Message[] = [
  { speaker: "Ana", content: "We decided to lease the kiln." },
  { speaker: "Zoë Lund", content: "I'll order the glaze by Friday." },
  { speaker: "Diana", content: "I'll renew the permit." },
];
const TEXTS = ["We decided to lease the kiln.", "Order the glaze by Friday.", "Renew the permit."];
const daily = (index: number): Partial<Message> => ({ time: iso(START + index * DAY) });

/** The made-up talk around them may hold items of its own. */
async function planted(memory: FadingMemory, request?: MinutesRequest): Promise<string[]> {
  return (await memory.minutes(request)).items.map(({ text }) => text).filter((text) => /kiln|glaze|permit/.test(text));
}

it("lists the items of all conversations by time, and leaves notebooks out", async () => {
  const { memory } = await openTestStore();
  await memory.add({ id: "late", messages: [{ ...nth(PLANTED, 1), time: "2024-05-02T09:00:00Z" }] });
  await memory.add({ id: "undated", messages: [nth(PLANTED, 2)] });
  await memory.add({ id: "early", messages: [{ ...nth(PLANTED, 0), time: "2024-05-01T09:00:00Z" }] });
  await memory.remember("We decided to sell the wheel.");
  const { items } = await memory.minutes();
  expect(items.map(({ conversationId }) => conversationId)).toEqual(["early", "late", "undated"]);
  expect(items[1]).toEqual({
    kind: "action",
    text: "Order the glaze by Friday.",
    owner: "Zoë Lund",
    due: "Friday",
    time: "2024-05-02T09:00:00.000Z",
    conversationId: "late",
    memoryId: (await memory.view("late")).rootId,
  });
  expect(items[0]).toMatchObject({ kind: "decision", owner: null, due: null });
  expect(items[2]?.time).toBeNull();
  expect(await planted(memory, { conversationId: "early" })).toEqual([TEXTS[0]]);
  await expect(memory.minutes({ conversationId: "none" })).rejects.toMatchObject({ code: "not_found" });
  await expect(memory.minutes({ since: "soon" })).rejects.toMatchObject({ code: "invalid_input" });
});

it("matches an owner by whole words, without case or accents", async () => {
  const { memory } = await openWithChat(PLANTED);
  expect(await planted(memory, { owner: "zoe" })).toEqual([TEXTS[1]]);
  expect(await planted(memory, { owner: "Ana" })).toEqual([]);
});

it("is no access, and needs no right to write", async () => {
  const { memory } = await openWithChat(PLANTED);
  const before = await memory.export({ format: "json" });
  expect(await planted(memory.forGrant({ agent: null, readOnly: true }))).toEqual(TEXTS);
  expect(await planted(memory.forAgent("other"))).toEqual([]);
  expect(await memory.export({ format: "json" })).toBe(before);
});

it("reads pruned text in the archive, and names the live memory above it", async () => {
  const { memory } = await openWithChat(among(PLANTED));
  await memory.compress("chat");
  await memory.decay({ maxTokens: 0 });
  expect(await planted(memory)).toEqual(TEXTS);
  for (const { memoryId } of (await memory.minutes()).items)
    expect(await peek(memory, memoryId)).toMatchObject({ pruned: false, childId: null });
});

it("outlive pruning without the archive in a meeting, and only there", async () => {
  for (const [strategy, expected] of [
    ["meeting", TEXTS],
    ["balanced", []],
  ] as const) {
    const { memory } = await openWithChat(among(PLANTED), { strategy });
    await memory.decay({ maxTokens: 0, archive: false });
    expect((await memory.stats()).memories).toBe(1);
    expect(await planted(memory)).toEqual(expected);
  }
});

it("has nothing of what was forgotten", async () => {
  const { memory } = await openWithChat(PLANTED);
  await memory.forget({ matching: "glaze" });
  expect(await planted(memory)).toEqual([TEXTS[0], TEXTS[2]]);
});

it("passes over a conversation that is forgotten meanwhile", async () => {
  const { memory } = await openWithChat(PLANTED);
  await memory.add({ id: "gone", messages: PLANTED });
  const { read } = Workspace.prototype;
  const spy = vi.spyOn(Workspace.prototype, "read").mockImplementation(async function (this: Workspace, id, reader) {
    if (id === "gone") await this.store.remove(id);
    return read.call(this, id, reader);
  });
  expect(await planted(memory).finally(() => spy.mockRestore())).toEqual(TEXTS);
});

it("leaves out a decision of the period that was reversed after it", async () => {
  const reversal = "Change of plan: we'll buy the kiln instead.";
  const { memory } = await openWithChat(among([nth(PLANTED, 0), reversal], daily));
  expect(await planted(memory, { until: iso(START + 40 * DAY) })).toEqual([]);
  expect(await planted(memory)).toEqual(["We'll buy the kiln instead."]);
});

it("reads no text of a conversation outside the period", async () => {
  const { memory } = await openWithChat(among(PLANTED, daily));
  const load = vi.spyOn(Draft.prototype, "load");
  await memory.minutes({ until: "2020-01-01" });
  await memory.minutes({ since: "2030-01-01" });
  expect(load).not.toHaveBeenCalled();
  load.mockRestore();
});

it("gives the same items for any period, however much is pruned", async () => {
  const day = fc.integer({ min: 0, max: 125 });
  const property = fc.asyncProperty(day, day, fc.nat(4000), async (from, days, maxTokens) => {
    const { memory, close } = await openWithChat(among(PLANTED, daily));
    await memory.compress("chat");
    await memory.decay({ maxTokens });
    const period = { since: iso(START + from * DAY), until: iso(START + (from + days) * DAY) };
    const saidOn = (index: number): number => 30 + index * 31;
    expect(await planted(memory, period)).toEqual(
      TEXTS.filter((_, i) => saidOn(i) >= from && saidOn(i) <= from + days),
    );
    await close();
  });
  await fc.assert(property, { seed: 3, numRuns: runs(16) });
});
