import type { LabelRequest } from "../models/catalogue.js";
import { MemoryError } from "../models/errors.js";
import { LIMITS } from "../models/limits.js";
import { toConversation } from "../models/present.js";
import type { Conversation } from "../models/results.js";
import type { Workspace } from "../workspace/workspace.js";

/** Sets a conversation's title or tags. Its dates stay, and so does its place in a list. */
export async function label(workspace: Workspace, id: string, request: LabelRequest): Promise<Conversation> {
  const labelled = await workspace.edit(id, async ({ conversation }) => {
    const { title, tags = conversation.tags, addTags = [], removeTags = [] } = request;
    const kept = [...new Set([...tags, ...addTags])].filter((tag) => !removeTags.includes(tag));
    if (kept.length > Math.max(LIMITS.tags, conversation.tags.length))
      throw new MemoryError("too_large", `addTags: a conversation has at most ${LIMITS.tags} tags. Remove some first.`);
    conversation.tags = kept;
    if (title !== undefined) conversation.title = title || null;
    return conversation;
  });
  return toConversation(labelled);
}
