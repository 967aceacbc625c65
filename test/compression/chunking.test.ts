import { expect, test } from "vitest";
import type { Memory, Message } from "../../src/index.js";
import { chunksOf, expectSound, messagesOf, nth } from "../support/inspect.js";
import { openWithChat } from "../support/store.js";
import { every, Talk, toolCall, toolResult } from "../support/talk.js";

const holding = (chunks: Memory[], test: (message: Message) => unknown): number =>
  chunks.findIndex((chunk) => chunk.messages?.some(test));

function expectCallsWithResults(chunks: Memory[], ids: string[]): void {
  for (const id of ids) {
    const call = holding(chunks, (message) => message.toolCalls?.some((one) => one.id === id));
    expect(call).not.toBe(-1);
    expect(
      holding(chunks, (message) => message.toolCallId === id),
      id,
    ).toBe(call);
  }
}

test("cuts talk into chunks of a few hundred tokens", async () => {
  const { memory, messages, chunks } = await openWithChat(150);
  for (const { tokens } of chunks.slice(0, -1))
    expect(tokens).toSatisfy((count: number) => count >= 200 && count < 650);
  expect(await messagesOf(memory, "chat")).toEqual(messages);
});

test("cuts where the topic changes", async () => {
  const about = (content: string) => new Talk().messages(15, () => ({ content }));
  const { chunks } = await openWithChat([
    ...about("The plumber will fit the kitchen sink and the new copper pipes under the worktop this week."),
    ...about("Our choir sings the requiem at the cathedral, with an orchestra and two soloists from abroad."),
  ]);
  expect(nth(chunks, 0).span.lastMessage).toBe(14);
});

test("cuts at a gap in time, however small the chunk", async () => {
  const talk = new Talk();
  const { chunks } = await openWithChat([...talk.messages(2, every(1)), ...talk.messages(2, every(1, "2024-03-02"))]);
  expect(chunks.map(({ span }) => span)).toEqual([
    { firstMessage: 0, lastMessage: 1, from: "2024-03-01T09:00:00.000Z", to: "2024-03-01T09:01:00.000Z" },
    { firstMessage: 2, lastMessage: 3, from: "2024-03-02T00:00:00.000Z", to: "2024-03-02T00:01:00.000Z" },
  ]);
});

test("the last chunk keeps its id while it grows, until it is full", async () => {
  const { memory, chunks } = await openWithChat(1);
  const talk = new Talk(2);
  await memory.append("chat", { messages: talk.messages(2) });
  expect(await chunksOf(memory, "chat")).toMatchObject([{ id: nth(chunks, 0).id, span: { lastMessage: 2 } }]);
  for (const message of talk.messages(30)) await memory.append("chat", { messages: [message] });
  const grown = await chunksOf(memory, "chat");
  expect(nth(grown, 0).id).toBe(nth(chunks, 0).id);
  expect(Math.max(...grown.map(({ tokens }) => tokens))).toBeLessThan(650);
});

test("a pause between writes closes the last chunk", async () => {
  const { memory, clock } = await openWithChat(2);
  clock.pass(1);
  await memory.append("chat", { messages: new Talk(2).messages(1) });
  expect(await chunksOf(memory, "chat")).toHaveLength(2);
});

test("splits a huge message between sentences, and gives each piece its offset", async () => {
  const content = new Talk().paragraphs(30);
  const { chunks } = await openWithChat([{ role: "user", content }]);
  const pieces = chunks.flatMap((chunk) => chunk.messages ?? []);
  expect(pieces.length).toBeGreaterThan(4);
  expect(pieces.map((piece) => piece.content).join("")).toBe(content);
  for (const piece of pieces) {
    expect(content.startsWith(piece.content, piece.offset)).toBe(true);
    expect(piece.content).toMatch(/[.?]\s*$/);
  }
});

test("gives back every field of a message", async () => {
  const attachments = [{ name: "plan.png", mediaType: "image/png", url: "data:image/png;base64,AAAA" }];
  const { memory, messages } = await openWithChat([
    { id: "1", role: "user", speaker: "Ana", content: " a\r\n\tb ", time: "2024-03-01T09:00:00.000Z", importance: 0.9 },
    { ...toolCall("a"), content: new Talk().paragraphs(15), attachments },
    { ...toolResult("a", ""), isError: true },
  ]);
  expect(await messagesOf(memory, "chat")).toEqual(messages);
});

const toolTurns = {
  single: (talk: Talk, id: string) => [toolCall(id), toolResult(id, talk.sentences(12))],
  parallel: (talk: Talk, id: string) => [
    toolCall(id, `${id}b`),
    ...[`${id}b`, id].map((one) => toolResult(one, talk.sentences(20))),
  ],
  huge: (talk: Talk, id: string) => [
    toolCall(id, `${id}b`),
    ...[id, `${id}b`].map((one) => toolResult(one, talk.paragraphs(12))),
  ],
};

test.each(Object.entries(toolTurns))("never parts %s tool calls from their results", async (_, turn) => {
  const talk = new Talk();
  const messages = ["a", "b", "c", "d"].flatMap((id) => [...talk.messages(5), ...turn(talk, id)]);
  const ids = messages.flatMap(({ toolCallId }) => toolCallId ?? []);
  const { memory, clock, chunks } = await openWithChat(messages, { topTokens: 200 });
  expectCallsWithResults(chunks, ids);

  await memory.add({ id: "slow", messages: messages.slice(0, 1) });
  for (const message of messages.slice(1)) {
    clock.pass(0.1);
    await memory.append("slow", { messages: [message] });
  }
  expectCallsWithResults(await chunksOf(memory, "slow"), ids);
  expect(await messagesOf(memory, "slow")).toEqual(messages);
  await expectSound(memory, "slow");
});

test("a result joins its call even after the call was summarised", async () => {
  const { memory } = await openWithChat([...new Talk().messages(30), toolCall("a")]);
  await memory.compress("chat");
  await memory.append("chat", { messages: [toolResult("a", new Talk(2).paragraphs(12))] });
  expectCallsWithResults(await chunksOf(memory, "chat"), ["a"]);
  await expectSound(memory, "chat");
});
