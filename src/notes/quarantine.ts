import { compressToWidth } from "../compression/compress.js";
import { restoreNode } from "../decay/restore.js";
import { MemoryError } from "../models/errors.js";
import { statusOf } from "../models/note-keys.js";
import type { StoredNote } from "../models/note-requests.js";
import type { Node } from "../models/records.js";
import type { MemoryRef } from "../models/requests.js";
import { restarted } from "../models/strength.js";
import { isLive } from "../models/tree.js";
import type { Draft } from "../workspace/draft.js";
import type { Workspace } from "../workspace/workspace.js";
import { rivalsOf, ruleFor } from "./conflicts.js";
import { showNote } from "./facts.js";
import { linkCurrent } from "./notebook.js";
import { pieceOf } from "./reading.js";
import { setStatus } from "./status.js";

/** Makes a note in quarantine current, in place of those that contradict it by now. */
export async function accept(workspace: Workspace, ref: MemoryRef): Promise<StoredNote> {
  return workspace.editMemory(ref, async (draft, node) => {
    const note = await waiting(draft, node);
    const rule = ruleFor(workspace.config, note.relation);
    const rivals = [...(await rivalsOf(draft, note, rule)), ...(await successorsOf(draft, note.conflictsWith ?? []))];
    const leaving = rule.policy === "keep-both" ? [] : [...new Set(rivals)];
    if (!isLive(node)) await restoreNode(draft, node, false);
    draft.update(node, restarted(node, draft));
    await setStatus(draft, leaving, { status: "superseded", supersededBy: node.id });
    await setStatus(draft, [node], { status: "current" });
    await linkCurrent(draft, node, note);
    await compressToWidth(draft);
    const conflictsWith = leaving.map(({ id }) => id);
    if (leaving.length > 0)
      draft.events.push({ type: "conflict", memoryId: node.id, conflictsWith, outcome: "superseded" });
    return showNote(draft, node);
  });
}

export async function reject(workspace: Workspace, ref: MemoryRef): Promise<StoredNote> {
  return workspace.editMemory(ref, async (draft, node) => {
    await waiting(draft, node);
    await setStatus(draft, [node], { status: "rejected" });
    await compressToWidth(draft);
    return showNote(draft, node);
  });
}

async function waiting(draft: Draft, node: Node): Promise<StoredNote> {
  const note = await showNote(draft, node);
  if (note.status === "quarantined") return note;
  throw new MemoryError(
    "conflict",
    `The note ${node.id} is ${note.status}, not in quarantine, so there is nothing to decide.`,
  );
}

/** The current notes that these are, or that have taken their place. */
async function successorsOf(draft: Draft, ids: string[]): Promise<Node[]> {
  const seen = new Set(ids);
  const current: Node[] = [];
  for (const id of seen) {
    for (const node of await draft.find({ ids: [id] }, (other) => other.id === id)) {
      const next = (await pieceOf(draft, node))?.note?.supersededBy;
      if (next) seen.add(next);
      if (statusOf(node) === "current") current.push(node);
    }
  }
  return current;
}
