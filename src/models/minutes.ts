import { z } from "zod";
import { searchRequestSchema } from "./requests.js";

const { conversationId, since, until, speaker } = searchRequestSchema.shape;

export const minutesRequestSchema = z.strictObject({
  conversationId: conversationId.describe("By default every conversation."),
  since,
  until,
  owner: speaker.describe("Only this person's action items. A name, or a part of one, in any letter case."),
});

export const minutesItemSchema = z.object({
  kind: z.enum(["decision", "action"]),
  text: z.string(),
  owner: z.string().nullable(),
  due: z.string().nullable().describe('As it was said, such as "Friday".'),
  time: z.string().nullable().describe("When it was said."),
  conversationId: z.string(),
  memoryId: z.string().describe("The live memory that holds the words, or covers them if they were pruned."),
});

export const minutesResultSchema = z.object({ items: z.array(minutesItemSchema).describe("Oldest first.") });

export type MinutesRequest = z.input<typeof minutesRequestSchema>;
export type MinutesItem = z.infer<typeof minutesItemSchema>;
export type MinutesResult = z.infer<typeof minutesResultSchema>;
