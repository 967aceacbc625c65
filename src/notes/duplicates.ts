// Whether a note says what a stored one does. To keep a copy costs little, and to merge two claims loses one.
import type { NoteStatus } from "../models/note.js";
import { normalized, noteKey, statusOf } from "../models/note-keys.js";
import type { Node } from "../models/records.js";
import type { Near } from "../storage/store.js";
import { termsOf } from "../text/terms.js";
import type { Draft } from "../workspace/draft.js";
import type { Rule } from "./conflicts.js";
import type { NewNote } from "./notebook.js";
import { pieceOf } from "./reading.js";

/** Vectors put "likes tea" this close to "doesn't like tea" too, so `couldBeSame` has to agree. */
const SAME_MEANING = 0.93;

/** Small words that turn a claim round, or move it in time. */
const TURNING = new Set(
  `no not never none nothing nobody neither nor without cannot longer if unless before after on off up down in out to for by with
  from over under above below more less all some only and or was were will would may might must should did had i we you
  he she they my our your his her their nicht kein keine nie ne pas jamais nunca não non niet geen не нет 안 못`.split(
    /\s+/,
  ),
);

/** Words that only add stress. */
const STRESS = new Set("really very actually definitely truly indeed".split(" "));

/** The stored note of this status with the same normalised text. */
export async function twinOf(
  draft: Draft,
  { note, content }: NewNote,
  status: NoteStatus,
  rule: Rule,
): Promise<Node | undefined> {
  for (const node of await draft.notesAt(noteKey(draft.conversation.salt, { ...note, status }, content))) {
    const stored = (await pieceOf(draft, node))?.note;
    if (stored && (rule.normalize === "text" || stored.object === note.object)) return node;
  }
  return undefined;
}

/** The current note, among some that are near, that says the same in other words. */
export async function paraphraseOf(draft: Draft, { note, content }: NewNote, near: Near[]): Promise<Node | undefined> {
  const passages = near.filter(({ similarity }) => similarity >= SAME_MEANING).map(({ passage }) => passage);
  if (passages.length === 0) return undefined;
  for (const node of draft.adopt(await draft.store.chunksAt(draft.conversation.id, passages))) {
    const piece = statusOf(node) === "current" && node.kind === note.kind ? await pieceOf(draft, node) : undefined;
    const isAboutTheSame = (["subject", "relation"] as const).every(
      (part) => normalized(piece?.note?.[part] ?? "") === normalized(note[part] ?? ""),
    );
    if (piece && isAboutTheSame && couldBeSame(piece.content, content)) return node;
  }
  return undefined;
}

/**
 * Both have the same terms, numbers, signs, letters and turning words, in the same order. So they differ only in
 * endings, punctuation and words such as "the": vectors can't tell a synonym from "Monday" for "Tuesday".
 */
function couldBeSame(a: string, b: string): boolean {
  return skeletonOf(a) === skeletonOf(b);
}

function skeletonOf(text: string): string {
  const plain = normalized(text.replace(/\b[A-Z]\b/g, "$&_")).replace(/n't\b/g, " not");
  const words = plain.split(/[,;:!.]?\s+/).filter((word) => !STRESS.has(word));
  return words.flatMap((word) => (TURNING.has(word) || /[^\p{L}\p{M}]/u.test(word) ? word : termsOf(word))).join(" ");
}
