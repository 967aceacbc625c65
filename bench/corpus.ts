// What the benchmarks run on: a folder of conversations, or seeded text with a realistic vocabulary.
import { readdirSync, readFileSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import type { Message } from "fading-memories";
import { countTokens, decode } from "gpt-tokenizer/encoding/o200k_base";
import { z } from "zod";

export interface Question {
  question: string;
  /** The positions of the messages that answer it. */
  evidence: number[];
}

export interface Sample {
  name: string;
  messages: Message[];
  questions?: Question[];
}

const sampleSchema = z.object({
  messages: z.array(z.looseObject({ content: z.string() })).min(1),
  questions: z.array(z.object({ question: z.string(), evidence: z.array(z.number().int().min(0)) })).optional(),
});

const VOCABULARY_RANKS = 120_000;
const MESSAGES_PER_SITTING = 40;

export function tokensIn(text: string): number {
  return countTokens(text, { disallowedSpecial: new Set() });
}

/** Every JSON file below a folder. Each is `{messages, questions?}`. */
export function readSamples(folder: string): Sample[] {
  return readdirSync(folder, { recursive: true, encoding: "utf8" })
    .filter((name) => name.endsWith(".json"))
    .sort()
    .map((name) => readSample(folder, name));
}

/** The samples that have questions, by the name of the folder that each is in. */
export function readQuestionSets(folder: string): Map<string, Sample[]> {
  const sets = new Map<string, Sample[]>();
  for (const sample of readSamples(folder).filter(({ questions }) => questions?.length)) {
    const set = basename(dirname(resolve(join(folder, sample.name))));
    sets.set(set, [...(sets.get(set) ?? []), sample]);
  }
  if (sets.size === 0) throw new Error(`No JSON file in ${folder} has questions.`);
  return sets;
}

function readSample(folder: string, name: string): Sample {
  const path = join(folder, name);
  try {
    const sample = sampleSchema.parse(JSON.parse(readFileSync(path, "utf8")));
    const stray = sample.questions?.flatMap(({ evidence }) => evidence).find((at) => at >= sample.messages.length);
    if (stray !== undefined) throw new Error(`There is no message at position ${stray}. Positions count from 0.`);
    return { ...sample, name };
  } catch (error) {
    const cause = error instanceof z.ZodError ? z.prettifyError(error) : String(error);
    throw new Error(`${path} is not {messages, questions: [{question, evidence}]}.\n${cause}`);
  }
}

/** An endless conversation: the samples over and over, or made-up text if there are none. */
export class Corpus {
  readonly #real: Message[];
  readonly #questions: string[];
  readonly #words: string[] = [];
  #state = 1;
  #count = 0;

  constructor(samples: Sample[]) {
    this.#real = samples.flatMap((sample) => sample.messages);
    this.#questions = samples.flatMap((sample) => sample.questions ?? []).map(({ question }) => question);
    // The tokenizer's words, commonest first.
    for (let rank = 256; rank < VOCABULARY_RANKS; rank++) {
      const word = decode([rank]);
      if (/^ [A-Za-z][a-z]+$/.test(word)) this.#words.push(word.slice(1));
    }
  }

  take(tokens: number): Message[] {
    const messages: Message[] = [];
    for (let left = tokens; left > 0; ) {
      const message = this.next();
      messages.push(message);
      left -= tokensIn(message.content);
    }
    return messages;
  }

  next(): Message {
    const index = this.#count++;
    const time = new Date(Date.UTC(2020, 0, 1, Math.floor(index / MESSAGES_PER_SITTING) * 24)).toISOString();
    const real = this.#real[index % this.#real.length];
    // A message whose id came before would not be stored again.
    if (real) return { ...real, time, ...(real.id !== undefined && { id: String(index) }) };
    const sentences = index % 2 === 0 ? this.#upTo(3) : this.#upTo(12);
    const content = Array.from({ length: sentences }, () => this.#sentence(".")).join(" ");
    return { role: index % 2 === 0 ? "user" : "assistant", content, time };
  }

  question(): string {
    return this.#questions[this.#upTo(this.#questions.length) - 1] ?? this.#sentence("?");
  }

  /** Words are drawn by Zipf's law. */
  #sentence(end: string): string {
    const words = Array.from(
      { length: 5 + this.#upTo(15) },
      () => this.#words[Math.floor(this.#words.length ** this.#random()) - 1],
    );
    return words.join(" ").replace(/^./, (first) => first.toUpperCase()) + end;
  }

  #upTo(most: number): number {
    return 1 + Math.floor(this.#random() * most);
  }

  /** Park and Miller's generator. */
  #random(): number {
    this.#state = (this.#state * 48_271) % 2_147_483_647;
    return this.#state / 2_147_483_647;
  }
}
