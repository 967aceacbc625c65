import { expect, it } from "vitest";
import { openTestStore } from "../support/store.js";
import { Talk } from "../support/talk.js";

it.each([true, false])("forgets a subject's facts of every status in one agent (archive: %s)", async (archive) => {
  const { memory } = await openTestStore();
  const [ann, bob] = [memory.forAgent("ann"), memory.forAgent("bob")];
  const host = { subject: "Server", relation: "host", replace: true };
  await bob.remember({ ...host, object: "quokka" });
  await ann.remember([
    { ...host, object: "zebra1" },
    { ...host, object: "zebra2" },
    { ...host, object: "zebra3", trust: 0.2 },
    { subject: "server room", relation: "floor", object: "4" },
    ...new Talk().messages(30).map(({ content }) => ({ content })),
  ]);
  expect((await ann.decay({ maxTokens: 0, archive })).pruned).toBeGreaterThan(3);
  expect((await ann.forget({ subject: "server", olderThan: "1d" })).messages).toBe(0);
  expect((await ann.forget({ subject: "server", dryRun: true })).messages).toBe(3);
  expect(await ann.forget({ subject: "server" })).toEqual({ messages: 3, conversations: 1 });
  expect(await memory.export({ format: "json" })).not.toContain("zebra");
  expect((await bob.facts()).facts).toHaveLength(1);
});

it("forgets by a message's own date, or else by when it was stored", async () => {
  const { memory, clock } = await openTestStore({ decay: { clock: "turns" } });
  await memory.add({ id: "undated", messages: [{ content: "zebra one" }] });
  await memory.remember({ content: "zebra two" });
  clock.pass(100);
  const dated = [
    { content: "zebra three", time: "2020-01-01T00:00:00Z" },
    { content: "quokka one", time: new Date(clock.time).toISOString() },
  ];
  await memory.add({ id: "dated", messages: dated });
  await memory.remember({ content: "quokka two" });
  expect(await memory.forget({ olderThan: "90d" })).toEqual({ messages: 3, conversations: 3 });
  expect((await memory.export({ format: "json" })).match(/(zebra|quokka) \w+/g)?.sort()).toEqual([
    "quokka one",
    "quokka two",
  ]);
});

it.each([{ olderThan: "" }, { olderThan: "soon" }, { subject: " " }, { matching: "a", olderThan: "1d" }])(
  "refuses %j, and erases nothing",
  async (request) => {
    const { memory } = await openTestStore();
    await memory.add({ id: "chat", messages: [{ content: "a word" }] });
    await expect(memory.forget({ conversationId: "chat", ...request })).rejects.toMatchObject({
      code: "invalid_input",
    });
    expect((await memory.stats()).messages).toBe(1);
  },
);
