import { copyFile, mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { inject, onTestFinished } from "vitest";
import { type FadingMemory, type Memory, type MemoryOptions, type Message, openMemory } from "../../src/index.js";
import { chunksOf } from "./inspect.js";
import { newMigratedDatabase, newPostgresDatabase } from "./postgres.js";
import { Talk } from "./talk.js";

export const DAY = 86_400_000;
export const START = Date.UTC(2025, 0, 1);

export const STORES = ["sqlite", "postgres"] as const;
export type StoreKind = (typeof STORES)[number];

declare module "vitest" {
  interface ProvidedContext {
    store?: StoreKind;
  }
}

/** What `openTestStore` opens. vitest.config.ts runs the suites of behaviour once with each. */
export const STORE: StoreKind = inject("store") ?? "sqlite";

/** The path or URL of a database that holds nothing, and goes when the test ends. */
export async function newDatabase(kind: StoreKind = STORE): Promise<string> {
  return kind === "postgres" ? newPostgresDatabase() : join(await newFolder(), "test.db");
}

/** A second database with all that a closed one holds. */
export async function copyDatabase(db: string): Promise<string> {
  if (STORE === "postgres") return newPostgresDatabase({ like: db });
  const copy = await newDatabase();
  await copyFile(db, copy);
  return copy;
}

async function newFolder(): Promise<string> {
  const folder = await mkdtemp(join(tmpdir(), "fading-memories-"));
  onTestFinished(() => rm(folder, { recursive: true, force: true }));
  return folder;
}

export class Clock {
  time = START;

  readonly now = (): number => this.time;

  pass(days: number): void {
    this.time += Math.round(days * DAY);
  }
}

export interface TestStore {
  memory: FadingMemory;
  clock: Clock;
  db: string;
  /** A temporary folder that goes with the store. */
  folder: string;
  /** Another library object on the same database and clock, as a second process would have. */
  openAgain(options?: MemoryOptions): Promise<FadingMemory>;
  /** Happens by itself when the test ends. */
  close(): Promise<void>;
}

/** An empty store with a clock that stands still. This is the only place where the core's tests choose a database. */
export async function openTestStore(options: MemoryOptions = {}): Promise<TestStore> {
  const folder = await newFolder();
  const db = STORE === "postgres" ? await newMigratedDatabase() : join(folder, "test.db");
  const clock = new Clock();
  const opened: FadingMemory[] = [];
  const openAgain = async (own: MemoryOptions = {}): Promise<FadingMemory> => {
    const memory = await openMemory({ db, now: clock.now, ...own });
    opened.push(memory);
    return memory;
  };
  const close = async (): Promise<void> => {
    for (const memory of opened.splice(0)) await memory.close();
  };
  onTestFinished(close);
  return { memory: await openAgain(options), clock, db, folder, openAgain, close };
}

/** A store with one conversation, "chat": these messages, or this many made-up ones. */
export async function openWithChat(
  content: number | Message[],
  options: MemoryOptions = {},
): Promise<TestStore & { messages: Message[]; chunks: Memory[] }> {
  const store = await openTestStore(options);
  const messages = typeof content === "number" ? new Talk().messages(content) : content;
  await store.memory.add({ id: "chat", messages });
  return { ...store, messages, chunks: await chunksOf(store.memory, "chat") };
}
