import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { deserialize, serialize } from "node:v8";
import type { Embedder } from "../../src/providers/embedder.js";

/**
 * Keeps an embedder's answers in a folder. A file holds a whole request, because a quantized model's vector depends a
 * little on the other texts in its batch, and a run has to give the same weights whatever was cached before it.
 */
export function cached(embedder: Embedder, folder: string): Embedder {
  mkdirSync(folder, { recursive: true });
  return {
    model: embedder.model,
    async embed(texts, options) {
      const request = JSON.stringify([embedder.model, options.kind, texts]);
      const path = join(folder, createHash("sha256").update(request).digest("hex"));
      if (existsSync(path)) return deserialize(readFileSync(path));
      const vectors = (await embedder.embed(texts, options)).map((vector) => Float32Array.from(vector));
      // An interrupted run must not leave half a file.
      writeFileSync(`${path}.part`, serialize(vectors));
      renameSync(`${path}.part`, path);
      return vectors;
    },
  };
}
