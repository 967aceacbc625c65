// Fits the ranking's weights to labelled conversations, and writes them into src/recall/rank/weights.ts.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import envPaths from "env-paths";
import { readQuestionSets, type Sample } from "../bench/corpus.js";
import type { Embedder } from "../src/providers/embedder.js";
import { embedderFor } from "../src/providers/embedders.js";
import { WEIGHTS } from "../src/recall/rank/weights.js";
import { type Example, fitWeights, SIGNALS } from "./ranking/fit.js";
import { TrainingStore } from "./ranking/training-store.js";
import { cached } from "./ranking/vector-cache.js";
import { type WeightTable, withWeights } from "./ranking/weights-file.js";

export interface RankingOptions {
  /** With false, nothing is embedded, and the columns for a model stay as they are. */
  withModel?: boolean;
  /** How many groups the conversations are dealt into for cross-validation. With 0 there are no figures. */
  folds?: number;
  /** Fits and reports, but writes no weights. */
  dryRun?: boolean;
  /** In place of the default local model. */
  embedder?: Embedder;
  /** The folder that keeps vectors between runs. */
  vectorCache?: string;
  /** The file to rewrite, in place of the product's. */
  weightsFile?: string;
  /** Is told of progress, and at the end of the figures. */
  log?: (line: string) => void;
}

/** The mean share of the evidence that is shown. */
export interface Figure {
  set: string;
  withModel: boolean;
  budget: number;
  /** By weights that were fitted without the conversation that is asked about. */
  heldOut: number;
  /** By the weights that are written. */
  fittedOnAll: number;
}

export interface TrainedRanking {
  weights: WeightTable;
  figures: Figure[];
}

interface Conversation {
  set: string;
  sample: Sample;
  examples: Example[];
}

const BUDGETS = [500, 2000];
const FOLDS = 3;
const WEIGHTS_FILE = fileURLToPath(new URL("../src/recall/rank/weights.ts", import.meta.url));
const VECTOR_CACHE = join(envPaths("fading-memories", { suffix: "" }).cache, "training-vectors");

/** Each subfolder of `folder` is a set of conversations with questions, as the quality benchmark takes them. */
export async function trainRanking(folder: string, options: RankingOptions = {}): Promise<TrainedRanking> {
  const { withModel = true, folds = FOLDS, weightsFile = WEIGHTS_FILE, log = console.log } = options;
  const sets = readQuestionSets(folder);
  const count = [...sets.values()].flat().length;
  if (folds !== 0 && !(Number.isInteger(folds) && folds >= 2 && folds <= count))
    throw new Error(`Give 0 folds, or from 2 up to the number of conversations, which is ${count}.`);

  const passes = [await trainColumns(sets, { folds, log, base: WEIGHTS })];
  if (withModel) {
    const local = options.embedder ? undefined : embedderFor({ embeddings: "local" });
    try {
      const embedder = cached((options.embedder ?? local) as Embedder, options.vectorCache ?? VECTOR_CACHE);
      passes.push(await trainColumns(sets, { folds, log, embedder, base: (passes[0] as TrainedRanking).weights }));
    } finally {
      local?.close?.();
    }
  }
  const { weights } = passes.at(-1) as TrainedRanking;
  const figures = passes.flatMap((pass) => pass.figures);
  if (!options.dryRun) writeFileSync(weightsFile, withWeights(readFileSync(weightsFile, "utf8"), weights));
  for (const figure of figures) log(describe(figure));
  return { weights, figures };
}

/** Fits two of the table's columns: those for a model if there is an embedder. The other two are those of `base`. */
async function trainColumns(
  sets: Map<string, Sample[]>,
  { folds, log, base, embedder }: { folds: number; log(line: string): void; base: WeightTable; embedder?: Embedder },
): Promise<TrainedRanking> {
  const withModel = embedder !== undefined;
  const fit = (conversations: Conversation[]): WeightTable => {
    const bySet = [...sets.keys()].map((name) => conversations.flatMap((c) => (c.set === name ? c.examples : [])));
    const exercised = bySet.filter(({ length }) => length > 0);
    if (exercised.length === 0) throw new Error("No question's evidence was retrieved, so there is nothing to fit.");
    const fitted = fitWeights(exercised, withModel);
    const rows = SIGNALS.map((name) => [name, base[name].toSpliced(withModel ? 2 : 0, 2, ...fitted[name])]);
    return Object.fromEntries(rows);
  };

  const store = await TrainingStore.open(embedder);
  try {
    const conversations: Conversation[] = [];
    for (const [set, samples] of sets) {
      for (const sample of samples) {
        await store.add(sample);
        const examples = await store.examplesOf(sample);
        conversations.push({ set, sample, examples });
        log(`${sample.name}, ${modeOf(withModel)}: ${examples.length} of ${sample.questions?.length} questions`);
      }
    }
    const weights = fit(conversations);
    if (folds === 0) return { weights, figures: [] };

    log(`Cross-validating in ${folds} folds, ${modeOf(withModel)}`);
    // Conversations are listed set by set, so dealing them out in turn spreads each set evenly.
    const heldOut = Array.from({ length: folds }, (_, fold) => fit(conversations.filter((_, i) => i % folds !== fold)));
    const meanShown = async (set: string, budget: number, weightsFor: (i: number) => WeightTable): Promise<number> => {
      const shares: number[] = [];
      for (const [i, { sample, set: own }] of conversations.entries())
        if (own === set) shares.push(...(await store.evidenceShown(sample, budget, weightsFor(i))));
      return shares.reduce((sum, share) => sum + share, 0) / shares.length;
    };
    const figures: Figure[] = [];
    for (const set of sets.keys()) {
      for (const budget of BUDGETS) {
        figures.push({
          set,
          withModel,
          budget,
          heldOut: await meanShown(set, budget, (i) => heldOut[i % folds] as WeightTable),
          fittedOnAll: await meanShown(set, budget, () => weights),
        });
      }
    }
    return { weights, figures };
  } finally {
    await store.close();
  }
}

function modeOf(withModel: boolean): string {
  return withModel ? "with a model" : "no model";
}

function describe({ set, withModel, budget, heldOut, fittedOnAll }: Figure): string {
  const shown = `${heldOut.toFixed(3)} held out, ${fittedOnAll.toFixed(3)} fitted on all`;
  return `${set}, ${modeOf(withModel)}, evidence shown in ${budget} tokens: ${shown}`;
}
