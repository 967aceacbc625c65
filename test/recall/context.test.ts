import { expect, test } from "vitest";
import { nth, tokensIn } from "../support/inspect.js";
import { openWithChat } from "../support/store.js";
import { every, Talk } from "../support/talk.js";

test("returns whole a conversation that fits, with dates and speakers", async () => {
  const { memory, chunks } = await openWithChat([
    { speaker: "Ana", content: "Shall we go?", time: "2024-03-01T09:00:00Z" },
    { speaker: "Ben", content: "Tomorrow.", time: "2024-03-01T09:01:00Z" },
  ]);
  const text = "[2024-03-01]\nAna: Shall we go?\nBen: Tomorrow.";
  const tokens = tokensIn(text);
  expect(await memory.context("chat", { budget: tokens })).toEqual({
    restorableIds: [],
    text,
    tokens,
    memoryIds: [nth(chunks, 0).id],
  });
});

test("fills most of any budget and never goes over, in time order", async () => {
  const { memory } = await openWithChat(new Talk().messages(200, every(180)));
  for (const budget of [150, 500, 1999, 5000]) {
    const { text } = await memory.context("chat", { budget });
    expect(tokensIn(text)).toBeLessThanOrEqual(budget);
    expect(tokensIn(text)).toBeGreaterThan(budget * 0.6);
    const dates = text.match(/^\[[\d-]+\]$/gm) ?? [];
    expect(dates.length).toBeGreaterThan(1);
    expect(dates).toEqual([...new Set(dates)].sort());
  }
});

test("ends with the newest messages word for word, unless recent is 0", async () => {
  const { memory, messages } = await openWithChat(200);
  const ending = messages
    .slice(-4)
    .map(({ speaker, content }) => `${speaker}: ${content}`)
    .join("\n");
  expect((await memory.context("chat", { budget: 600 })).text.slice(-ending.length)).toBe(ending);
  expect((await memory.context("chat", { budget: 600, recent: 0 })).text).not.toContain(ending);
});

test("holds pinned passages, however old", async () => {
  const { memory, clock, chunks } = await openWithChat(200);
  const { messages = [] } = await memory.pin(nth(chunks, 1).id);
  clock.pass(3650);
  await memory.decay({ threshold: 0.1 });
  const { text } = await memory.context("chat", { budget: 1400 });
  expect(messages).not.toEqual([]);
  for (const { content } of messages) expect(text).toContain(content);
});

test("falls back on summaries when the messages are pruned", async () => {
  const { memory } = await openWithChat(100);
  await memory.decay({ maxTokens: 0 });
  const { memories, rootId } = await memory.view("chat");
  const [heading, , ...lines] = nth(memories, 0).content.split("\n");
  const text = [heading, ...lines].join("\n");
  expect(lines).not.toEqual([]);
  expect(await memory.context("chat", { budget: 5000 })).toMatchObject({ text, memoryIds: [rootId] });
});

test("on most turns the text only grows at its end", async () => {
  const talk = new Talk();
  const { memory } = await openWithChat(talk.messages(200));
  let [previous, kept] = [(await memory.context("chat", { budget: 2000 })).text, 0];
  for (const message of talk.messages(20)) {
    await memory.append("chat", { messages: [message] });
    const { text } = await memory.context("chat", { budget: 2000 });
    if (text.startsWith(previous)) kept++;
    previous = text;
  }
  expect(kept).toBeGreaterThanOrEqual(14);
});
