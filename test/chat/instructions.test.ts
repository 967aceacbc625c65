import { expect, it } from "vitest";
import type { FadingMemory, Message } from "../../src/index.js";
import { openTestStore } from "../support/store.js";
import { Talk } from "../support/talk.js";

const user = (content: string): Message => ({ role: "user", content });
const chatter = (count: number): Message[] =>
  new Talk(15).messages(count).map(({ content }, i) => ({ role: i % 2 ? "user" : "assistant", content }));
const held = async (memory: FadingMemory) => (await memory.profile()).instructions.map(({ text }) => text);
const outsideFences = (messages: Message[]) =>
  messages.map(({ content }) => content.replace(/<history>[\s\S]*<\/history>/, "")).join("\n");

const RULE = "Always answer in German.";

it("an instruction is in every prompt as the user's own, though its message was dropped for good", async () => {
  const { memory, clock } = await openTestStore();
  const history = [user(RULE), ...chatter(400)];
  await memory.add({ id: "chat", messages: history });
  clock.pass(400);
  await memory.decay({ maxTokens: 300, archive: false });

  const { messages, tokens } = await memory.fit("chat", history, { budget: 600 });
  expect(outsideFences(messages)).toContain(RULE);
  expect(tokens).toBeLessThanOrEqual(600);
  const context = await memory.context("chat", { budget: 300, query: "ferry" });
  expect(context.instructions).toContain(RULE);
  expect(context.text.startsWith(context.instructions)).toBe(true);
  expect((await memory.context("chat", { budget: 600, format: "openai" })).messages[0].content).toContain(RULE);

  await memory.forget({ matching: "German" });
  expect(await held(memory)).toEqual([]);
  expect(await memory.export({ format: "json" })).not.toContain("German");
});

it("a history that fits is sent as it is", async () => {
  const { memory } = await openTestStore();
  const history = [user(RULE), ...chatter(2)];
  expect((await memory.fit("chat", history, { budget: 2000 })).messages).toEqual(history);
  expect((await memory.fit("chat", history, { budget: 2000, across: true })).messages).toEqual(history);
});

it.each([
  ["Call me Sam.", "From now on, call me Captain."],
  [RULE, "From now on, reply in French."],
  ["Always use emojis.", "Never use emojis."],
  ["I prefer tabs over spaces.", "I prefer spaces over tabs."],
  ["I'm allergic to peanuts.", "I'm no longer allergic to peanuts."],
])("%s gives way to %s in another conversation", async (earlier, later) => {
  const { memory, clock } = await openTestStore();
  await memory.add({ id: "a", messages: [user(earlier)] });
  clock.pass(1);
  await memory.add({ id: "b", messages: [user(later)] });
  expect(await held(memory)).toEqual([later]);
  await memory.forget({ conversationId: "b" });
  expect(await held(memory)).toEqual([earlier]);
});

it("instructions on different matters all hold", async () => {
  const { memory } = await openTestStore();
  const said = [
    "I'm allergic to peanuts.",
    "I'm allergic to peanut oil.",
    RULE,
    "Always write in English for commits.",
  ];
  await memory.add({ id: "a", messages: said.map(user) });
  expect(await held(memory)).toEqual(said);
});

it("an edit takes an instruction back", async () => {
  const { memory } = await openTestStore();
  const [first, second] = chatter(2);
  await memory.add({ id: "a", messages: [first, second, user(RULE)] });
  await memory.add({ id: "a", messages: [first, second, user("Call me Sam.")] });
  expect(await held(memory)).toEqual(["Call me Sam."]);
});

it("a dismissed one stays dismissed in a backup, and its message stays", async () => {
  const { memory } = await openTestStore();
  await memory.add({ id: "a", messages: [user(RULE), user("Call me Sam.")] });
  const [{ id, memoryId }] = (await memory.profile()).instructions;
  expect(await memory.dismiss(id)).toMatchObject({ text: RULE, conversationId: "a", message: 0 });
  expect((await memory.get(memoryId)).content).toContain(RULE);
  await expect(memory.dismiss("nothing")).rejects.toThrow('no standing instruction "nothing"');

  const copy = (await openTestStore()).memory;
  await copy.import({ data: Buffer.from(await memory.export({ format: "json" })) });
  expect(await held(copy)).toEqual(["Call me Sam."]);
});

it("the next cycle finds them in what an earlier release stored", async () => {
  const { memory } = await openTestStore();
  await memory.add({ id: "a", messages: [user(RULE), ...chatter(40)] });
  const backup = JSON.parse(await memory.export({ format: "json" }));
  for (const conversation of backup.conversations)
    Object.assign(conversation, { instructions: undefined, summaryFormat: undefined });
  const copy = (await openTestStore()).memory;
  await copy.import({ data: Buffer.from(JSON.stringify(backup)) });
  expect(await held(copy)).toEqual([]);
  await copy.decay();
  expect(await held(copy)).toEqual([RULE]);
});

it("many keep to their share, and a constraint and the one that is asked about come first", async () => {
  const { memory } = await openTestStore();
  const rules = ["ferries", ...Array.from({ length: 40 }, (_, i) => `item${i}`)].map(
    (what) => `Always list ${what} by price.`,
  );
  await memory.add({ id: "a", messages: [...["I'm allergic to peanuts.", ...rules].map(user), ...chatter(200)] });
  const { instructions, tokens } = await memory.context("a", { budget: 400, query: "Which ferries are there?" });
  expect(instructions).toMatch(/peanuts.\n- Always list ferries/);
  expect(instructions.split("\n").length).toBeLessThan(8);
  expect(tokens).toBeLessThanOrEqual(400);
});

it("a value that was replaced is never recalled without what replaced it", async () => {
  const { memory } = await openTestStore();
  const filler = chatter(300);
  const history = [
    user("The staging server listens on port 8080."),
    ...filler.slice(0, 100),
    { ...user("We moved the staging server to port 9443."), importance: 1 },
    ...filler.slice(100),
    user("Which port does the staging server use?"),
  ];
  const { messages } = await memory.fit("chat", history, { budget: 1200 });
  expect(messages.findLast(({ content }) => content.includes("8080")).content).toMatch(/Oldest first.*8080.*9443/s);
});
