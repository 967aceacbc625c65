import { copyFileSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, expect, test, vi } from "vitest";
import { WEIGHTS } from "../../src/recall/rank/weights.js";
import { type RankingOptions, trainRanking } from "../../train/ranking.js";

const SHIPPED = new URL("../../src/recall/rank/weights.ts", import.meta.url);
const THINGS = ["zeppelin", "gondola", "trombone", "lantern", "kayak", "telescope"];
const root = mkdtempSync(join(tmpdir(), "train-ranking-"));
afterAll(() => rmSync(root, { recursive: true, force: true }));

/** Each thing is asked about and then answered for, in words that the question lacks. The evidence is either one. */
function folderWhere(evidence: "match" | "reply"): string {
  const folder = mkdtempSync(join(root, "data-"));
  mkdirSync(join(folder, "chats"));
  for (const chat of [0, 1]) {
    const messages = THINGS.flatMap((thing, i) => [
      `Does anybody here know what became of the old ${thing}?`,
      `Somebody left it behind door number ${10 * chat + i} after the party.`,
      ...Array.from({ length: 8 }, (_, j) => `The weather stayed mild and grey on day ${10 * i + j} of the walk.`),
    ]).map((content, i) => ({ speaker: i % 2 ? "Ana" : "Ben", content }));
    const questions = THINGS.map((thing, i) => ({
      question: `Where is the ${thing}?`,
      evidence: [10 * i + (evidence === "reply" ? 1 : 0)],
    }));
    writeFileSync(join(folder, "chats", `${chat}.json`), JSON.stringify({ messages, questions }));
  }
  return folder;
}

async function train(folder: string, options: RankingOptions = {}) {
  const weightsFile = join(root, "weights.ts");
  copyFileSync(SHIPPED, weightsFile);
  const trained = await trainRanking(folder, { withModel: false, folds: 0, weightsFile, log() {}, ...options });
  return { ...trained, source: readFileSync(weightsFile, "utf8") };
}

test("learns whether the answer is the passage that matches or the reply to it", async () => {
  const { weights: matches } = await train(folderWhere("match"));
  const { weights: replies } = await train(folderWhere("reply"));
  expect(matches.bm25[0]).toBeGreaterThan(0.2);
  expect(matches.reply[0]).toBeLessThanOrEqual(0);
  expect(replies.reply[0]).toBeGreaterThan(0.2);
  expect(replies.bm25[0]).toBeLessThanOrEqual(0);
});

test("a signal that the data never exercises still counts, and speech follows writing", async () => {
  const { weights } = await train(folderWhere("reply"));
  expect(weights.period.slice(0, 2)).toEqual([2, 2]);
  expect(weights.echo.slice(0, 2)).toEqual([-1, -1]);
  expect(weights.meaning.slice(0, 2)).toEqual([0, 0]);
  expect(weights.reply[1]).toBe(weights.reply[0]);
});

test("rewrites only the numbers, the same each time, and without a model leaves its columns alone", async () => {
  const folder = folderWhere("reply");
  const { weights, source } = await train(folder);
  const withoutNumbers = (text: string): string => text.replace(/\[[-\d., ]+\]/g, "[]");
  expect(withoutNumbers(source)).toBe(withoutNumbers(readFileSync(SHIPPED, "utf8")));
  expect(source).toContain(`  reply: [${weights.reply.join(", ")}],`);
  for (const [name, row] of Object.entries(WEIGHTS))
    expect(weights).toHaveProperty(name, [expect.any(Number), expect.any(Number), ...row.slice(2)]);
  expect((await train(folder)).source).toBe(source);
  expect((await train(folder, { dryRun: true })).source).toBe(readFileSync(SHIPPED, "utf8"));
});

test("reports what is shown of held-out conversations, and leaves the running ranking as it was", async () => {
  const before = structuredClone(WEIGHTS);
  const { figures } = await train(folderWhere("reply"), { folds: 2 });
  expect(figures).toEqual(
    [500, 2000].map((budget) => ({ set: "chats", withModel: false, budget, heldOut: 1, fittedOnAll: 1 })),
  );
  expect(WEIGHTS).toEqual(before);
});

test("meaning keeps its least weight even where it misleads, and vectors are made once", async () => {
  const embed = vi.fn(async (texts: string[]) =>
    texts.map((text) => [0.1, ...THINGS.map((thing) => Number(text.includes(thing)))]),
  );
  const options = { withModel: true, embedder: { model: "things", embed }, vectorCache: join(root, "vectors") };
  const folder = folderWhere("reply");
  const { weights, source } = await train(folder, options);
  expect(weights.meaning).toEqual([0, 0, 1.2, 1.2]);
  expect(weights.meaningPrevious[2]).toBeGreaterThan(0.2);
  embed.mockClear();
  expect((await train(folder, options)).source).toBe(source);
  expect(embed).not.toHaveBeenCalled();
});

test("refuses a folder without questions, and more folds than conversations", async () => {
  await expect(train(mkdtempSync(join(root, "empty-")))).rejects.toThrow("has questions");
  await expect(train(folderWhere("match"), { folds: 3 })).rejects.toThrow("number of conversations");
});
