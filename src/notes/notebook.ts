// A notebook is a conversation in which each message is a note, in a level-0 memory of its own.

import { lastPassageOf, piecesOf } from "../compression/chunker.js";
import { setChunkBody } from "../history/append.js";
import { fingerprint } from "../history/fingerprints.js";
import { MemoryError } from "../models/errors.js";
import { type Note, notebookId } from "../models/note.js";
import { noteKey } from "../models/note-keys.js";
import type { Link, Node, Piece } from "../models/records.js";
import { iso } from "../models/time.js";
import { newConversation, newNode, total } from "../models/tree.js";
import { agentWithin } from "../workspace/agents/scope.js";
import type { Draft } from "../workspace/draft.js";
import { addLink } from "../workspace/links.js";
import type { Creator, Plan, Workspace } from "../workspace/workspace.js";
import { linkNote } from "./links/link-note.js";

export interface NewNote {
  content: string;
  note: Note;
  tags?: string[];
  importance?: number;
  /** By default, now. */
  time?: string;
}

/** Runs a plan on an agent's notebook, which is made by the first plan that writes to it. */
export async function editNotebook<Result>(
  workspace: Workspace,
  agent: string | undefined,
  plan: Plan<Result>,
): Promise<Result> {
  const owner = agentWithin(workspace.agent, agent) ?? null;
  const id = notebookId(owner);
  const create: Creator = (now) => ({ ...newConversation(id, "balanced", now), title: "Notes", agent: owner });
  return workspace.edit(id, plan, { create });
}

/** Adds a note as it is, with no look for duplicates or conflicts. The caller has to bring the top back within its width. */
export async function addNote(draft: Draft, { content, note, tags = [], importance, time }: NewNote): Promise<Node> {
  const { conversation, now } = draft;
  const message = { content, time: time ?? iso(now) };
  const [position, passage] = [conversation.nextMessage++, conversation.nextPassage];
  // However long it is, a note stays in one piece.
  const parts = piecesOf(message, position, passage);
  const [, ...cuts] = parts.flatMap(({ offset = 0, cuts = [] }) => [offset, ...cuts.map((cut) => offset + cut)]);
  const tokens = total(parts, "tokens");
  const piece: Piece = { ...message, note, position, passage, tokens, ...(cuts.length > 0 && { cuts }) };
  conversation.nextPassage = lastPassageOf(piece) + 1;
  conversation.messageCount++;
  conversation.updatedAt = now;

  draft.passTurns(1);
  const blank = newNode(conversation.id, 0, now, draft.clock);
  const node = draft.create({
    ...blank,
    ...{ firstMessage: position, lastMessage: position, firstPassage: passage, lastPassage: lastPassageOf(piece) },
    kind: note.kind,
    noteKey: noteKey(conversation.salt, note, content),
    tags: [...new Set(tags)],
    importance: importance ?? blank.importance,
    fingerprints: fingerprint(conversation.salt, message),
  });
  setChunkBody(draft, node, { pieces: [piece] });
  draft.events.push({ type: "added", messages: 1 });
  if (note.status === "current") await linkCurrent(draft, node, note);
  return node;
}

/** Links a note that has just become current. */
export async function linkCurrent(draft: Draft, node: Node, { refersTo }: Note): Promise<void> {
  await linkNote(draft, node);
  await refer(draft, node, refersTo);
}

/** Links a note to those of the memories that are still there, and that it has no link to yet. */
export async function refer(draft: Draft, node: Node, ids: string[] = []): Promise<void> {
  if (ids.length === 0) return;
  const stored = await draft.store.links(draft.conversation.id, [node.id]);
  for (const target of await draft.store.nodes({ ids })) {
    if ((await draft.store.conversation(target.conversationId))?.agent !== draft.conversation.agent)
      throw new MemoryError("invalid_input", `refersTo: ${target.id} belongs to another agent.`);
    const isSame = ({ fromId, toId }: Link): boolean => fromId === node.id && toId === target.id;
    const guessed = draft.links.find(isSame);
    if (guessed) guessed.kind = "source";
    else if (target.id !== node.id && !stored.some(isSame)) addLink(draft, node, target, "source");
  }
}
