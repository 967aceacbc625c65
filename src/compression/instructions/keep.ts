// Standing instructions are kept on their conversation's record, where no summary or pruning reaches them.
import type { Message } from "../../models/message.js";
import type { Instruction } from "../../models/records.js";
import { joinPieces } from "../../models/transcript.js";
import type { Draft } from "../../workspace/draft.js";
import { instructionsIn } from "./find.js";

/** The record is read on every request. Past this many, the oldest preference gives way, and then the oldest of any. */
const MOST_KEPT = 60;

/** `storedAt` dates a message that has no time of its own. */
export function keepInstructions({ conversation }: Draft, position: number, message: Message, storedAt: number): void {
  const found = instructionsIn(message);
  if (found.length === 0 || conversation.instructions.some((known) => known.position === position)) return;
  const at = message.time ? Date.parse(message.time) : storedAt;
  const kept: Instruction[] = [...conversation.instructions, ...found.map((one) => ({ ...one, position, at }))];
  kept.sort((a, b) => a.position - b.position);
  while (kept.length > MOST_KEPT)
    kept.splice(
      Math.max(
        0,
        kept.findIndex(({ kind }) => kind === "preference"),
      ),
      1,
    );
  conversation.instructions = kept;
}

export function dropInstructions({ conversation }: Draft, isGone: (position: number) => boolean): void {
  conversation.instructions = conversation.instructions.filter(({ position }) => !isGone(position));
}

/** For a conversation that an earlier release stored. It reads the archive too. */
export async function findInstructionsAnew(draft: Draft): Promise<void> {
  const chunks = await draft.find({ level: 0 }, ({ level }) => level === 0);
  await draft.load(chunks);
  for (const chunk of chunks) {
    // The rest of a huge message is pasted text.
    const pieces = (await draft.body(chunk)).pieces?.filter(({ offset }) => !offset) ?? [];
    for (const [position, message] of joinPieces(pieces)) keepInstructions(draft, position, message, chunk.createdAt);
  }
}
