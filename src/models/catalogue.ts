// Labelling conversations, and the topics that run through them.
import { z } from "zod";
import { LIMITS } from "./limits.js";
import { cursorSchema, nextCursorSchema } from "./paging.js";
import { labelsSchema, listRequestSchema } from "./requests.js";

const { title, tags } = labelsSchema.shape;
const { query, tag, agent, since, until } = listRequestSchema.shape;

export const labelRequestSchema = z
  .strictObject({
    title: title.unwrap().nullable().optional().describe("Null or an empty text removes it."),
    tags: tags.describe("These replace the tags that it has."),
    addTags: tags,
    removeTags: tags,
  })
  .refine(
    (labels) => Object.values(labels).some((value) => value !== undefined),
    "give title, tags, addTags or removeTags",
  );

export const topicsRequestSchema = z.strictObject({
  query: query.describe("Only subjects with these words. Their memories are then the most detailed that are live."),
  tag,
  agent,
  since,
  until,
  limit: z.number().int().min(1).max(LIMITS.pageSize).default(20),
  cursor: cursorSchema,
});

const period = { from: z.iso.datetime(), to: z.iso.datetime() };

const topicSchema = z.object({
  subject: z.string().describe("As somebody said it."),
  ...period,
  conversations: z.array(z.object({ id: z.string(), title: z.string().nullable() })).describe("Oldest first."),
  memories: z
    .array(z.object({ id: z.string(), conversationId: z.string(), level: z.number().int(), ...period }))
    .describe("The live memories in which it comes up, oldest first."),
});

export const topicsResultSchema = z.object({
  topics: z.array(topicSchema).describe("The weightiest is first."),
  nextCursor: nextCursorSchema,
});

export type LabelRequest = z.input<typeof labelRequestSchema>;
export type TopicsRequest = z.input<typeof topicsRequestSchema>;
export type Topic = z.infer<typeof topicSchema>;
export type TopicsResult = z.infer<typeof topicsResultSchema>;
