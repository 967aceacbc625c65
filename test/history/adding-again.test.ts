import { expect, test } from "vitest";
import type { FadingMemory, Message } from "../../src/index.js";
import { expectSound, messagesOf, nth, tokensOf } from "../support/inspect.js";
import { openWithChat } from "../support/store.js";
import { Talk } from "../support/talk.js";

const say = (...contents: string[]): Message[] => contents.map((content) => ({ role: "user", content }));
const add = (memory: FadingMemory, messages: Message[]) => memory.add({ id: "chat", messages });

test("stores only what is new in a grown history, or in a window on one", async () => {
  const all = new Talk().messages(60);
  const { memory } = await openWithChat(all.slice(0, 40));
  expect(await add(memory, all.slice(0, 50))).toMatchObject({ added: 10, replaced: 0 });
  expect(await add(memory, all.slice(45))).toMatchObject({ added: 10, replaced: 0 });
  expect(await messagesOf(memory, "chat")).toEqual(all);
});

test("the same history, or a part of it, changes nothing", async () => {
  const { memory, clock, messages } = await openWithChat(40);
  const before = await memory.export({ format: "json" });
  clock.pass(1);
  for (const part of [messages, messages.slice(0, 10), messages.slice(10, 20)]) await add(memory, part);
  expect(await memory.export({ format: "json" })).toBe(before);
});

test("keeps honest repeats", async () => {
  const { memory } = await openWithChat(say("yes", "yes"));
  expect(await add(memory, say("yes", "yes", "yes"))).toMatchObject({ added: 1, messageCount: 3 });
});

test("append skips known ids, and nothing else", async () => {
  const known = { id: "1", content: "hello" };
  const { memory } = await openWithChat([known, ...say("yes")]);
  await memory.append("chat", { messages: [known, ...say("yes"), { id: "2", content: "hello" }] });
  expect((await messagesOf(memory, "chat")).map(({ content }) => content)).toEqual(["hello", "yes", "yes", "hello"]);
});

test.each([
  ["an edit", (old: Message[], turn: Message) => old.with(20, turn), 1],
  ["a regeneration", (old: Message[], turn: Message) => [...old.slice(0, 20), turn], 20],
])("%s moves the turns that it replaces to the archive", async (_, change, replaced) => {
  const { memory, messages } = await openWithChat(40);
  await memory.compress("chat");
  const history = change(messages, { speaker: "Ana", content: "Let us start over." });
  expect(await add(memory, history)).toMatchObject({ added: 1, replaced, messageCount: history.length });
  expect(await messagesOf(memory, "chat")).toEqual(history);
  await expectSound(memory, "chat");
  expect(await memory.export({ format: "json" })).toContain(nth(messages, 20).content);
  await memory.decay({ purgeArchive: true });
  expect(await memory.export({ format: "json" })).not.toContain(nth(messages, 20).content);
});

test("does not undo pruning", async () => {
  const { memory, messages } = await openWithChat(60);
  await memory.decay({ maxTokens: 0, archive: false });
  expect(await add(memory, messages)).toMatchObject({ added: 0 });
  expect(await messagesOf(memory, "chat")).toEqual([]);
});

test("does not undo forgetting, until the whole conversation is forgotten", async () => {
  const { memory, messages } = await openWithChat(say("one", "a secret", "three"));
  await memory.forget({ matching: "secret" });
  expect(await add(memory, messages)).toMatchObject({ added: 0, messageCount: 2 });
  await memory.forget({ conversationId: "chat" });
  expect(await add(memory, messages)).toMatchObject({ added: 3 });
});

test("a forgotten turn does not come back with the branch that it was on", async () => {
  const { memory, messages } = await openWithChat(say("one", "two", "a secret", "four"));
  await memory.forget({ matching: "secret" });
  await add(memory, say("one", "two", "other"));
  await add(memory, messages);
  expect(await messagesOf(memory, "chat")).toEqual(say("one", "two", "four"));
});

test("a turn that was forgotten after an edit replaced it does not come back with the old history", async () => {
  const { memory, messages } = await openWithChat(say("one", "two", "a secret", "four", "five", "six"));
  await add(memory, say("one", "two", "other", "four", "five", "six"));
  expect(await memory.forget({ matching: "secret" })).toMatchObject({ messages: 1 });
  await add(memory, messages);
  expect(await memory.export({ format: "json" })).not.toContain("secret");
});

test("a message that is edited into a huge one is counted and summarised like any other", async () => {
  const { memory, messages } = await openWithChat(40);
  const history = messages.with(10, { speaker: "Ana", content: new Talk(2).paragraphs(40) });
  await add(memory, history);
  expect(await messagesOf(memory, "chat")).toEqual(history);
  expect(tokensOf((await memory.view("chat")).memories)).toBeLessThanOrEqual(2000);
  await expectSound(memory, "chat");
});

test("stores an honest repeat of words that were forgotten on a replaced branch", async () => {
  const [ask, yes, no, more] = ["Ship it?", "yes please", "no", "And now?"].map((content) => ({ content }));
  const { memory } = await openWithChat([ask, yes]);
  await memory.forget({ matching: "yes please" });
  await memory.add({ id: "chat", messages: [ask, no] });
  await memory.add({ id: "chat", messages: [ask, no, more, yes] });
  expect(await messagesOf(memory, "chat")).toEqual([ask, no, more, yes]);
});
