import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { Question, Sample } from "../../bench/corpus.js";
import { evidenceShown, runsOf } from "../../bench/evidence.js";
import { Scheduler } from "../../src/decay/scheduler.js";
import type { FadingMemory } from "../../src/library.js";
import { DEFAULT_DECAY } from "../../src/models/settings.js";
import { textIn } from "../../src/models/transcript.js";
import { openMemory } from "../../src/open.js";
import type { Embedder } from "../../src/providers/embedder.js";
import { vectorize } from "../../src/recall/embeddings/vectorize.js";
import { signalsOf } from "../../src/recall/rank/signals.js";
import { WEIGHTS } from "../../src/recall/rank/weights.js";
import { Filter } from "../../src/recall/retrieve/filter.js";
import { prepareQueries } from "../../src/recall/retrieve/prepare.js";
import { retrieve } from "../../src/recall/retrieve/retrieve.js";
import type { VectorSearch } from "../../src/recall/vector-search.js";
import { openSqlite } from "../../src/storage/sqlite/open.js";
import type { Store } from "../../src/storage/store.js";
import { type Example, SIGNALS } from "./fit.js";
import type { WeightTable } from "./weights-file.js";

/** The clock stands still, so that "last year" in a question means the same in every run. */
const NOW = Date.UTC(2026, 0, 1);
/** What a context of 2,000 tokens reads. */
const TOKENS_TO_READ = 16_000;

/** Labelled conversations in a temporary database, asked about through the product's own code. */
export class TrainingStore {
  readonly #ids = new Map<Sample, string>();

  private constructor(
    private readonly folder: string,
    private readonly memory: FadingMemory,
    /** The library keeps its store to itself, so retrieval reads through a second connection. */
    private readonly store: Store,
    private readonly embedder?: Embedder,
  ) {}

  static async open(embedder?: Embedder): Promise<TrainingStore> {
    const folder = mkdtempSync(join(tmpdir(), "fading-memories-train-"));
    const db = join(folder, "train.db");
    const memory = await openMemory({ db, embedder, modelsInBackground: false, now: () => NOW });
    return new TrainingStore(folder, memory, await openSqlite(db), embedder);
  }

  async add(sample: Sample): Promise<void> {
    const id = `sample-${this.#ids.size}`;
    this.#ids.set(sample, id);
    await this.memory.add({ id, messages: sample.messages });
    if (this.embedder) await this.memory.embed();
  }

  /** One for each question, but for those whose evidence retrieval misses: no weights would help them. */
  async examplesOf(sample: Sample): Promise<Example[]> {
    const examples: Example[] = [];
    for (const question of sample.questions ?? []) examples.push(...(await this.#examplesFor(question, sample)));
    return examples;
  }

  /** For each question, the share of its evidence that a context would show if these were the weights. */
  async evidenceShown(sample: Sample, budget: number, weights: WeightTable): Promise<number[]> {
    const shipped = { ...WEIGHTS };
    Object.assign(WEIGHTS, weights);
    try {
      const shares: number[] = [];
      for (const question of sample.questions ?? []) {
        const request = { budget, query: question.question, recent: 0, touch: false };
        const { text } = await this.memory.context(this.#idOf(sample), request);
        shares.push(...evidenceShown(text, [question], sample.messages));
      }
      return shares;
    } finally {
      Object.assign(WEIGHTS, shipped);
    }
  }

  async close(): Promise<void> {
    await this.store.close();
    await this.memory.close();
    rmSync(this.folder, { recursive: true, force: true });
  }

  async #examplesFor({ question, evidence }: Question, sample: Sample): Promise<Example[]> {
    const scope = { conversationId: this.#idOf(sample) };
    const vectors = { nearest: this.#nearest };
    const [prepared] = await prepareQueries({ query: question }, { vectors, scope, now: NOW });
    if (!prepared) return [];
    const { query, matches, candidates } = await retrieve(prepared, {
      store: this.store,
      scope,
      filter: new Filter({}, NOW),
      rules: new Scheduler({}).rulesFor(DEFAULT_DECAY),
      now: NOW,
      tokensToRead: TOKENS_TO_READ,
    });
    const held = Float64Array.from(candidates, ({ excerpts }) =>
      evidence.includes(excerpts[0].position) ? runsOf(textIn(excerpts)).length : 0,
    );
    const total = held.reduce((sum, runs) => sum + runs, 0);
    if (total === 0) return [];
    const { signals, speech } = signalsOf(query, matches, candidates);
    return [{ signals: SIGNALS.map((name) => signals[name]), speech, target: held.map((runs) => runs / total) }];
  }

  readonly #nearest: VectorSearch["nearest"] = async (scope, { text }, limit) => {
    if (!this.embedder) return [];
    const [vector = []] = await vectorize(this.embedder, [text], {
      kind: "query",
      signal: new AbortController().signal,
    });
    return this.store.nearest(scope, this.embedder.model, vector, limit);
  };

  #idOf(sample: Sample): string {
    const id = this.#ids.get(sample);
    if (id === undefined) throw new Error(`${sample.name} has not been added.`);
    return id;
  }
}
