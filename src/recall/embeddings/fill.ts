// Gives a vector to each passage that lacks one. The model runs outside any transaction.
import { setImmediate as yieldToOthers } from "node:timers/promises";
import { z } from "zod";
import { unlessGone } from "../../models/errors.js";
import type { Progress } from "../../models/requests.js";
import { checkModel } from "../../models/vectors.js";
import type { Embedder } from "../../providers/embedder.js";
import type { Embedded, Posting } from "../../storage/store.js";
import { indexedTexts } from "../../workspace/indexing.js";
import type { Workspace } from "../../workspace/workspace.js";
import { vectorize } from "./vectorize.js";

/** One request and one transaction. It is all that an interruption loses. */
const BATCH_PASSAGES = 128;
/** A batch stores nothing if all its text changed meanwhile. After this many in a row, the rest waits for later. */
const MOST_FRUITLESS = 3;

export const embedRequestSchema = z.strictObject({
  rebuild: z.boolean().default(false).describe("Replace every vector, as a change of model needs."),
});
export type EmbedRequest = z.input<typeof embedRequestSchema>;

export interface EmbedResult {
  model: string;
  /** The passages that this call gave a vector. */
  embedded: number;
  /** Those that still lack one. */
  pending: number;
}

export interface EmbedHooks extends Progress {
  /** Stops the work. The vectors made so far stay. */
  signal?: AbortSignal;
}

/** Returns how many vectors it stored. */
export async function fill(
  workspace: Workspace,
  embedder: Embedder,
  { signal, onProgress }: Progress & { signal: AbortSignal },
): Promise<number> {
  const { store } = workspace;
  let [done, total] = [0, await store.countUnembedded()];
  for (let fruitless = 0; fruitless < MOST_FRUITLESS; ) {
    // Checked before the model is asked, which may cost money. The store checks again as it saves.
    const stored = await store.vectorModel();
    if (stored) checkModel(stored, embedder.model);
    const pending = await store.unembedded(BATCH_PASSAGES);
    if (pending.length === 0) break;
    const passages = await withTexts(workspace, pending);
    const texts = passages.map(({ text }) => text);
    const vectors = texts.length > 0 ? await vectorize(embedder, texts, { kind: "passage", signal }) : [];
    const embedded = passages.map((passage, i) => ({ ...passage, vector: vectors[i] ?? [] }));
    const saved = await store.saveVectors(embedder.model, embedded);
    fruitless = saved > 0 ? 0 : fruitless + 1;
    done += saved;
    total = Math.max(total, done);
    onProgress?.(done, total);
    await yieldToOthers();
  }
  return done;
}

/** Drops the stored vectors, but only once the new model has shown that it works. */
export async function switchModel({ store }: Workspace, embedder: Embedder, signal: AbortSignal): Promise<void> {
  const [sample = []] = await vectorize(embedder, ["Hello."], { kind: "passage", signal });
  await store.resetVectors({ name: embedder.model, dimensions: sample.length });
}

/** Leaves out the passages that have gone since they were listed. */
async function withTexts(workspace: Workspace, pending: Posting[]): Promise<Omit<Embedded, "vector">[]> {
  const found: Omit<Embedded, "vector">[] = [];
  for (const id of new Set(pending.map(({ conversationId }) => conversationId))) {
    const own = pending.filter(({ conversationId }) => conversationId === id);
    const numbers = own.map(({ passage }) => passage);
    const texts = await unlessGone(workspace.read(id, (draft) => indexedTexts(draft, numbers)));
    for (const posting of own) {
      const text = texts?.get(posting.passage);
      if (text !== undefined) found.push({ ...posting, text });
    }
  }
  return found;
}
