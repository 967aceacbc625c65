import type { z } from "zod";
import { show } from "../decay/access.js";
import { MemoryError } from "../models/errors.js";
import { LIMITS } from "../models/limits.js";
import { noteStatusSchema } from "../models/note.js";
import { factKeyStart, normalized } from "../models/note-keys.js";
import type { FactsResult, factsRequestSchema, StoredNote } from "../models/note-requests.js";
import type { Node } from "../models/records.js";
import { inTreeOrder } from "../models/tree.js";
import type { Draft } from "../workspace/draft.js";
import type { Workspace } from "../workspace/workspace.js";
import { editNotebook } from "./notebook.js";
import { pieceOf } from "./reading.js";

/** Oldest first, those in the archive too. Episodes in quarantine are listed as well, so that they can be decided. */
export async function facts(workspace: Workspace, request: z.output<typeof factsRequestSchema>): Promise<FactsResult> {
  const { subject, relation, status, agent, limit, cursor } = request;
  const parts = subject === undefined ? [] : relation === undefined ? [subject] : [subject, relation];
  return editNotebook(workspace, agent, async (draft) => {
    const starts = (status === "all" ? noteStatusSchema.options : [status]).map((each) =>
      each === "quarantined" && parts.length === 0
        ? each.charAt(0)
        : factKeyStart(draft.conversation.salt, each, ...parts),
    );
    const found = (await Promise.all(starts.map((start) => draft.notesAt(start)))).flat();
    // The cursor is a passage, so a fact that is superseded between two pages moves no other.
    const nodes = found
      .filter((node) => node.state !== "dropped" && node.firstPassage >= Number(cursor ?? 0))
      .sort(inTreeOrder);
    const facts: StoredNote[] = [];
    for (const [i, node] of nodes.entries()) {
      if (i % LIMITS.pageSize === 0) await draft.load(nodes.slice(i, i + LIMITS.pageSize));
      const note = await showNote(draft, node);
      if (relation && normalized(note.relation ?? "") !== normalized(relation)) continue;
      if (facts.length === limit) return { facts, nextCursor: String(node.firstPassage) };
      facts.push(note);
    }
    return { facts, nextCursor: null };
  });
}

export async function showNote(draft: Draft, node: Node): Promise<StoredNote> {
  const piece = await pieceOf(draft, node);
  if (!piece?.note)
    throw new MemoryError("not_found", `The memory ${node.id} is not a note, or its text is gone for good.`);
  const { id, conversationId, tags, importance, strength, createdAt, pruned } = await show(draft, node);
  return { id, conversationId, content: piece.content, ...piece.note, tags, importance, strength, createdAt, pruned };
}
