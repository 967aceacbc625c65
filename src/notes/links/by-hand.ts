import { MemoryError } from "../../models/errors.js";
import type { LinkRequest, LinkResult } from "../../models/links.js";
import { statusOf } from "../../models/note-keys.js";
import { addLink, removeLinks } from "../../workspace/links.js";
import type { Workspace } from "../../workspace/workspace.js";

/** Makes a note refer to any memory of the same agent. */
export async function link(workspace: Workspace, { from, to }: LinkRequest): Promise<LinkResult> {
  const { id } = await workspace.locate(to);
  return workspace.editMemory(from, async (draft, note) => {
    const target = await workspace.locate(id);
    if (!statusOf(note)) refuse(`A link starts at a note, and ${note.id} is not one. Name the note first.`);
    if (target.id === note.id) refuse("A note cannot be linked to itself.");
    if (target.coveredTokens === 0) refuse(`The memory ${id} was forgotten, so there is nothing to link to.`);
    if ((await workspace.conversation(target.conversationId)).agent !== draft.conversation.agent)
      refuse(`${note.id} and ${id} belong to different agents, so they cannot be linked.`);
    const known = await draft.store.links(draft.conversation.id, [note.id]);
    if (!known.some(({ toId }) => toId === id)) addLink(draft, note, target, "manual");
    return { links: draft.links };
  });
}

/** Removes the links between two memories, whichever way they run. */
export async function unlinkPair(workspace: Workspace, { from, to }: LinkRequest): Promise<LinkResult> {
  const [a, b] = [await workspace.locate(from), await workspace.locate(to)];
  const links = await workspace.edit(a.conversationId, async (draft) => {
    const all = [
      ...(await draft.store.links(a.conversationId, [a.id])).filter(({ toId }) => toId === b.id),
      ...(await draft.store.links(b.conversationId, [b.id])).filter(({ toId }) => toId === a.id),
    ];
    if (all.length === 0) throw new MemoryError("not_found", `There is no link between ${a.id} and ${b.id}.`);
    // That link is how the digest learns that its source was forgotten.
    const removable = all.filter(({ kind }) => kind !== "digest");
    if (removable.length === 0) refuse("A digest keeps its links to its sources. Make it again without that one.");
    await removeLinks(draft, removable);
    return removable;
  });
  return { links };
}

function refuse(message: string): never {
  throw new MemoryError("invalid_input", message);
}
