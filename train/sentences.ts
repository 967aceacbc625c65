// Fits the scorer that tells how likely a sentence is to be kept in a summary: one logistic regression for meetings,
// and one for chats. The folder holds meetings.jsonl.gz and persona-chats.jsonl.gz, as docs/training.md describes them.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync } from "node:zlib";
import { contextsOf } from "../src/compression/scoring/context.js";
import { inputsOf } from "../src/compression/scoring/inputs.js";
import type { Excerpt } from "../src/models/records.js";
import { sentencesOf } from "../src/text/sentences.js";
import { termsOf } from "../src/text/terms.js";
import { wordsIn } from "../src/text/words.js";

interface Meeting {
  turns: { speaker: string; sentences: string[] }[];
  points: { evidence: [turn: number, sentence: number][] }[];
}

interface Chat {
  messages: { speaker: string; content: string }[];
  facts: Record<string, string[]>;
}

interface Example {
  inputs: string[];
  isKept: boolean;
}

type Weights = Map<string, number>;

const WEIGHTS_FILE = new URL("../src/compression/scoring/weights.ts", import.meta.url);
const FOLDS = 5;
/** An input has to be in this many conversations, so that no one's habits are learnt. */
const LEAST_CONVERSATIONS = 20;
/** Only the inputs that move the most sentences keep a weight. */
const KEPT_INPUTS = 500;
const FIT = { passes: 4, rate: 0.1, penalty: 1e-5 };
/** A sentence states a fact if it holds this share of the fact's terms. */
const FACT_SHARE = 0.6;

interface Options {
  /** How many groups the conversations are dealt into for cross-validation. With 0 there are no figures. */
  folds?: number;
  dryRun?: boolean;
  /** The file to write, in place of the product's. */
  weightsFile?: URL | string;
}

/** Returns the figures of each model. */
export function trainSentences(folder: string, options: Options = {}): Record<string, Record<string, number>> {
  const { folds = FOLDS, dryRun, weightsFile = WEIGHTS_FILE } = options;
  const sets = {
    meeting: read<Meeting>(join(folder, "meetings.jsonl.gz")).map(examplesOfMeeting),
    chat: read<Chat>(join(folder, "persona-chats.jsonl.gz")).map(examplesOfChat),
  };
  if (!dryRun) writeFileSync(weightsFile, sourceOf({ meeting: train(sets.meeting), chat: train(sets.chat) }));
  return folds > 1 ? { meeting: crossValidate(sets.meeting, folds), chat: crossValidate(sets.chat, folds) } : {};
}

function read<Row>(path: string): Row[] {
  return gunzipSync(readFileSync(path))
    .toString()
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line));
}

function examplesOfMeeting({ turns, points }: Meeting): Example[] {
  const evidence = new Set(points.flatMap((point) => point.evidence.map(String)));
  return examplesOf(turns, (turn, index) => evidence.has(`${turn},${index}`));
}

function examplesOfChat({ messages, facts }: Chat): Example[] {
  const turns = messages.map(({ speaker, content }) => ({
    speaker,
    sentences: sentencesOf(content).map(({ start, end }) => content.slice(start, end)),
  }));
  return examplesOf(turns, (turn, index) => {
    const said = new Set(termsOf(turns[turn]?.sentences[index] ?? ""));
    const wanted = (facts[turns[turn]?.speaker ?? ""] ?? []).map(termsOf).filter((terms) => terms.length > 0);
    return wanted.some((terms) => terms.filter((term) => said.has(term)).length >= terms.length * FACT_SHARE);
  });
}

function examplesOf(turns: Meeting["turns"], isKept: (turn: number, index: number) => boolean): Example[] {
  // Only whether an offset is 0 matters here, so the sentence's index stands in for it.
  const excerpts = turns.flatMap(({ speaker, sentences }, position) =>
    sentences.map((text, offset): Excerpt => ({ text, speaker, position, offset, passage: position })),
  );
  const contexts = contextsOf(excerpts);
  return excerpts.map(({ text, position, offset }, i) => ({
    inputs: [...inputsOf(wordsIn(text), contexts[i] ?? 0)],
    isKept: isKept(position, offset),
  }));
}

/** Fits all the inputs that are common enough, and then the most telling of them alone. */
function train(conversations: Example[][]): Weights {
  const spread = new Map<string, number>();
  const counts = new Map<string, number>();
  for (const examples of conversations) {
    const inputs = examples.flatMap((example) => example.inputs);
    for (const input of inputs) counts.set(input, (counts.get(input) ?? 0) + 1);
    for (const input of new Set(inputs)) spread.set(input, (spread.get(input) ?? 0) + 1);
  }
  const least = Math.min(LEAST_CONVERSATIONS, conversations.length / 2);
  const all = fit(
    conversations.flat(),
    [...spread.keys()].filter((input) => (spread.get(input) ?? 0) >= least),
  );
  const effect = (input: string): number => Math.abs(all.get(input) ?? 0) * Math.sqrt(counts.get(input) ?? 0);
  return fit(conversations.flat(), [...all.keys()].sort((a, b) => effect(b) - effect(a)).slice(0, KEPT_INPUTS));
}

/** AdaGrad, over the examples in a fixed scattered order. The bias is that of an average sentence, which so scores 0. */
function fit(examples: Example[], inputs: string[]): Weights {
  const numbers = new Map(inputs.map((input, i) => [input, i]));
  const rows = examples
    .map(({ inputs, isKept }, i) => ({
      isKept,
      at: inputs.flatMap((input) => numbers.get(input) ?? []),
      order: Math.imul(i, 0x9e3779b1),
    }))
    .sort((a, b) => a.order - b.order);
  const weights = new Float64Array(inputs.length);
  const squares = new Float64Array(inputs.length).fill(1);
  const kept = rows.filter(({ isKept }) => isKept).length;
  const bias = Math.log((kept + 1) / (rows.length - kept + 1));
  for (let pass = 0; pass < FIT.passes; pass++) {
    for (const { at, isKept } of rows) {
      const error = 1 / (1 + Math.exp(-at.reduce((sum, i) => sum + (weights[i] as number), bias))) - Number(isKept);
      for (const i of at) {
        const gradient = error + FIT.penalty * (weights[i] as number);
        squares[i] = (squares[i] as number) + gradient ** 2;
        weights[i] = (weights[i] as number) - (FIT.rate * gradient) / Math.sqrt(squares[i] as number);
      }
    }
  }
  return new Map(inputs.map((input, i) => [input, Number((weights[i] as number).toFixed(2))]));
}

/** The chance that a kept sentence outscores another (AUC), in conversations that the fit has not seen. */
function crossValidate(conversations: Example[][], folds: number): Record<string, number> {
  const scored = Array.from({ length: folds }, (_, fold) => {
    const weights = train(conversations.filter((_, i) => i % folds !== fold));
    const heldOut = conversations.filter((_, i) => i % folds === fold).flat();
    return heldOut.map(({ inputs, isKept }) => ({
      isKept,
      trained: inputs.reduce((sum, input) => sum + (weights.get(input) ?? 0), 0),
      length: inputs.length,
    }));
  }).flat();
  const areaBy = (score: "trained" | "length"): number => {
    let [others, kept, wins] = [0, 0, 0];
    for (const { isKept } of scored.toSorted((a, b) => a[score] - b[score])) {
      if (isKept) [kept, wins] = [kept + 1, wins + others];
      else others++;
    }
    return Number((wins / kept / others).toFixed(3));
  };
  return { sentences: scored.length, "AUC, held out": areaBy("trained"), "AUC, by length alone": areaBy("length") };
}

/** Each table is one string, which loads faster than an object and keeps the file short. */
function sourceOf(tables: Record<string, Weights>): string {
  const entries = Object.entries(tables).map(([name, weights]) => {
    const pairs = [...weights]
      .filter(([input, weight]) => weight !== 0 && !/[=|`$\\]/.test(input))
      .sort(([a], [b]) => (a < b ? -1 : 1));
    const lines = `${pairs.map((pair) => pair.join("=")).join("|")}|`.match(/.{1,110}\|/g) ?? [];
    return `  ${name}: \`\n${lines.map((line) => `    ${line}`).join("\n")}\`,`;
  });
  return `// Written by \`npm run train\`; docs/training.md names the data and its authors. Each entry is input=weight.

export const WEIGHTS = {
${entries.join("\n")}
};
`;
}
