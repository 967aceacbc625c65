import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { trainSentences } from "../../train/sentences.js";
import { openTestStore } from "../support/store.js";

test("learns which words mark the sentences that people keep, and not their topics", async () => {
  const { folder } = await openTestStore();
  const write = (name, rows) =>
    writeFileSync(join(folder, name), gzipSync(rows.map((row) => JSON.stringify(row)).join("\n")));
  const things = ["kettle", "ladder", "bicycle", "window"].flatMap((thing) => Array(10).fill(thing));
  write(
    "meetings.jsonl.gz",
    things.map((thing) => ({
      turns: [
        { speaker: "A", sentences: [`They saw the ${thing}.`, `We must buy the ${thing}.`, `They saw my ${thing}.`] },
      ],
      points: [{ evidence: [[0, 1]] }],
    })),
  );
  write(
    "persona-chats.jsonl.gz",
    things.map((thing) => ({
      messages: [{ speaker: "A", content: `Do you paint? I own a ${thing}.` }],
      facts: { A: [`I own a ${thing}.`] },
    })),
  );
  const weightsFile = join(folder, "weights.ts");
  const figures = trainSentences(folder, { weightsFile, folds: 2 });
  expect([figures.meeting?.["AUC, held out"], figures.chat?.["AUC, held out"]]).toEqual([1, 1]);
  const written = readFileSync(weightsFile, "utf8");
  expect(written).toMatch(/\|we must=\d/);
  expect(written).toMatch(/\|\s*they=-/);
  expect(written).not.toContain("kettle");
});
