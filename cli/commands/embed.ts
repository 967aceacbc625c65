import type { EmbedRequest } from "../../src/recall/embeddings/fill.js";
import type { CommandSpec } from "../command.js";
import { UsageError } from "../failure.js";
import { flag } from "../flags.js";
import { untilStopped } from "../signals.js";
import { count, number } from "../terminal/describe.js";

export const embed: CommandSpec = {
  usage: "embed",
  summary: "Make the vectors that search by meaning still lacks",
  details: "It can be stopped at any time, and goes on from there when it is run again.",
  examples: [
    "embed --embeddings local",
    "embed --embeddings openai --embedding-model text-embedding-3-large --rebuild",
  ],
  options: () => [flag("--rebuild", "replace every vector, as a change of model needs")],
  async run({ open, embeds, out }, { rebuild }: EmbedRequest) {
    if (!embeds()) throw new UsageError("Embeddings are off. Add --embeddings local, or --embeddings openai.");
    const memory = await open();
    const result = await untilStopped((signal) =>
      memory.embed({ rebuild }, { signal, onProgress: out.progress("Embedding") }),
    );
    const { model, embedded, pending } = result;
    const made = embedded > 0 ? `Embedded ${count(embedded, "passage")} with ${model}.` : "Nothing to embed.";
    await out.confirm(result, () => [
      pending > 0 ? `${made} ${number(pending)} changed meanwhile; run it again.` : made,
    ]);
  },
};
