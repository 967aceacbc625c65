import { z } from "zod";
import { LIMITS } from "./limits.js";
import { cursorSchema, nextCursorSchema } from "./paging.js";
import { memorySchema } from "./results.js";

export const reviewRequestSchema = z.strictObject({
  limit: z.number().int().min(1).max(LIMITS.pageSize).default(10),
  cursor: cursorSchema,
  due: z.boolean().optional().describe("Only those that are due: about to fade, or faded."),
});

const reviewedSchema = memorySchema.extend({
  cue: z.string().describe("What to ask it by, before its text is shown."),
  due: z.boolean(),
  dueAt: z.iso.datetime().nullable().describe("When it is due, or fell due. Null while turns are counted."),
});

export const reviewResultSchema = z.object({
  memories: z.array(reviewedSchema).describe("The first to fade is first."),
  nextCursor: nextCursorSchema,
});

export type ReviewRequest = z.input<typeof reviewRequestSchema>;
export type ReviewedMemory = z.infer<typeof reviewedSchema>;
export type ReviewResult = z.infer<typeof reviewResultSchema>;
