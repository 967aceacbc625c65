import { expect, test } from "vitest";
import type { FadingMemory, Message } from "../../src/index.js";
import { expectSound, messagesOf, nth, peek, restoreAll } from "../support/inspect.js";
import { openTestStore, openWithChat } from "../support/store.js";
import { Talk } from "../support/talk.js";

test("two library objects that append and prune at once lose nothing", async () => {
  const { memory, messages, openAgain } = await openWithChat(1);
  const other = await openAgain();
  const write = async (writer: FadingMemory, own: Message[]) => {
    for (const message of own) {
      await writer.append("chat", { messages: [message] });
      await writer.decay({ maxTokens: 400 });
    }
  };
  const [mine, theirs] = [
    new Talk(2).messages(20, () => ({ speaker: "me" })),
    new Talk(3).messages(20, () => ({ speaker: "them" })),
  ];
  await Promise.all([write(memory, mine), write(other, theirs)]);
  await restoreAll(other, "chat");
  const stored = await messagesOf(memory, "chat");
  expect(stored).toHaveLength(messages.length + 40);
  expect(stored.filter(({ speaker }) => speaker === "me")).toEqual(mine);
  expect(stored.filter(({ speaker }) => speaker === "them")).toEqual(theirs);
  await expectSound(memory, "chat");
});

test("two library objects that add the same history at once store it once", async () => {
  const { memory, openAgain } = await openTestStore();
  const messages = new Talk().messages(30);
  await Promise.all([memory, await openAgain()].map((writer) => writer.add({ id: "chat", messages })));
  expect(await messagesOf(memory, "chat")).toEqual(messages);
});

test("every one of many accesses at once is counted", async () => {
  const { memory, chunks, openAgain } = await openWithChat(1);
  const { id } = nth(chunks, 0);
  await Promise.all([memory, await openAgain()].flatMap((reader) => Array.from({ length: 10 }, () => reader.get(id))));
  expect((await peek(memory, id)).accessCount).toBe(20);
});
