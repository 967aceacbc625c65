import { z } from "zod";
import { invalidInput, ProviderError } from "../../models/errors.js";
import { abridge, vectorSchema } from "../../models/message.js";
import type { Vector } from "../../models/vectors.js";
import { unlessAborted } from "../../providers/abort.js";
import type { Embedder, EmbedOptions } from "../../providers/embedder.js";

/** Several times a usual passage, and within the 8,192 tokens of hosted models in any script. */
const MOST_CHARACTERS = 2000;

const vectorsSchema = z.array(
  z.preprocess((vector) => (vector instanceof Float32Array ? [...vector] : vector), vectorSchema),
);

/** Asks an embedder, which may be anyone's code: it gets only text that it can take, and its answer is checked. */
export async function vectorize(embedder: Embedder, texts: string[], options: EmbedOptions): Promise<Vector[]> {
  const fault = (problem: string, cause?: unknown): ProviderError =>
    new ProviderError(`The embedder "${embedder.model}" ${problem}.`, { cause });
  const answer = await unlessAborted(options.signal, async () => {
    try {
      return await embedder.embed(texts.map(acceptable), options);
    } catch (error) {
      if (error instanceof ProviderError) throw error;
      throw fault(`failed (${error instanceof Error ? error.message : error})`, error);
    }
  });
  const { data: vectors, error } = vectorsSchema.safeParse(answer);
  if (error) throw fault(`gave something other than vectors (${invalidInput(error).message})`);
  if (vectors.length !== texts.length) throw fault(`gave ${vectors.length} vectors for ${texts.length} texts`);
  if (new Set(vectors.map(({ length }) => length)).size > 1) throw fault("gave vectors of different lengths");
  return vectors;
}

/** Servers refuse an empty text, and half of a surrogate pair. */
function acceptable(text: string): string {
  return abridge(text, MOST_CHARACTERS).replace(/\p{Cs}/gu, "\ufffd") || "…";
}
