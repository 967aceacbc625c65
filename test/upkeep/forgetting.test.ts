import { expect, test } from "vitest";
import type { Message } from "../../src/index.js";
import { expectSound, levelOf, messagesOf, nth, restoreAll } from "../support/inspect.js";
import { openWithChat, type TestStore } from "../support/store.js";
import { Talk } from "../support/talk.js";
import { isStored } from "../support/traces.js";

const SECRET: Message = { speaker: "Ana", content: "We decided that the vault password is zebra91.", importance: 1 };
const withSecret = (): Message[] => new Talk().messages(100).toSpliced(30, 0, SECRET);

async function expectNoTrace({ memory, ...store }: TestStore): Promise<void> {
  for (const format of ["json", "markdown", "html"] as const)
    expect(await memory.export({ format })).not.toMatch(/zebra91/i);
  expect(await isStored(store, "zebra91")).toBe(false);
}

test.each([
  ["live", {}],
  ["archived", { maxTokens: 700 }],
])(
  "erases a message that is %s from summaries, exports and the database's bytes, and leaves the rest",
  async (_, request) => {
    const store = await openWithChat(withSecret());
    const { memory, messages } = store;
    await memory.compress("chat");
    expect(nth(await levelOf(memory, "chat", 1), 0).content).toContain("zebra91");
    await memory.decay(request);
    expect(await memory.forget({ matching: "ZEBRA91" })).toEqual({ messages: 1, conversations: 1 });
    await expectNoTrace(store);
    await restoreAll(memory, "chat");
    expect(await messagesOf(memory, "chat")).toEqual(messages.filter((message) => message !== SECRET));
    await expectSound(memory, "chat");
  },
);

test("erases a summary's line that is the last record of a message, and keeps its other lines", async () => {
  const store = await openWithChat(withSecret());
  const { memory } = store;
  await memory.decay({ maxTokens: 0, archive: false });
  const lines = async () => nth((await memory.view("chat")).memories, 0).lines?.map(({ text }) => text);
  const before = await lines();
  expect(before).toContain(SECRET.content);
  await memory.forget({ matching: "zebra91" });
  expect(await lines()).toEqual(before?.filter((text) => text !== SECRET.content));
  await expectNoTrace(store);
});

test.each<[string, Message]>([
  ["a split message", { content: `${new Talk().paragraphs(20)} zebra91` }],
  [
    "a tool's arguments",
    { content: "", toolCalls: [{ id: "a", name: "login", arguments: `${" ".repeat(2000)}zebra91` }] },
  ],
  ["an attachment's name", { content: "here", attachments: [{ name: "zebra91.png" }] }],
  ["a tool call's id", { role: "tool", toolCallId: "zebra91", content: "done" }],
  ["a speaker's name", { speaker: "zebra91", content: "hello" }],
])("finds the text in %s, in every conversation", async (_, message) => {
  const store = await openWithChat([{ content: "first" }, message, { content: "last" }]);
  await store.memory.add({ title: "About zebra91", tags: ["zebra91"], messages: [message] });
  expect(await store.memory.forget({ matching: "zebra91" })).toEqual({ messages: 2, conversations: 2 });
  expect(await messagesOf(store.memory, "chat")).toEqual([{ content: "first" }, { content: "last" }]);
  await expectNoTrace(store);
});

test("leaves an agent its conversations when its name is forgotten, and finds the text in a note's source", async () => {
  const { memory } = await openWithChat([{ content: "first" }]);
  const scout = memory.forAgent("scout");
  await scout.add({ id: "trip", messages: [{ content: "The pass is open." }] });
  await scout.remember({ content: "Snow on Friday.", source: "the scout's diary" });
  expect(await memory.forget({ matching: "scout" })).toEqual({ messages: 1, conversations: 1 });
  expect(await scout.view("trip")).toMatchObject({ agent: "scout", messageCount: 1 });
});

test("a dry run counts, and erases nothing", async () => {
  const { memory, messages } = await openWithChat(withSecret());
  expect(await memory.forget({ matching: "zebra91", dryRun: true })).toMatchObject({ messages: 1 });
  expect(await memory.forget({ conversationId: "chat", dryRun: true })).toMatchObject({ messages: 101 });
  expect(await messagesOf(memory, "chat")).toEqual(messages);
});

test("forgets the messages that a memory covers, given its full id", async () => {
  const { memory, messages, chunks } = await openWithChat(40);
  const { id, span } = nth(chunks, 0);
  await expect(memory.forget({ memoryId: id.slice(0, 8) })).rejects.toMatchObject({ code: "invalid_input" });
  expect(await memory.forget({ memoryId: id })).toMatchObject({ messages: span.lastMessage + 1 });
  expect(await messagesOf(memory, "chat")).toEqual(messages.slice(span.lastMessage + 1));
});

test("forgets a whole conversation with its archive", async () => {
  const store = await openWithChat(withSecret());
  await store.memory.decay({ maxTokens: 700 });
  await store.memory.forget({ conversationId: "chat" });
  expect(await store.memory.stats()).toMatchObject({ conversations: 0, memories: 0, archiveBytes: 0 });
  await expectNoTrace(store);
});
