// The keyword index and the vectors number their rows alike: a conversation's key, a passage's number and the bit
// `byMachine`. So a conversation is one range of either. Bit operators also make integers of the floats that the driver
// binds: FTS5 seeks only to an integer.
import { FIRST_CHUNK_ROW } from "../chunk-rows.js";
import { escapeText } from "../escapes.js";
import type { Posting, Scope } from "../store.js";

const LAST_PASSAGE = 2 ** 32 - 1;

/** The bits of a rowid below the conversation's key. */
export const KEY_SHIFT = 34;
/** Masks the part of a rowid that `toPosting` reads. */
export const WITHIN = 2 ** KEY_SHIFT - 1;

/** In SQLite `<<` binds no tighter than `|`, so the brackets matter. */
function rowid(passage: string, byMachine: string): string {
  return `((:conversation << ${KEY_SHIFT}) | (${passage} << 1) | ${byMachine})`;
}

export const ROWID = rowid(":passage", ":byMachine");
export const IN_RANGE = `rowid between ${rowid(":first", "0")} and ${rowid(":last", "1")}`;
/** Leaves out the rows of chunks and titles. */
export const IS_PASSAGE = `(keywords.rowid & ${WITHIN}) < ${FIRST_CHUNK_ROW * 2}`;
export const IN_SCOPE = `(:agent is null or agent = :agent) and (not :unowned or agent is null)
  and (:tag is null or :tag in (select value from json_each(tags)))`;

export type Row = { conversation: number; passage: number; byMachine: number };
export type Range = { conversation: number; first: number; last: number };
export type Labels = { tag: string | null; agent: string | null; unowned: number };

export function rowOf(conversation: number, { passage, byMachine }: { passage: number; byMachine?: boolean }): Row {
  return { conversation, passage, byMachine: byMachine ? 1 : 0 };
}

export function rangeOf(conversation: number, first = 0, last = LAST_PASSAGE): Range {
  return { conversation, first, last: Math.min(last, LAST_PASSAGE) };
}

export function labelsOf({ tag, agent, unowned }: Scope): Labels {
  return { tag: tag ?? null, agent: agent === undefined ? null : escapeText(agent), unowned: unowned ? 1 : 0 };
}

export function toPosting(conversationId: string, row: number): Posting {
  return { conversationId, passage: Math.floor(row / 2), byMachine: row % 2 === 1 };
}
