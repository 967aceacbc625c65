// What the library tells its listeners. An event holds ids and counts, and never what a message says.
import { z } from "zod";

interface Details {
  /** `messages` counts the new and the edited ones. */
  added: { messages: number };
  accessed: { memoryIds: string[] };
  /** The summaries that were made, or that took more in. */
  compressed: { memoryIds: string[] };
  pruned: { memoryIds: string[] };
  forgotten: { messages: number };
  /** A new note contradicts earlier ones. */
  conflict: { memoryId: string; conflictsWith: string[]; outcome: "superseded" | "quarantined" | "kept" };
}

export type EventType = keyof Details;

/** An event as a plan reports it. Where and when are added after the commit. */
export type EventDetails<Type extends EventType = EventType> = { [Each in Type]: { type: Each } & Details[Each] }[Type];

export type MemoryEvent<Type extends EventType = EventType> = EventDetails<Type> & {
  conversationId: string;
  agent: string | null;
  /** ISO 8601. */
  time: string;
};

export const EVENT_TYPES = [
  "added",
  "accessed",
  "compressed",
  "pruned",
  "forgotten",
  "conflict",
] as const satisfies EventType[];

export const subscriptionSchema = z.object({
  type: z.enum(EVENT_TYPES),
  listener: z.custom((value) => typeof value === "function", "expected a function"),
});
