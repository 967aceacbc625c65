// Which messages a subject or an age stands for, wherever they are kept by now.
import type { Message } from "../../models/message.js";
import { noteStatusSchema } from "../../models/note.js";
import { factKeyStart } from "../../models/note-keys.js";
import type { Draft } from "../../workspace/draft.js";

/** The positions of the facts about a subject, of any status. Their keys outlive even their text. */
export async function positionsAbout(draft: Draft, subject: string, before = Infinity): Promise<number[]> {
  const positions: number[] = [];
  for (const status of noteStatusSchema.options) {
    for (const node of await draft.notesAt(factKeyStart(draft.conversation.salt, status, subject)))
      if ((node.to ?? node.createdAt) < before) positions.push(node.firstMessage);
  }
  return positions;
}

export async function positionsBefore(draft: Draft, before: number): Promise<number[]> {
  const nodes = await draft.descend(await draft.top());
  await draft.load(nodes);
  const positions: number[] = [];
  for (const node of nodes) {
    const { pieces = [], lines = [] } = await draft.body(node);
    for (const piece of pieces) if (timeOf(piece, node.createdAt) < before) positions.push(piece.position);
    // A summary's line may be all that is left of a message.
    for (const line of lines) if (timeOf(line, Infinity) < before) positions.push(line.position);
    if (node.level === 0 && node.state === "dropped" && (node.to ?? node.createdAt) < before)
      for (let position = node.firstMessage; position <= node.lastMessage; position++) positions.push(position);
  }
  return positions;
}

/** A message is as old as its own date or, without one, as its place in the store. */
export function timeOf({ time }: Pick<Message, "time">, storedAt: number): number {
  return time ? Date.parse(time) : storedAt;
}
