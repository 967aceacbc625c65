// What callers may ask. The library, the CLI and REST all check their input against these.
import { z } from "zod";
import { readChat } from "./chat/read.js";
import { LIMITS } from "./limits.js";
import { messageSchema } from "./message.js";
import { agentSchema, strategyNameSchema } from "./settings.js";

const name = z.string().min(1).max(LIMITS.idCharacters);
const tags = z.array(name).max(LIMITS.tags);
const title = z.string().max(LIMITS.titleCharacters);
const share = z.number().min(0).max(1);
const tokens = z.number().int().min(0);
const moment = z.string().max(LIMITS.idCharacters).describe("A date, or a span such as 90d.");
const messages = z.preprocess(
  readChat,
  z
    .array(messageSchema)
    .min(1, "there are no messages to add")
    .max(LIMITS.messagesPerCall)
    .describe("These may also be in the shape of OpenAI's API, Anthropic's or the AI SDK."),
);
const touch = z.boolean().default(true).describe("Whether this counts as an access, which strengthens memories.");

export const conversationIdSchema = name.regex(
  /^(?!\.\.?$)[^\p{Cc}\p{Cs}]+$/u,
  "an id cannot hold control characters, or be . or ..",
);

/** What can be said about a conversation when it is added. */
export const labelsSchema = z.strictObject({
  id: conversationIdSchema.optional(),
  title: title.optional(),
  tags: tags.optional(),
  agent: agentSchema.optional(),
  source: title.optional(),
  strategy: strategyNameSchema.optional(),
});

export const addRequestSchema = z
  .object({
    ...labelsSchema.shape,
    messages: messages.optional(),
    text: z.string().optional().describe('A transcript of "Speaker: text" lines, in place of messages.'),
  })
  .refine(
    (request) => (request.messages === undefined) !== (request.text === undefined),
    "give either messages or text",
  );

export const appendRequestSchema = z.object({
  messages,
  idempotencyKey: name.optional().describe("A retry with the same key and messages stores nothing more."),
});

export const listRequestSchema = z.strictObject({
  limit: z.number().int().min(1).max(LIMITS.pageSize).default(50),
  cursor: z.string().max(LIMITS.titleCharacters).optional(),
  tag: name.optional(),
  agent: name.optional(),
  query: title.optional().describe("Words that its title, gist or speakers have, in any letter case or accents."),
  since: moment.optional().describe("Going on at or after this date, or within this span, such as 90d."),
  until: moment.optional().describe("Begun on or before this date, or at least this span ago."),
  sort: z.enum(["stored", "date"]).optional().describe("By when it was added (the default), or by its own last date."),
  top: z.boolean().optional().describe("Also give the size and strength of each one's top."),
});

export const viewRequestSchema = z.strictObject({
  level: z.number().int().min(0).optional().describe("Show this level in place of the top."),
});

export const previewRequestSchema = z.strictObject({ at: moment.optional() });

export const accessRequestSchema = z.strictObject({ touch });

const queryText = z.string().max(LIMITS.queryCharacters);
const query = z.union([queryText, z.array(queryText).max(LIMITS.queries)]).describe("Plain text; or several texts.");
const vector = z.array(z.number()).min(1).max(LIMITS.dimensions).describe("Your own embedding of the query.");

/** Which passages may answer a query. */
const filters = {
  speaker: title.optional().describe("A speaker's name or a role, in any letter case."),
  level: z.number().int().min(0).optional().describe("Only what memories of this level hold."),
  since: moment.optional().describe("Said at or after this date, or within this span, such as 90d."),
  until: moment.optional().describe("Said on or before this date, or at least this span ago."),
};

export const searchRequestSchema = z.strictObject({
  query,
  vector: vector.optional(),
  conversationId: name.optional(),
  tag: name.optional().describe("A tag of the conversation, or of the note."),
  agent: name.optional(),
  allAgents: z.boolean().default(false).describe("Without an agent: also look in every agent's notes."),
  ...filters,
  limit: z.number().int().min(1).max(LIMITS.pageSize).default(10),
  archive: z.boolean().default(true).describe("Also look in pruned text."),
  weighStrength: z.boolean().default(false).describe("Rank faded memories lower."),
  explain: z.boolean().default(false).describe("Give the parts of each score."),
  touch,
});

/** The notebook is one conversation, so nothing here chooses among them. */
export const recallRequestSchema = searchRequestSchema.omit({ conversationId: true, allAgents: true });

export const reinforceRequestSchema = z.strictObject({
  helpful: z.boolean().default(true).describe("With false, it was no help: it fades sooner and ranks lower."),
  passage: z.number().int().min(0).optional().describe("The passage that is meant, as a search result gives it."),
});

export const contextRequestSchema = z.strictObject({
  query: query.optional(),
  vector: vector.optional(),
  ...filters,
  budget: tokens.min(1).max(LIMITS.budget),
  recent: tokens.optional().describe("The room for the newest messages, word for word. By default half the budget."),
  archive: z.boolean().default(false).describe("Also look for the query's answers in pruned text."),
  format: z
    .enum(["text", "openai", "anthropic", "ai-sdk"])
    .default("text")
    .describe("Also give it as a chat API's messages."),
  touch,
});

/** A context without a conversation. */
export const acrossRequestSchema = contextRequestSchema.omit({ recent: true, format: true }).extend({
  tag: searchRequestSchema.shape.tag,
  agent: agentSchema.optional().describe("Without one, only what belongs to no agent is in scope."),
});

export const fitRequestSchema = labelsSchema.omit({ id: true }).extend({
  budget: contextRequestSchema.shape.budget,
  recent: contextRequestSchema.shape.recent,
  query: queryText.optional().describe('What to recall. By default the last user message; "" for nothing.'),
  system: z
    .union([z.string(), z.array(z.looseObject({ type: z.literal("text"), text: z.string() }))])
    .optional()
    .describe("A system prompt that is sent beside the messages, as Anthropic's is. It is only counted."),
  margin: z.number().min(0).max(10).default(0).describe("Count every text as this much larger: 0.2 is a fifth."),
  across: z
    .boolean()
    .default(false)
    .describe("Also draw on the agent's other conversations, its notes and its profile."),
  touch,
});

export const markRequestSchema = z
  .strictObject({ pinned: z.boolean().optional(), importance: share.optional(), tags: tags.optional() })
  .refine((marks) => Object.values(marks).some((value) => value !== undefined), "give pinned, importance or tags");

export const restoreRequestSchema = z.strictObject({
  deep: z.boolean().default(false).describe("Also restore everything that the memory was made from."),
});

export const decayRequestSchema = z
  .strictObject({
    threshold: share.optional().describe("Prune leaves that are weaker than this."),
    maxTokens: tokens.optional().describe("Prune until at most this many tokens are live."),
    conversationId: name.optional(),
    archive: z.boolean().default(true).describe("With false, pruned text is dropped for good."),
    purgeArchive: z.boolean().default(false).describe("Empty the archive, before anything more is pruned."),
    olderThan: moment
      .optional()
      .describe("With purgeArchive: only what was archived before this date, or this long ago."),
    dryRun: z.boolean().default(false),
    at: moment.optional(),
    listIds: z.boolean().optional().describe("Also name the memories that were compressed and pruned."),
  })
  .refine((request) => request.at === undefined || request.dryRun, "a preview at another time has to be a dry run")
  .refine(
    (request) => request.olderThan === undefined || request.purgeArchive,
    "an age only applies to purging the archive",
  );

export const forgetRequestSchema = z
  .strictObject({
    conversationId: name.optional().describe("Alone: the whole conversation. Otherwise: where to look."),
    memoryId: name.optional().describe("A full id. The messages that this memory covers are forgotten."),
    matching: z.string().max(LIMITS.queryCharacters).regex(/\S/, "the text to match is empty").optional(),
    subject: title.regex(/\S/, "the subject is empty").optional().describe("The facts about this, of any status."),
    olderThan: moment.optional().describe("What was said before this date, or longer ago than a span such as 90d."),
    dryRun: z.boolean().default(false),
  })
  .refine(({ dryRun, ...what }) => Object.values(what).some((value) => value !== undefined), "name what to forget")
  .refine(
    ({ memoryId, matching, subject, olderThan }) =>
      (memoryId ?? matching) === undefined || (subject ?? olderThan) === undefined,
    "a subject or an age cannot be combined with a memory or a text to match",
  )
  .refine((request) => !(request.memoryId && request.matching), "give either a memory or a text to match");

export const exportRequestSchema = z.strictObject({
  conversationId: name.optional().describe("By default the whole store."),
  format: z.enum(["markdown", "json", "html"]).default("markdown"),
  archive: z.boolean().default(false).describe("Markdown and HTML: include pruned text. A backup always has it."),
});

export type Labels = z.input<typeof labelsSchema>;
export type AddRequest = z.input<typeof addRequestSchema>;
export type AppendRequest = z.input<typeof appendRequestSchema>;
export type ListRequest = z.input<typeof listRequestSchema>;
export type ViewRequest = z.input<typeof viewRequestSchema>;
export type PreviewRequest = z.input<typeof previewRequestSchema>;
export type AccessRequest = z.input<typeof accessRequestSchema>;
export type ContextRequest = z.input<typeof contextRequestSchema>;
export type AcrossRequest = z.input<typeof acrossRequestSchema>;
export type ChatFormat = Exclude<ContextRequest["format"], "text" | undefined>;
export interface FitRequest extends Omit<z.input<typeof fitRequestSchema>, "system"> {
  system?: string | readonly { type: "text"; text: string }[];
  /** Your model's own count of a text's tokens. */
  countTokens?: (text: string) => number;
}
export type SearchRequest = z.input<typeof searchRequestSchema>;
export type RecallRequest = z.input<typeof recallRequestSchema>;
export type ReinforceRequest = z.input<typeof reinforceRequestSchema>;
export type MarkRequest = z.input<typeof markRequestSchema>;
export type RestoreRequest = z.input<typeof restoreRequestSchema>;
export type DecayRequest = z.input<typeof decayRequestSchema>;
export type ForgetRequest = z.input<typeof forgetRequestSchema>;
export type ExportRequest = z.input<typeof exportRequestSchema>;

/** A memory's id or a unique prefix of it; with a conversation, it is looked for only there. */
export type MemoryRef = string | { conversationId: string; memoryId: string };

/** For work that can take a while. */
export interface Progress {
  onProgress?: (done: number, total: number) => void;
}
