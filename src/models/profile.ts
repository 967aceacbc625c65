import { z } from "zod";
import { storedNoteSchema } from "./note-requests.js";
import { INSTRUCTION_KINDS } from "./records.js";
import { acrossRequestSchema } from "./requests.js";
import { memorySchema } from "./results.js";

export const profileRequestSchema = acrossRequestSchema.pick({ agent: true });

export const instructionSchema = z.object({
  id: z.string().describe("What dismisses it."),
  kind: z.enum(INSTRUCTION_KINDS),
  text: z.string().describe("The user's own words."),
  time: z.iso.datetime().describe("When it was said or, if its message has no time, stored."),
  conversationId: z.string(),
  message: z.number().int().describe("The position of its message."),
  memoryId: z.string().describe("The memory that its message is in, which may be pruned."),
});

export const profileSchema = z.object({
  instructions: z.array(instructionSchema).describe("Those that hold, oldest first."),
  pins: z.array(memorySchema),
  facts: z.array(storedNoteSchema).describe("The current ones, oldest first."),
});

export type ProfileRequest = z.input<typeof profileRequestSchema>;
export type StandingInstruction = z.infer<typeof instructionSchema>;
export type Profile = z.infer<typeof profileSchema>;
