// Where a conversation stands in time, and so in a list.
import type { ConversationRecord } from "./records.js";

/** A place in a list of conversations, which falls by time and then by id. */
export interface Place {
  time: number;
  id: string;
}

/** Its own first and last dates or, if its messages have none, when the first and last were stored. */
export function datesOf({ from, to, createdAt, updatedAt }: ConversationRecord): { from: number; to: number } {
  return { from: from ?? createdAt, to: to ?? updatedAt };
}

export function placeOf(record: ConversationRecord, { byDate }: { byDate?: true }): Place {
  return { time: byDate ? datesOf(record).to : record.createdAt, id: record.id };
}
