import { writeFile } from "node:fs/promises";
import { join } from "node:path";
import { expect, test } from "vitest";
import { messagesOf, restoreAll, tokensIn } from "../support/inspect.js";
import { openTestStore, openWithChat } from "../support/store.js";
import { Talk } from "../support/talk.js";

test.each([
  ["a special token", "The model stops at <|endoftext|> and says no more. ".repeat(40)],
  ["emoji", "👩‍👩‍👧‍👦🎉🇯🇵".repeat(300)],
  ["a 2 MB message", new Talk().paragraphs(5200)],
  ["a long message without spaces", "abcdefghij0123456789".repeat(5000)],
  ["just ok", "ok"],
])("stores, fades and restores %s", async (_, content) => {
  const { memory, clock } = await openWithChat([{ role: "user", content }]);
  await memory.compress("chat");
  clock.pass(3650);
  await memory.decay({ threshold: 0.1 });
  expect((await memory.view("chat")).liveTokens).toBeLessThanOrEqual(64);
  expect((await memory.view("chat")).summary).not.toBe("");
  expect(tokensIn((await memory.context("chat", { budget: 100 })).text)).toBeLessThanOrEqual(100);
  await restoreAll(memory, "chat");
  expect((await messagesOf(memory, "chat")).map((message) => message.content === content)).toEqual([true]);
});

test.each([
  ["an empty file", Buffer.alloc(0), /empty/i],
  ["a binary file", Buffer.from([0x89, 0x50, 0x4e, 0x47, 0, 0, 0, 13, 1, 2, 0, 255, 3, 0, 0, 0]), /binary|not text/i],
  ["broken JSON", Buffer.from('{"messages": [{"content": "hi"'), /JSON/],
])("refuses %s, and stores nothing", async (_, bytes, cause) => {
  const { memory, folder } = await openTestStore();
  await writeFile(join(folder, "input"), bytes);
  await expect(memory.import({ path: join(folder, "input") })).rejects.toMatchObject({
    code: "invalid_input",
    message: expect.stringMatching(cause),
  });
  expect(await memory.stats()).toMatchObject({ conversations: 0, memories: 0 });
});

test("names an unknown id, and stores nothing", async () => {
  const { memory } = await openTestStore();
  for (const call of [
    () => memory.append("nope", { messages: [{ content: "hi" }] }),
    () => memory.view("nope"),
    () => memory.drill("nope"),
    () => memory.context("nope", { budget: 10 }),
    () => memory.decay({ conversationId: "nope" }),
    () => memory.forget({ conversationId: "nope" }),
    () => memory.export({ conversationId: "nope" }),
  ])
    await expect(call()).rejects.toMatchObject({ code: "not_found", message: expect.stringContaining('"nope"') });
  expect((await memory.list()).conversations).toEqual([]);
});
