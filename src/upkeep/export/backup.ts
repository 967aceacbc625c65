// A backup holds all that is stored of a conversation, its archive too, so that it comes back as it was.

import { z } from "zod";
import { addHistory, applyLabels } from "../../history/add.js";
import { revised } from "../../models/body.js";
import { MemoryError, parse } from "../../models/errors.js";
import { isNotebookId, type Note, notebookId, refuseNotebook } from "../../models/note.js";
import { toConversation } from "../../models/present.js";
import type { ConversationRecord } from "../../models/records.js";
import type { Labels } from "../../models/requests.js";
import type { AddResult } from "../../models/results.js";
import type { StoredDecay } from "../../models/settings.js";
import { findFaults } from "../../models/soundness.js";
import { NEVER } from "../../models/time.js";
import { joinPieces } from "../../models/transcript.js";
import { inTreeOrder, newConversation, newId } from "../../models/tree.js";
import type { Draft } from "../../workspace/draft.js";
import type { Workspace } from "../../workspace/workspace.js";
import { type Backup, backupSchema, split } from "./backup-schema.js";
import { adoptDecay } from "./decay-settings.js";
import { mergeNotebook } from "./merge-notebook.js";
import { linksToSave, restoreLinks } from "./outside-links.js";

export const BACKUP_HEADER = { format: "fading-memories", version: 1 } as const;

export async function toBackup(draft: Draft): Promise<z.input<typeof backupSchema>> {
  const { store, conversation } = draft;
  const nodes = await draft.find({});
  await draft.load(nodes);
  return z.encode(backupSchema, {
    ...conversation,
    clock: draft.rules.decay.clock === "turns" ? { standsAt: draft.clock } : { ahead: draft.clock - draft.now },
    memories: await Promise.all(nodes.map(async (node) => ({ ...node, ...(await draft.body(node)) }))),
    ...(await linksToSave(draft, nodes)),
    messageKeys: (await store.messageKeys(conversation.id)).sort((a, b) => (a.hash < b.hash ? -1 : 1)),
    replaced: await store.replaced(conversation.id),
  });
}

/** Puts a conversation back from a backup. If it is in the store already, only messages that are new are added. */
export async function restoreBackup(
  workspace: Workspace,
  entry: unknown,
  labels: Labels,
  decay?: StoredDecay,
): Promise<AddResult> {
  const backup = parse(backupSchema, entry);
  const isNotebook = backup.memories.every(({ level, kind }) => level > 0 || kind !== null);
  // A notebook's id follows from its agent.
  const notebook = notebookId(workspace.agent ?? labels.agent ?? backup.agent);
  const id = labels.id ?? (isNotebook && isNotebookId(backup.id) ? notebook : backup.id);
  if (!isNotebook || id !== notebook) refuseNotebook(id);
  const nodes = backup.memories
    .map((memory) => ({ ...memory, conversationId: id, fadesFrom: 0, weakAt: NEVER, proseAt: null }))
    .sort(inTreeOrder);
  const [fault] = findFaults(nodes, backup.nextMessage, backup.links);
  if (fault)
    throw new MemoryError("invalid_input", `The backup of "${backup.id}" is damaged: ${fault}. Export it again.`);
  if (decay) await adoptDecay(workspace, decay);

  const { salt, title, tags, agent, source, updatedAt, messageCount, nextMessage, nextPassage, summaryFormat } = backup;
  const fields = { salt, title, tags, agent, source, updatedAt, messageCount, nextMessage, nextPassage, summaryFormat };
  const restored = await workspace.edit(
    id,
    async (draft) => {
      if (!draft.isNew) {
        if (labels.id === undefined) checkOwner(draft.conversation, backup, workspace.agent ?? labels.agent);
        return undefined;
      }
      applyLabels(draft, labels);
      draft.conversation.instructions = backup.instructions;
      const { clock } = backup;
      draft.conversation.clockShift = ("ahead" in clock ? draft.now + clock.ahead : clock.standsAt) - draft.clock;
      await fill(draft, backup, workspace.agent !== undefined);
      draft.events.push({ type: "added", messages: messageCount });
      return draft.conversation;
    },
    { create: () => ({ ...newConversation(id, backup.strategy, backup.createdAt), ...fields }) },
  );
  if (restored) return { ...toConversation(restored), added: messageCount, replaced: 0 };
  if (id === notebook) {
    return workspace.edit(id, async (draft) => {
      const added = await mergeNotebook(draft, backup, workspace.config);
      return { ...toConversation(draft.conversation), added, replaced: 0 };
    });
  }
  return addHistory(workspace, { ...labels, id }, [...joinPieces(nodes.flatMap((node) => node.pieces ?? [])).values()]);
}

/** Agents choose their ids alone, so the conversation under a backup's id may be a stranger's. A copy has its salt. */
function checkOwner(stored: ConversationRecord, backup: Backup, agent: string | null = backup.agent): void {
  if (stored.agent === agent || stored.salt === backup.salt) return;
  throw new MemoryError(
    "conflict",
    `The id "${stored.id}" is taken by a conversation of another owner. Add the backup as its agent, or under another id.`,
  );
}

async function fill(draft: Draft, backup: Backup, isScoped: boolean): Promise<void> {
  const { memories, messageKeys, replaced } = backup;
  // Memory ids are kept, unless this is a second copy in the same store. An agent always gets new ones:
  // which of them were kept would tell it what other agents hold.
  const taken = isScoped ? memories : await draft.store.nodes({ ids: memories.map((memory) => memory.id) });
  const renamed = new Map(taken.map((node) => [node.id, newId()]));
  const rename = (id: string): string => renamed.get(id) ?? id;
  for (const { fields: memory, body: saved } of memories.map(split)) {
    const ids = {
      id: rename(memory.id),
      parentIds: memory.parentIds.map(rename),
      childId: memory.childId && rename(memory.childId),
    };
    const body = revised(saved, {
      pieces: saved.pieces?.map((piece) => (piece.note ? { ...piece, note: withIds(piece.note, rename) } : piece)),
      lines: saved.lines?.map((line) => ({ ...line, sourceId: rename(line.sourceId) })),
    });
    const proseAt = memory.level > 0 && !saved.prose ? 0 : null;
    const { fadesFrom = memory.lastAccessedAt } = memory;
    draft.create({ ...memory, ...ids, fadesFrom, conversationId: draft.conversation.id, weakAt: NEVER, proseAt }, body);
  }
  await restoreLinks(draft, backup, rename);
  for (const key of messageKeys) draft.messageKeys.push(key);
  for (const turns of replaced) draft.replaced.push({ ...turns, id: taken.length > 0 ? newId() : turns.id });
}

function withIds(note: Note, rename: (id: string) => string): Note {
  const { supersededBy, conflictsWith, refersTo } = note;
  return {
    ...note,
    supersededBy: supersededBy && rename(supersededBy),
    conflictsWith: conflictsWith?.map(rename),
    refersTo: refersTo?.map(rename),
  };
}
