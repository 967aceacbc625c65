import { type DecayRequest, decayRequestSchema } from "../../src/models/requests.js";
import type { CommandSpec } from "../command.js";
import { pruneOptions } from "../cycles.js";
import { UsageError } from "../failure.js";
import { atFlag, flag, momentFlag, pathFlag, textFlag } from "../flags.js";
import { untilStopped } from "../signals.js";
import { count, describeCycle } from "../terminal/describe.js";
import { summarizeAfter } from "./summarize.js";

type Flags = Omit<DecayRequest, "conversationId"> & { conversation?: string; exportTo?: string };

export const compress: CommandSpec = {
  usage: "compress <id>",
  summary: "Build a conversation's summaries up to the root now",
  examples: ["compress trip"],
  async run(invocation, name: string) {
    const { open, idOf, out } = invocation;
    const id = await idOf(name);
    const result = await (await open()).compress(id);
    const done = `Compressed ${count(result.compressed, "memory", "memories")}.`;
    await out.confirm(result, () => [result.compressed > 0 ? done : "Nothing to compress."]);
    await summarizeAfter(invocation, [id]);
    out.hint("Read it", "view", id);
  },
};

export const decay: CommandSpec = {
  usage: "decay",
  summary: "Compress what has weakened, and prune if asked",
  details: "Nothing is pruned without a threshold or a cap. Pruned text goes to the archive, where restore finds it.",
  examples: [
    "decay",
    "decay --threshold 0.1 --dry-run --at 90d",
    "decay --max-tokens 50000 --export-to faded",
    "decay --purge-archive --older-than 1y",
  ],
  options: () => [
    ...pruneOptions(),
    textFlag("--conversation <id>", "only this conversation", decayRequestSchema.shape.conversationId),
    flag("--dry-run", "report what would happen, and change nothing"),
    atFlag(),
    flag("--no-archive", "drop pruned text for good"),
    pathFlag("--export-to <folder>", "first write what is pruned there, as Markdown"),
    flag("--purge-archive", "empty the archive"),
    momentFlag("--older-than <when>", "purge only what was archived before this date, or this long ago"),
  ],
  async run({ open, idOf, out }, flags: Flags) {
    const { threshold, maxTokens, conversation, archive, purgeArchive, olderThan, dryRun, at, exportTo } = flags;
    if (at && !dryRun) throw new UsageError("--at is a preview, so add --dry-run.");
    if (olderThan && !purgeArchive) throw new UsageError("--older-than only applies to --purge-archive.");
    const request = {
      threshold,
      maxTokens,
      // What cannot be undone takes no guess at what was meant.
      conversationId: purgeArchive || archive === false ? conversation : await idOf(conversation),
      archive,
      purgeArchive,
      olderThan,
      dryRun,
      at,
    };
    const memory = await open();

    await untilStopped(async (signal) => {
      const result = await memory.decay(request, { exportTo, signal, onProgress: out.progress("Decaying") });
      if (dryRun) await out.show(result, () => [`Dry run: ${describeCycle(result)}. Nothing was changed.`]);
      else await out.confirm(result, () => [`${describeCycle(result)}.`]);
      signal.throwIfAborted();

      if (!result.capMet) out.note("The top of each conversation and pinned memories are never pruned.");
      else if (threshold === undefined && maxTokens === undefined && !purgeArchive && result.pruned === 0) {
        const scope = [...(conversation ? ["--conversation", conversation] : []), ...(at ? ["--at", at] : [])];
        out.hint("See what could be pruned", "decay", undefined, "--threshold", "0.1", "--dry-run", ...scope);
      }
    });
  },
};
