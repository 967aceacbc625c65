// What callers get back, from the library, REST and `--json` alike.

import { z } from "zod";
import { messageSchema } from "./message.js";
import { noteSchema } from "./note.js";
import { LINK_KINDS } from "./records.js";
import { decaySettingsSchema, strategyNameSchema } from "./settings.js";

const count = z.number().int();
const time = z.iso.datetime();
const chatMessages = z.array(z.looseObject({}));

const conversationSchema = z.object({
  id: z.string(),
  title: z.string().nullable(),
  tags: z.array(z.string()),
  agent: z.string().nullable(),
  source: z.string().nullable(),
  strategy: strategyNameSchema,
  createdAt: time,
  updatedAt: time,
  messageCount: count,
  tokens: count.describe("As added."),
  liveTokens: count.describe("Held now, at all levels."),
  rootId: z.string().nullable().describe("Set when the top is one memory."),
  gist: z.string().describe("What it is about, in one line."),
  speakers: z.array(z.string()).describe("Who spoke, by name or else by role. Those who said most are first."),
  from: time.nullable().describe("The first of its messages' own times."),
  to: time.nullable().describe("The last of them."),
});

export const memorySchema = z.object({
  id: z.string(),
  conversationId: z.string(),
  level: count,
  heading: z.string().nullable().describe("A summary's subjects. Its content starts with them."),
  content: z.string(),
  tokens: count,
  messages: z
    .array(messageSchema.extend({ offset: count.optional(), note: noteSchema.optional() }))
    .optional()
    .describe("Level 0. The pieces of a split message carry their offsets."),
  lines: z
    .array(
      z.object({
        text: z.string().describe("Word for word."),
        sourceId: z.string(),
        start: count,
        end: count,
        omitted: z
          .array(z.object({ start: count, end: count }))
          .optional()
          .describe("What content leaves out of this text, if anything."),
      }),
    )
    .optional()
    .describe("Extractive summaries: where each line stands in the content of a level-0 memory."),
  note: noteSchema.optional().describe("Set on a note, unless it is pruned."),
  parentIds: z.array(z.string()).describe("The more detailed memories that it was made from."),
  childId: z.string().nullable().describe("Its summary."),
  strength: z.number(),
  importance: z.number(),
  pinned: z.boolean(),
  tags: z.array(z.string()),
  accessCount: count,
  referenceCount: count,
  createdAt: time,
  lastAccessedAt: time,
  span: z.object({ firstMessage: count, lastMessage: count, from: time.nullable(), to: time.nullable() }),
  summarizer: z.string().nullable(),
  pruned: z.boolean(),
  restorable: z.boolean().describe("It is pruned, and its text is in the archive."),
});

export const addedSchema = conversationSchema.extend({
  added: count.describe("Messages that were new."),
  replaced: count.describe("Stored messages that an edit or a regeneration moved to the archive."),
});

export const listedSchema = conversationSchema.extend({
  top: z
    .object({ tokens: count, strength: z.number().describe("The mean of its memories' strengths.") })
    .optional()
    .describe("If asked for: the page that covers the whole conversation."),
});

export const listSchema = z.object({ conversations: z.array(listedSchema), nextCursor: z.string().nullable() });

export const viewSchema = conversationSchema.extend({ summary: z.string(), memories: z.array(memorySchema) });

export const treeSchema = z.object({
  memories: z.array(
    memorySchema
      .omit({ content: true, messages: true, lines: true })
      .extend({ preview: z.string(), coveredTokens: count.describe("Of the messages that it covers, pruned or not.") }),
  ),
});

export const drillSchema = z.object({ memory: memorySchema, parents: z.array(memorySchema) });

export const compressSchema = z.object({ compressed: count.describe("Memories that were given a summary.") });

export const contextSchema = z.object({
  text: z.string(),
  tokens: count,
  memoryIds: z.array(z.string()),
  restorableIds: z
    .array(z.string())
    .describe("Pruned memories that the best answers come from. They hold more detail."),
  instructions: z
    .string()
    .optional()
    .describe("The start of the text, if that lists the user's standing instructions."),
  messages: chatMessages.optional().describe("With a format."),
  system: z.string().optional().describe("With the format anthropic: the system prompt, if there is one."),
});

export const fitSchema = z.object({ messages: chatMessages, tokens: count });

export const hitSchema = z.object({
  memoryId: z.string().describe("The live memory that holds the words, or is above them. Drill into it for more."),
  conversationId: z.string(),
  title: z.string().nullable(),
  level: count,
  snippet: z.string().describe("Plain text."),
  highlights: z.array(z.object({ start: count, end: count })).describe("Where the query's words stand in the snippet."),
  score: z.number().describe("Higher is better. It compares the results of one call only."),
  query: z.string().describe("The query that it answers best."),
  speaker: z.string().nullable(),
  time: time.nullable(),
  message: count.describe("The message's position."),
  passage: count,
  sourceId: z.string().describe("The level-0 memory that the words come from."),
  archived: z.boolean().describe("The words are only in the archive. Restore the source to read around them."),
  restorable: z.boolean().describe("The source is pruned, and can be restored for the detail."),
  via: z
    .object({ memoryId: z.string(), kind: z.enum(LINK_KINDS) })
    .optional()
    .describe("It is no match itself, but is linked to this one."),
  parts: z.record(z.string(), z.number()).optional().describe("With explain: what adds up to the score."),
});

export const searchSchema = z.object({ results: z.array(hitSchema) });

export const restoreSchema = memorySchema.extend({ restored: count.describe("Memories that came back.") });

export const decaySchema = z.object({
  compressed: count.describe("Memories that were given a summary."),
  refreshed: count.describe("Summaries that were written again after a use, pin or mark."),
  pruned: count,
  freedTokens: count.describe("The tokens pruned, less those of the used passages that moved up."),
  purged: count.describe("Entries that left the archive for good."),
  capMet: z.boolean().describe("True when there is no cap."),
  compressedIds: z.array(z.string()).optional().describe("With listIds: those of the top that were given a summary."),
  prunedIds: z
    .array(z.string())
    .optional()
    .describe("With listIds. A dry run may name summaries that it only planned."),
});

export const forgetSchema = z.object({
  messages: count.describe("Messages that were erased."),
  conversations: count.describe("Conversations that they were in."),
});

export const explanationSchema = z.object({
  memoryId: z.string(),
  conversationId: z.string(),
  level: count,
  at: time,
  strength: z.number(),
  curve: z.string(),
  pinned: z.boolean(),
  pruned: z.boolean(),
  elapsedDays: z.number().describe("While turns are counted, these three are what the turns amount to."),
  halfLifeDays: z.number(),
  baseHalfLifeDays: z.number(),
  factors: z
    .object({
      kind: z.number(),
      level: z.number(),
      importance: z.number(),
      references: z.number(),
      accesses: z.number(),
    })
    .describe("The half-life is the base times these."),
  compressAt: time.nullable().describe("When a cycle will compress it; null if it has a summary or needs none."),
  prunableAt: time.nullable().describe("When a threshold of pruneThreshold will prune it; null if never."),
  pruneThreshold: z.number(),
  turns: z
    .object({
      elapsed: z.number(),
      halfLife: z.number(),
      baseHalfLife: z.number(),
      compressIn: count.nullable(),
      prunableIn: count.nullable(),
    })
    .optional()
    .describe("While turns are counted, the same in turns. compressAt and prunableAt are then null."),
  points: z
    .array(z.object({ halfLives: z.number(), strength: z.number() }))
    .describe("Its curve, to draw: from the start of its clock to beyond `at`, if it is left unused."),
  reasons: z.array(z.string()).describe("The same, in sentences."),
});

export const statsSchema = z.object({
  conversations: count,
  messages: count,
  memories: count.describe("Live ones."),
  prunedMemories: count,
  tokens: count,
  liveTokens: count,
  databaseBytes: count,
  archiveBytes: count,
  pendingEmbeddings: count,
  pendingSummaries: count,
  modelTokens: count.describe("Spent on a language model so far, in and out."),
  decay: decaySettingsSchema,
});

export type Conversation = z.infer<typeof conversationSchema>;
export type Memory = z.infer<typeof memorySchema>;
export type AddResult = z.infer<typeof addedSchema>;
export type ListResult = z.infer<typeof listSchema>;
export type ViewResult = z.infer<typeof viewSchema>;
export type TreeResult = z.infer<typeof treeSchema>;
export type DrillResult = z.infer<typeof drillSchema>;
export type CompressResult = z.infer<typeof compressSchema>;
export type ContextResult = z.infer<typeof contextSchema>;
export interface FitResult<Shape> {
  messages: Shape[];
  tokens: number;
}
export type Hit = z.infer<typeof hitSchema>;
export type SearchResult = z.infer<typeof searchSchema>;
export type RestoreResult = z.infer<typeof restoreSchema>;
export type DecayResult = z.infer<typeof decaySchema>;
export type ForgetResult = z.infer<typeof forgetSchema>;
export type Explanation = z.infer<typeof explanationSchema>;
export type Stats = z.infer<typeof statsSchema>;
