import { join } from "node:path";
import envPaths from "env-paths";
import { describe } from "./compression/gist.js";
import { Summaries } from "./compression/model/summaries.js";
import { applyDecaySettings, Scheduler } from "./decay/scheduler.js";
import { FadingMemory } from "./library.js";
import { MemoryError, parse } from "./models/errors.js";
import { type Config, type Curve, configSchema } from "./models/settings.js";
import { readTime } from "./models/time.js";
import { UNNAMED_MODEL } from "./models/vectors.js";
import { borrowed, type Embedder } from "./providers/embedder.js";
import { embedderFor } from "./providers/embedders.js";
import { type Complete, LanguageModel } from "./providers/language-model.js";
import { providerFor } from "./providers/language-models.js";
import { Embeddings } from "./recall/embeddings/embeddings.js";
import { isPostgresUrl } from "./storage/location.js";
import { openSqlite } from "./storage/sqlite/open.js";
import type { Store } from "./storage/store.js";
import { Listeners } from "./workspace/events/listeners.js";
import { Turns } from "./workspace/turns.js";
import { type Shared, Workspace } from "./workspace/workspace.js";

export interface MemoryOptions extends Omit<Config, "summarizer"> {
  /** Who writes the summaries: a provider, or your own function, which `summarizerModel` names. */
  summarizer?: Config["summarizer"] | Complete;
  /** Your own curves, by the name that `decay.curve` calls them. */
  curves?: Record<string, Curve>;
  /** The clock, in milliseconds since 1970. */
  now?: () => number;
  /** Your own source of vectors, in place of the `embeddings` setting. */
  embedder?: Embedder;
  /** With false, vectors are made only by `embed`, and a model's summaries only by `summarize`. */
  modelsInBackground?: boolean;
  /** Is told when search or summaries have to do without their model, or a listener fails. By default that is a warning of the process. */
  onWarning?: (message: string) => void;
}

/** Opens a store, and creates it if it is new. `db` is a path, ":memory:" or a postgres:// URL; by default a file in the user's data folder. */
export async function openMemory(options: MemoryOptions = {}): Promise<FadingMemory> {
  if (typeof options !== "object" || options === null)
    throw new MemoryError("invalid_input", 'Give the options as an object, such as { db: "chat.db" }.');
  const {
    curves = {},
    now = processClock(),
    embedder: own,
    modelsInBackground: inBackground = true,
    summarizer,
    onWarning = (message) => process.emitWarning(message, "FadingMemoriesWarning"),
    ...rest
  } = options;
  const complete = typeof summarizer === "function" ? summarizer : undefined;
  const config = parse(configSchema, complete ? rest : { ...rest, summarizer });
  const provider = providerFor(config, complete);
  const embedder = own === undefined ? embedderFor(config) : borrowed(own);
  const store = await openStore(config.db ?? defaultDatabase());
  try {
    if (config.decay) await applyDecaySettings(store, config.decay, curves, now());
  } catch (error) {
    await store.close();
    throw error;
  }
  const schedule = new Scheduler(curves, config.topTokens);
  const vectorModel = embedder?.model ?? config.embeddingModel ?? UNNAMED_MODEL;
  const shared: Shared = { store, schedule, describe, config, now, vectorModel, turns: new Turns(), observers: [] };
  const workspace = new Workspace(shared, config.agent);
  const model = provider && new LanguageModel(provider, store, config.summarizerTokenLimit);
  const embeddings = new Embeddings(workspace, { embedder, inBackground, onWarning });
  const summaries = new Summaries(workspace, { model, inBackground, onWarning });
  const listeners = new Listeners(onWarning);
  shared.observers.push(embeddings, summaries, listeners);
  return new FadingMemory(workspace, { embeddings, summaries, listeners });
}

async function openStore(db: string): Promise<Store> {
  if (isPostgresUrl(db)) return (await import("./storage/postgres/open.js")).openPostgres(db);
  // Taken for a path, it would become a new, empty store in a folder such as "mysql:".
  const [scheme] = /^[a-z][a-z\d+]+:\/\//i.exec(db) ?? [];
  if (scheme)
    throw new MemoryError(
      "invalid_input",
      `A ${scheme} URL cannot be opened. Give a file's path, or a postgres:// URL.`,
    );
  return openSqlite(db);
}

export function defaultDatabase(): string {
  return process.env.FADING_MEMORIES_DB || join(envPaths("fading-memories", { suffix: "" }).data, "memories.db");
}

/** The real clock, or one that runs on from `FADING_MEMORIES_NOW`. */
function processClock(): () => number {
  const text = process.env.FADING_MEMORIES_NOW;
  if (!text) return Date.now;
  const start = readTime(text);
  if (start === undefined) {
    throw new MemoryError(
      "invalid_input",
      `FADING_MEMORIES_NOW is "${text}". Set it to an ISO 8601 time, or unset it.`,
    );
  }
  const shift = start - Date.now();
  return () => Date.now() + shift;
}
