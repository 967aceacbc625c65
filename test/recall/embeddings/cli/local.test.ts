// A local model runs in a process that is started from dist/, so these tests need the build.
import { existsSync } from "node:fs";
import { join } from "node:path";
import envPaths from "env-paths";
import { expect, test } from "vitest";
import type { SearchResult } from "../../../../src/index.js";
import { Sandbox } from "../../../cli/sandbox.js";
import { MESSAGES } from "../fixture.js";

const MODEL = "Xenova/all-MiniLM-L6-v2";
const CACHE =
  process.env.FADING_MEMORIES_MODEL_CACHE || join(envPaths("fading-memories", { suffix: "" }).cache, "models");

test("the real model finds paraphrases that keywords miss", ({ skip }) => {
  skip(
    !process.env.CI && !existsSync(join(CACHE, MODEL, "onnx/model_quantized.onnx")),
    `${MODEL} is not downloaded. \`npm run model\` fetches it.`,
  );
  const box = new Sandbox();
  const env = { FADING_MEMORIES_EMBEDDINGS: "local", FADING_MEMORIES_MODEL_CACHE: CACHE };
  box.write("chat.json", MESSAGES);
  box.json("add chat.json");
  expect(box.json("stats", { env })).toMatchObject({ pendingEmbeddings: 3 });
  expect(box.run("embed", { env, spawn: true })).toMatchObject({
    code: 0,
    stdout: `Embedded 3 passages with ${MODEL}.\n`,
  });
  for (const [query, word] of [
    ["dog ruined footwear", "puppy"],
    ["car repair", "sedan"],
    ["baking bread", "sourdough"],
  ] as const) {
    expect(box.json<SearchResult>(["search", query]).results).toEqual([]);
    expect(box.json<SearchResult>(["search", query], { env }).results[0]?.snippet).toContain(word);
  }
});

test("with a model that is missing, `add` and `search` go on with one warning each, and `embed` fails", () => {
  const box = new Sandbox();
  const env = { FADING_MEMORIES_EMBEDDINGS: "local", FADING_MEMORIES_EMBEDDING_MODEL: box.path("no-model") };
  box.write("chat.json", MESSAGES);
  const added = box.run("add chat.json --json", { env });
  expect(added.code).toBe(0);
  expect(added.stderr.match(/could not be run/g)).toHaveLength(1);
  const found = box.run("search brakes --json", { env });
  expect(found).toMatchObject({ code: 0, stdout: expect.stringContaining("sedan") });
  expect(found.stderr.match(/keywords only/g)).toHaveLength(1);
  expect(box.run("embed", { env, spawn: true })).toMatchObject({
    code: 1,
    stderr: expect.stringContaining("no-model"),
  });
});

test("`embed` without embeddings is wrong usage", () => {
  expect(new Sandbox().run("embed", { spawn: true })).toMatchObject({
    code: 2,
    stderr: expect.stringContaining("--embeddings local"),
  });
});
