import { expect, test } from "vitest";
import type { SearchResult } from "../../src/index.js";
import { among } from "../recall/fixture.js";
import { nth } from "../support/inspect.js";
import { Sandbox } from "./sandbox.js";

const ASIDE = "oh and was that a gondola, do you think?";

test("search, context and export reach the archive by their flags", () => {
  const box = new Sandbox();
  box.json("add --id chat", { input: JSON.stringify(among([ASIDE])) });
  box.json("decay --max-tokens 100");
  expect(box.run("search gondola --weigh-strength").stdout).toMatch(/gondola.*\n.*found in the archive, as \w+/);
  expect(box.json<SearchResult>("search gondola --no-archive").results).toEqual([]);
  expect(box.run("context chat --budget 200 --query gondola --archive").stdout).toContain(ASIDE);
  expect(box.run("export chat").stdout).toContain("--archive");
  expect(box.run("export chat --archive").stdout).toContain(ASIDE);
});

test("drill prints the whole of a tool call's document", () => {
  const box = new Sandbox();
  const call = { id: "1", name: "write", arguments: JSON.stringify({ text: `${"A line.\n".repeat(99)}Quillon` }) };
  box.json("add --id chat", { input: JSON.stringify([{ role: "assistant", content: "Done.", toolCalls: [call] }]) });
  const { memoryId } = nth(box.json<SearchResult>("search quillon").results, 0);
  expect(box.run(`drill ${memoryId}`).stdout).toMatch(/The whole call to write:[\s\S]*\n\s*Quillon/);
});
