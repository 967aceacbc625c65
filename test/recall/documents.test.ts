import { expect, test } from "vitest";
import type { Message } from "../../src/index.js";
import { withDocuments } from "../../src/models/documents.js";
import { nth, peek } from "../support/inspect.js";
import { openWithChat } from "../support/store.js";
import { isStored } from "../support/traces.js";
import { among, find } from "./fixture.js";

const ENDING = "Quillon keeps the <key> to the café.";
const TEXT = `${"The plan has many steps, and each takes a day.\n".repeat(60)}${ENDING}`;

function writing(text: string): Message {
  return { role: "assistant", content: "Here it is.", toolCalls: [{ id: "1", name: "write_file", arguments: text }] };
}

const CALL = writing(JSON.stringify({ path: "plan.md", content: TEXT }).replace("é", "\\u00e9"));

test.each([
  ["JSON", CALL],
  ["no JSON", writing(TEXT)],
])("the end of a tool call's document is found, read and exported: %s", async (_, call) => {
  const { memory } = await openWithChat(among([call]));
  const hits = await find(memory, "quillon café");
  expect(hits).toMatchObject([{ snippet: expect.stringContaining(ENDING), message: 30, level: 0, archived: false }]);
  const chunk = await peek(memory, nth(hits, 0).memoryId);
  expect(chunk.content).not.toContain("Quillon");
  expect(withDocuments(chunk)).toContain(TEXT);
  expect(await memory.export()).toContain(TEXT);
  expect(await memory.export({ format: "html" })).toContain("Quillon keeps the &lt;key&gt;");
  expect((await memory.context("chat", { query: "quillon", budget: 300 })).text).not.toContain("Quillon");
  expect((await memory.check()).faults).toEqual([]);
});

test("a document is found in the archive, and not once it is forgotten", async () => {
  const { memory, ...store } = await openWithChat(among([CALL]));
  await memory.compress("chat");
  store.clock.pass(365);
  await memory.decay({ threshold: 0.1 });
  expect(await find(memory, "quillon")).toMatchObject([{ snippet: expect.stringContaining(ENDING), archived: true }]);
  expect(await find(memory, "quillon", { archive: false })).toEqual([]);
  expect(await memory.forget({ matching: "café" })).toMatchObject({ messages: 1 });
  expect(await find(memory, "quillon")).toEqual([]);
  expect(await isStored(store, "uillon")).toBe(false);
});

test("a document of more words than a row holds is still stored", async () => {
  const words = Array.from({ length: 90_000 }, (_, i) => `w${i + 1_000_000}`);
  const { memory } = await openWithChat([writing(words.join(" "))]);
  expect(await find(memory, "w1040000")).toHaveLength(1);
});
