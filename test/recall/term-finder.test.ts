import { expect, test } from "vitest";
import { openMemory } from "../../src/index.js";

test.each([
  ["a filler that shares its stem", "amazed", "The harbour was amazing."],
  ["a filler", "awesome", "The harbour was awesome."],
  ["a single character inside a run", "猫", "我家的猫喜欢晒太阳。"],
])("a query matches %s", async (_, query, content) => {
  const memory = await openMemory({ db: ":memory:" });
  await memory.add({ messages: ["The ferry left at noon.", content].map((text) => ({ role: "user", content: text })) });
  const { results } = await memory.search({ query });
  await memory.close();
  expect(results.map(({ message }) => message)).toEqual([1]);
});
