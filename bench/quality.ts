// npm run bench:quality -- [FOLDER] [--method NAME] [--embeddings local|openai]
// How much of each question's labelled evidence a method shows.
// It measures evidence shown, not answers. Each subfolder is a set, and gets its own table.
import { readFileSync } from "node:fs";
import { parseArgs } from "node:util";
import type { MemoryOptions } from "fading-memories";
import { type Question, readQuestionSets, type Sample, tokensIn } from "./corpus.js";
import { evidenceShown } from "./evidence.js";
import { bm25, fadingMemories, keepRecent, type Method } from "./methods.js";

const BUDGETS = [500, 2000];
/** With no query, the budget is a percentage of the conversation. */
const KEPT_PERCENTAGES = [10, 2];
/** Every eighth question is asked; then two months pass, a third of the tokens is kept, and all are asked. */
const FORGETTING = { askEvery: 8, askBudget: 500, days: 60, share: 1 / 3, budget: 2000 };

/** A measure's name, and one question's score from 0 to 1. */
type Score = [measure: string, score: number];

try {
  await main();
} catch (error) {
  console.error(error instanceof Error ? error.message : error);
  process.exitCode = 1;
}

async function main(): Promise<void> {
  const { values, positionals } = parseArgs({
    allowPositionals: true,
    options: { method: { type: "string" }, embeddings: { type: "string" } },
  });
  // The library checks the name.
  const embeddings = values.embeddings as MemoryOptions["embeddings"];
  const methods = { recent: keepRecent, bm25, "fading-memories": fadingMemories({ embeddings }) };
  const chosen = Object.entries(methods).filter(([name]) => name === (values.method ?? name));
  if (chosen.length === 0) throw new Error(`The methods are ${Object.keys(methods).join(", ")}.`);

  for (const [set, samples] of readSets(positionals[0])) {
    const table: Record<string, Record<string, number>> = {};
    for (const [name, method] of chosen) {
      const scores: Score[] = [];
      for (const sample of samples) scores.push(...(await measure(method, sample)));
      table[name] = means(scores);
    }
    const questions = samples.flatMap((sample) => sample.questions ?? []);
    console.log(`${set} (conversations: ${samples.length}, questions: ${questions.length})`);
    console.table(table);
  }
}

function readSets(folder: string | undefined): Map<string, Sample[]> {
  if (!folder) {
    const read = (path: string): Sample => JSON.parse(readFileSync(new URL(path, import.meta.url), "utf8"));
    const example = { ...read("../examples/bakery.json"), ...read("bakery-questions.json"), name: "bakery.json" };
    return new Map([["The example, model-labelled", [example]]]);
  }
  return readQuestionSets(folder);
}

async function measure(method: Method, { name, messages, questions = [] }: Sample): Promise<Score[]> {
  const rememberer = await method(messages);
  const size = messages.reduce((sum, { content }) => sum + tokensIn(content), 0);
  const scores: Score[] = [];
  const judge = async (measure: string, asked: Question[], budget: number, query?: string): Promise<void> => {
    const text = await rememberer.show(budget, query);
    if (tokensIn(text) > budget) throw new Error(`${name}: ${tokensIn(text)} tokens were shown in ${budget}.`);
    for (const share of evidenceShown(text, asked, messages)) scores.push([measure, share]);
  };
  const ask = async (measure: string, asked: Question[], budget: number): Promise<void> => {
    for (const one of asked) await judge(measure, [one], budget, one.question);
  };

  for (const budget of BUDGETS) await ask(`recall@${budget}`, questions, budget);
  for (const percent of KEPT_PERCENTAGES) await judge(`kept@${percent}%`, questions, Math.ceil((size * percent) / 100));

  const used = questions.filter((_, index) => index % FORGETTING.askEvery === 0);
  const unused = questions.filter((one) => !used.includes(one));
  for (const { question } of used) await rememberer.show(FORGETTING.askBudget, question, true);
  await rememberer.forget(FORGETTING.days, Math.round(size * FORGETTING.share));
  await ask("used", used, FORGETTING.budget);
  await ask("unused", unused, FORGETTING.budget);
  await rememberer.close?.();
  return scores;
}

function means(scores: Score[]): Record<string, number> {
  const totals = new Map<string, { sum: number; count: number }>();
  for (const [measure, score] of scores) {
    const { sum = 0, count = 0 } = totals.get(measure) ?? {};
    totals.set(measure, { sum: sum + score, count: count + 1 });
  }
  return Object.fromEntries([...totals].map(([measure, { sum, count }]) => [measure, +(sum / count).toFixed(3)]));
}
