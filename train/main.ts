// npm run train -- FOLDER
// Remakes the fitted weights in src/. docs/training.md says what the folder holds.
import { join } from "node:path";
import { parseArgs } from "node:util";
import { trainRanking } from "./ranking.js";
import { trainSentences } from "./sentences.js";

const USAGE =
  "Usage: npm run train -- FOLDER [--only sentences|ranking] [--no-model] [--folds N] [--dry-run] [--vector-cache FOLDER]";

try {
  const { values, positionals } = parseArgs({
    allowPositionals: true,
    options: {
      only: { type: "string" },
      "no-model": { type: "boolean" },
      folds: { type: "string" },
      "dry-run": { type: "boolean" },
      "vector-cache": { type: "string" },
    },
  });
  const [folder, ...more] = positionals;
  const { only, "dry-run": dryRun } = values;
  const folds = values.folds === undefined ? undefined : Number(values.folds);
  if (folder === undefined || more.length > 0 || ![undefined, "sentences", "ranking"].includes(only))
    throw new Error(USAGE);
  if (only !== "ranking") console.table(trainSentences(join(folder, "train"), { folds, dryRun }));
  if (only !== "sentences") {
    const options = { folds, dryRun, withModel: !values["no-model"], vectorCache: values["vector-cache"] };
    await trainRanking(join(folder, "data"), options);
  }
} catch (error) {
  console.error(error instanceof Error ? error.message : error);
  process.exitCode = 1;
}
