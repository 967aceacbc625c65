import { mkdir, open, rename, rm } from "node:fs/promises";
import { join } from "node:path";
import type { Exporter } from "../../decay/cycle.js";
import { MemoryError } from "../../models/errors.js";
import { newId } from "../../models/tree.js";
import { prunedToMarkdown } from "./markdown.js";

/** Writes each conversation's pruned memories to a file of their own, which is on the disk before they go. */
export function exporterTo(folder: string): Exporter {
  return async (conversation, entries, commit) => {
    if (entries.length === 0) return commit();
    // Two processes may plan the same pruning, and the one that loses must not remove the other's file.
    const name = `${conversation.id.replace(/[^\p{L}\p{N}_-]+/gu, "-").slice(0, 50)}-${conversation.version}-${newId()}.md`;
    await save(folder, name, prunedToMarkdown(conversation, entries));
    // A commit that throws may have gone through all the same, so then the file stays.
    const isStored = await commit();
    if (!isStored) await rm(join(folder, name), { force: true });
    return isStored;
  };
}

async function save(folder: string, name: string, text: string): Promise<void> {
  const path = join(folder, name);
  try {
    await mkdir(folder, { recursive: true, mode: 0o700 });
    const file = await open(`${path}.part`, "w", 0o600);
    try {
      await file.writeFile(text);
      await file.sync();
    } finally {
      await file.close();
    }
    await rename(`${path}.part`, path);
  } catch (cause) {
    const reason = cause instanceof Error ? cause.message : String(cause);
    throw new MemoryError(
      "storage",
      `Can't write to ${folder} (${reason}), so nothing more was pruned. Choose another folder.`,
      { cause },
    );
  }
}
