import { createHash } from "node:crypto";
import { expect } from "vitest";
import type { Embedder, FadingMemory, MemoryOptions, Message, SearchRequest } from "../../../src/index.js";
import { openTestStore, type TestStore } from "../../support/store.js";

export const DOG = "Our puppy chewed through a slipper.";
export const CAR = "The sedan needs new brakes.";
export const BREAD = "That sourdough rose overnight.";
export const MESSAGES: Message[] = [DOG, CAR, BREAD].map((content) => ({ content }));

const MEANINGS = [/puppy|canine/, /sedan|automobile/, /sourdough|loaf/];

/** A number for each meaning, then faint noise, by which one text's vector can be told from another's. */
export function vectorOf(text: string): number[] {
  const noise = [...createHash("sha256").update(text).digest()].map((byte) => (byte - 128) / 2000);
  const meanings = MEANINGS.map((words) => Number(words.test(text)));
  return [...meanings, Number(!meanings.includes(1)), ...noise];
}

/** Knows three pairs of synonyms, and records what it is asked. */
export class Thesaurus implements Embedder {
  readonly asked = { passage: [] as string[], query: [] as string[] };
  /** Runs first in each call, to hold it up or make it fail. */
  before?: () => unknown;

  constructor(readonly model = "thesaurus") {}

  embed: Embedder["embed"] = async (texts, { kind }) => {
    this.asked[kind].push(...texts);
    await this.before?.();
    return texts.map(vectorOf);
  };

  /** Holds every call until the function that it returns is called. */
  hold(): () => void {
    let release = (): void => {};
    const held = new Promise<void>((resolve) => {
      release = resolve;
    });
    this.before = () => held;
    return release;
  }
}

/** A store with the conversation "chat", that collects its warnings. */
export async function openChat(
  options: MemoryOptions,
  messages = MESSAGES,
): Promise<TestStore & { warnings: string[] }> {
  const warnings: string[] = [];
  const store = await openTestStore({ onWarning: (message) => warnings.push(message), ...options });
  await store.memory.add({ id: "chat", messages });
  return { ...store, warnings };
}

export async function best(
  memory: FadingMemory,
  query: string,
  request: Partial<SearchRequest> = {},
): Promise<string | undefined> {
  return (await memory.search({ query, touch: false, ...request })).results[0]?.snippet;
}

export async function pendingIn(memory: FadingMemory): Promise<number> {
  return (await memory.stats()).pendingEmbeddings;
}

export async function eventually(read: () => unknown, expected: unknown): Promise<void> {
  await expect.poll(read, { timeout: 60_000 }).toEqual(expected);
}
