import { mkdir, open, rename } from "node:fs/promises";
import { join } from "node:path";
import { MemoryError } from "../../models/errors.js";
import type { ConversationRecord } from "../../models/records.js";
import type { Entry } from "./entries.js";
import { prunedToMarkdown } from "./markdown.js";

/** Writes memories that are about to be pruned to a file of their own, and makes sure that it is on the disk. */
export async function savePruned(folder: string, conversation: ConversationRecord, entries: Entry[]): Promise<void> {
  const [first] = entries;
  if (!first) return;
  const name = `${conversation.id.replace(/[^\p{L}\p{N}_-]+/gu, "-").slice(0, 50)}-${conversation.version}-${first.node.id}.md`;
  const path = join(folder, name);
  try {
    await mkdir(folder, { recursive: true, mode: 0o700 });
    const file = await open(`${path}.part`, "w", 0o600);
    try {
      await file.writeFile(prunedToMarkdown(conversation, entries));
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
