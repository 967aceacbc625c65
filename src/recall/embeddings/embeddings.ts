import { MemoryError, ProviderError } from "../../models/errors.js";
import { checkModel, UNNAMED_MODEL, type Vector } from "../../models/vectors.js";
import { Background } from "../../providers/background.js";
import type { OwnedEmbedder } from "../../providers/embedder.js";
import type { Scope } from "../../storage/store.js";
import type { Commit, Workspace } from "../../workspace/workspace.js";
import type { Neighbour, VectorSearch } from "../vector-search.js";
import { type EmbedHooks, type EmbedResult, fill, switchModel } from "./fill.js";
import { vectorize } from "./vectorize.js";

/** Long enough to load a model from disk. After that, keywords answer alone. */
const QUERY_MS = 30_000;

interface EmbeddingOptions {
  embedder?: OwnedEmbedder;
  inBackground: boolean;
  onWarning(message: string): void;
}

/** Keeps the vectors up to date, and searches them. A model's failure is a warning, except to a caller of `embed`. */
export class Embeddings implements VectorSearch {
  readonly model: string;
  readonly #background: Background;
  readonly #queries: Set<AbortController>;

  constructor(
    private readonly workspace: Workspace,
    private readonly options: EmbeddingOptions,
    sibling?: Embeddings,
  ) {
    this.model = workspace.shared.vectorModel;
    const { embedder, inBackground, onWarning } = options;
    this.#queries = sibling ? sibling.#queries : new Set();
    this.#background = sibling
      ? sibling.#background
      : new Background({
          job: embedder && inBackground ? (signal) => this.#fill(embedder, { signal }) : undefined,
          fallback: "Search goes on by keywords only.",
          now: workspace.now,
          onWarning,
        });
  }

  /** For an agent's workspace. The model and the work in the background stay shared. */
  within(workspace: Workspace): Embeddings {
    return new Embeddings(workspace, this.options, this);
  }

  async nearest(scope: Scope, query: { text: string; vector?: Vector }, limit: number): Promise<Neighbour[]> {
    const { store } = this.workspace;
    if (query.vector) {
      const name = this.model === UNNAMED_MODEL ? (await store.vectorModel())?.name : undefined;
      return store.nearest(scope, name ?? this.model, query.vector, limit);
    }
    const embedder = this.#readyEmbedder;
    if (!embedder || query.text.trim() === "") return [];
    try {
      const stored = await store.vectorModel();
      if (stored) checkModel(stored, this.model);
      const vector = stored && (await this.#embedQuery(embedder, query.text));
      if (!this.options.inBackground) await this.#warnOfGaps();
      return vector ? await store.nearest(scope, this.model, vector, limit) : [];
    } catch (error) {
      this.#background.giveUp(error);
      return [];
    }
  }

  /** The vectors that are still to come. */
  async pending(): Promise<number> {
    if (!this.#readyEmbedder) return 0;
    const { store } = this.workspace;
    const stored = await store.vectorModel();
    return stored && stored.name !== this.model ? 0 : store.countUnembedded();
  }

  async embed({ rebuild }: { rebuild: boolean }, hooks: EmbedHooks): Promise<EmbedResult> {
    const { workspace, model } = this;
    const { embedder } = this.options;
    if (!embedder) {
      throw new MemoryError("invalid_input", 'Embeddings are off. Set embeddings to "local" or "openai" first.');
    }
    return this.#background.inTurn(hooks.signal, async (signal) => {
      if (rebuild) await switchModel(workspace, embedder, signal);
      const embedded = await this.#fill(embedder, { signal, onProgress: hooks.onProgress });
      return { model, embedded, pending: await workspace.store.countUnembedded() };
    });
  }

  /** What was indexed may need vectors. */
  onCommit({ change }: Commit): void {
    if (change?.index.length) this.#background.wake();
  }

  /** What is still pending stays so, for the next process. */
  async close(): Promise<void> {
    const closed = this.#background.close();
    for (const query of this.#queries) query.abort();
    this.options.embedder?.close?.();
    await closed;
  }

  get #readyEmbedder(): OwnedEmbedder | undefined {
    return this.#background.isReady ? this.options.embedder : undefined;
  }

  async #fill(embedder: OwnedEmbedder, hooks: Parameters<typeof fill>[2]): Promise<number> {
    const embedded = await fill(this.workspace, embedder, hooks);
    if (embedded > 0) this.#background.recover();
    return embedded;
  }

  async #embedQuery(embedder: OwnedEmbedder, text: string): Promise<Vector | undefined> {
    const patience = new AbortController();
    const tooSlow = (): void =>
      patience.abort(new ProviderError(`The model "${this.model}" did not answer in ${QUERY_MS / 1000} s.`));
    const timer = setTimeout(tooSlow, QUERY_MS);
    this.#queries.add(patience);
    try {
      return (await vectorize(embedder, [text], { kind: "query", signal: patience.signal }))[0];
    } finally {
      clearTimeout(timer);
      this.#queries.delete(patience);
    }
  }

  async #warnOfGaps(): Promise<void> {
    const gaps = this.#background.hasWarned ? 0 : await this.workspace.store.countUnembedded();
    if (gaps > 0)
      this.#background.warn(
        `Passages without a vector (${gaps}) are found by keywords only. Run \`embed\` to add them.`,
      );
  }
}
