import { withdraw } from "../compression/revise.js";
import { writeSummary } from "../compression/summarize.js";
import { setChunkBody } from "../history/append.js";
import type { Note } from "../models/note.js";
import { withStatus } from "../models/note-keys.js";
import type { Node } from "../models/records.js";
import { isLive } from "../models/tree.js";
import type { Draft } from "../workspace/draft.js";
import { reviseDigests } from "./links/digest-text.js";
import { pieceOf } from "./reading.js";

type Standing = Pick<Note, "status" | "supersededBy" | "conflictsWith">;

/**
 * Gives notes a status, whether they are live or pruned. The summaries above are written again at once, without a
 * model's version, since they may be all that search and contexts see of a note.
 */
export async function setStatus(draft: Draft, nodes: readonly Node[], standing: Standing): Promise<void> {
  const summaries = new Set<Node>();
  for (const node of nodes) {
    draft.update(node, { noteKey: node.noteKey && withStatus(node.noteKey, standing.status) });
    const piece = await pieceOf(draft, node);
    if (piece?.note) {
      const { supersededBy, conflictsWith, ...note } = piece.note;
      setChunkBody(draft, node, { pieces: [{ ...piece, note: { ...note, ...standing } }], uses: undefined });
    }
    for (const summary of await draft.pathAbove(node)) summaries.add(summary);
    draft.conversation.updatedAt = draft.now;
  }
  const positions = new Set(nodes.map((node) => node.firstMessage));
  for (const summary of [...summaries].sort((a, b) => a.level - b.level)) {
    await withdraw(draft, summary, (position) => positions.has(position));
    if (isLive(summary)) await writeSummary(draft, summary);
  }
  draft.conversation.gist = "";
  await reviseDigests(draft, nodes);
}
