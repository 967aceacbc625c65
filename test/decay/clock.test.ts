import fc from "fast-check";
import { expect, it } from "vitest";
import type { FadingMemory } from "../../src/index.js";
import { runs } from "../support/runs.js";
import { openTestStore, openWithChat } from "../support/store.js";
import { Talk } from "../support/talk.js";

/** A half-life of 7 turns. */
const TURNS = { decay: { clock: "turns", turnsPerDay: 1 } } as const;

async function note(memory: FadingMemory, content: string): Promise<string> {
  return (await memory.remember({ content })).notes[0]?.id ?? "";
}

async function strength(memory: FadingMemory, id: string): Promise<number> {
  return (await memory.get(id, { touch: false })).strength;
}

it("forgets nothing while idle, and prunes once turns have passed, as the preview said", async () => {
  const { memory, clock } = await openWithChat(80, TURNS);
  clock.pass(3650);
  expect(await memory.decay({ threshold: 0.9 })).toMatchObject({ compressed: 0, pruned: 0 });
  expect((await memory.decay({ threshold: 0.1, dryRun: true, at: "1y" })).pruned).toBe(0);
  expect((await memory.decay({ threshold: 0.1, dryRun: true, at: "40turns" })).pruned).toBeGreaterThan(0);
  await memory.append("chat", { messages: Array.from({ length: 40 }, (_, i) => ({ content: `Step ${i}.` })) });
  await memory.decay();
  expect((await memory.decay({ threshold: 0.1 })).pruned).toBeGreaterThan(0);

  const visits: number[] = [];
  await memory.decay({ threshold: 0.01 }, { onProgress: (done) => visits.push(done) });
  visits.length = 0;
  await memory.decay({}, { onProgress: (done) => visits.push(done) });
  expect(visits).toEqual([]);
});

it("keeps a rescued passage through idle years", async () => {
  const messages = new Talk().messages(120);
  messages.splice(30, 0, { content: "hm, the spare is under the zebra pot i think" });
  const { memory, clock } = await openWithChat(messages, TURNS);
  await memory.search({ query: "zebra pot" });
  clock.pass(3650);
  await memory.decay({ maxTokens: 400 });
  clock.pass(3650);
  expect((await memory.decay()).refreshed).toBe(0);
  expect((await memory.search({ query: "zebra pot" })).results[0]?.snippet).toContain("zebra");
});

it("ages a memory by its own agent's turns only, explains it in turns, and shows real times", async () => {
  const { memory, clock } = await openTestStore(TURNS);
  const [ann, bob] = [memory.forAgent("ann"), memory.forAgent("bob")];
  const id = await note(ann, "Deployed v2");
  for (let i = 0; i < 7; i++) await note(bob, `Step ${i}`);
  expect(await strength(ann, id)).toBe(1);
  await ann.remember(Array.from({ length: 7 }, (_, i) => ({ content: `Step ${i}` })));
  const explained = await ann.explain(id);
  expect(explained).toMatchObject({ strength: 0.5, turns: { elapsed: 7, halfLife: 7 }, prunableAt: null });
  expect(explained.reasons.join(" ")).not.toContain("day");
  expect((await ann.explain(id, { at: "7turns" })).strength).toBe(0.25);
  clock.pass(30);
  expect(await ann.reinforce(id)).toMatchObject({ strength: 1, lastAccessedAt: new Date(clock.time).toISOString() });
});

it("counts only what the setting named at the time, through any switches and a backup", async () => {
  const step = fc.record({ clock: fc.constantFrom("days", "turns"), days: fc.nat(20), turns: fc.nat(3) });
  const property = fc.asyncProperty(fc.array(step, { minLength: 2, maxLength: 4 }), async (steps) => {
    const store = await openWithChat([{ content: "The first message.", time: "2020-01-01T00:00:00Z" }]);
    const id = store.chunks[0]?.id ?? "";
    let age = 0;
    for (const { clock, days, turns } of steps) {
      const memory = await store.openAgain({ decay: { clock, turnsPerDay: 1 } });
      store.clock.pass(days);
      for (let i = 0; i < turns; i++)
        await memory.append("chat", { messages: [{ content: "More.", time: "2021-01-01T00:00:00Z" }] });
      age += clock === "days" ? days : turns;
      expect(await strength(memory, id)).toBeCloseTo(2 ** (-age / 7));
    }
    const copy = await store.openAgain({ db: ":memory:" });
    await copy.import({ data: Buffer.from(await store.memory.export({ format: "json" })) });
    expect(await strength(copy, id)).toBeCloseTo(2 ** (-age / 7));
    await store.close();
  });
  await fc.assert(property, { seed: 6, numRuns: runs(8) });
});

it("compresses on the date that explain gives, after going back to days", async () => {
  const { clock, openAgain } = await openWithChat(20, TURNS);
  clock.pass(500);
  const memory = await openAgain({ decay: { clock: "days" } });
  expect(await memory.decay({ threshold: 0.1 })).toMatchObject({ compressed: 0, pruned: 0 });
  const { compressAt } = await memory.explain((await memory.view("chat")).memories[0]?.id ?? "");
  clock.time = Date.parse(compressAt ?? "") - 1;
  expect((await memory.decay()).compressed).toBe(0);
  clock.time++;
  expect((await memory.decay()).compressed).toBeGreaterThan(0);
  await expect(memory.tree("chat", { at: "5turns" })).rejects.toThrow("counts days");
});

it("fades a fact three times slower than an episode, unless told otherwise", async () => {
  const { memory, openAgain } = await openTestStore();
  const episode = await note(memory, "Deployed v2");
  const fact = (await memory.remember({ subject: "server", relation: "port", object: "443" })).notes[0]?.id ?? "";
  expect((await memory.explain(episode)).halfLifeDays).toBe(7);
  expect((await memory.explain(fact)).reasons).toContain("It is a fact, which multiplies the base of 7 days by 3.");
  await openAgain({ decay: { factFactor: 10 } });
  expect((await memory.explain(fact)).halfLifeDays).toBe(70);
});
