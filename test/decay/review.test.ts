import { expect, it } from "vitest";
import { openTestStore, openWithChat } from "../support/store.js";

it.each(["days", "turns"] as const)("lists what matters and fades first, counting %s", async (counting) => {
  const { memory, clock } = await openTestStore({ decay: { clock: counting } });
  const own = memory.forAgent("ann");
  await memory.forAgent("bob").remember({ content: "Not hers", importance: 0.51 });
  await own.remember({ subject: "server", relation: "port", object: "80", importance: 0.51 });
  await own.remember([
    { subject: "server", relation: "port", object: "443", replace: true },
    { content: "Renew the lease", importance: 0.7 },
    { content: "Call Mira", importance: 0.6 },
  ]);
  clock.pass(5);
  const contents = async (limit?: number) =>
    (await own.review({ limit })).memories.map((m) => m.messages?.[0]?.content);
  const before = await own.review();
  expect(await contents()).toEqual(["Call Mira", "Renew the lease"]);
  expect(await own.review()).toEqual(before);
  await own.reinforce(before.memories[0]?.id ?? "");
  expect(await contents(1)).toEqual(["Renew the lease"]);
  await own.pin(before.memories[1]?.id ?? "");
  expect(await contents(1)).toEqual(["Call Mira"]);
});

it("has a memory fall due before it turns weak, and after a longer interval each time", async () => {
  const { memory, clock } = await openTestStore();
  const [{ id }] = (await memory.remember({ content: "Renew the lease", importance: 0.7 })).notes;
  const due = async () => (await memory.review({ due: true })).memories;
  let interval = 0;
  for (let round = 0; round < 4; round++) {
    const [waiting] = (await memory.review()).memories;
    expect(waiting?.due).toBe(false);
    const dueAt = Date.parse(waiting?.dueAt ?? "");
    expect(dueAt - clock.time).toBeGreaterThan(interval);
    interval = dueAt - clock.time;
    clock.time = dueAt - 1;
    expect(await due()).toEqual([]);
    clock.time = dueAt;
    expect(await due()).toMatchObject([{ id, due: true, strength: expect.closeTo(0.38) }]);
    await memory.reinforce(id);
  }
});

it("falls due by turns where those are counted", async () => {
  const { memory } = await openTestStore({ decay: { clock: "turns", turnsPerDay: 1, halfLifeDays: 1 } });
  await memory.remember({ content: "Renew the lease", importance: 0.6 });
  expect((await memory.review({ due: true })).memories).toEqual([]);
  await memory.remember(["Rain.", "Sun.", "Snow."].map((content) => ({ content })));
  expect((await memory.review({ due: true })).memories).toMatchObject([{ due: true, dueAt: null }]);
});

it("gives each memory a cue that leaves the answer out", async () => {
  const { memory } = await openWithChat(80);
  await memory.compress("chat");
  const root = await memory.mark((await memory.view("chat")).rootId ?? "", { importance: 0.9 });
  await memory.remember([
    { subject: "server", relation: "port", object: "443", importance: 0.9 },
    { content: "The spare key is under the third flowerpot.", importance: 0.8 },
  ]);
  const cues = (await memory.review()).memories.map(({ cue }) => cue);
  expect(cues).toEqual(expect.arrayContaining([root.heading, "server port …", "The spare key is under…"]));
  expect(cues.join("\n")).not.toMatch(/443|flowerpot/);
});
