// Each tool takes its fields from the library's schema. Rules that span fields are left for the library to check.

import { z } from "zod";
import { topicsRequestSchema } from "../../models/catalogue.js";
import { LIMITS } from "../../models/limits.js";
import { minutesRequestSchema } from "../../models/minutes.js";
import { isSetAside } from "../../models/note.js";
import * as requests from "../../models/requests.js";
import { NOTE_TOOLS } from "./note-tools.js";
import {
  addedReply,
  conversationLine,
  hitBlock,
  memoryBlock,
  memoryLine,
  minutesLine,
  REPLY_TOKENS,
  recalled,
  topicBlock,
  wholeMemoryBlock,
} from "./replies.js";
import { type Tool, tool } from "./tool.js";

/** So many conversations or search results fit in a reply. */
const MOST_ITEMS = 50;
/** As much as a view shows. */
const DEFAULT_BUDGET = 2000;

/** The library checks the characters. Its pattern has Unicode classes, which JSON Schema does not promise. */
const id = z.string().min(1).max(LIMITS.idCharacters);
const conversationId = id.describe("A conversation's id, as list or search gives it.");
const memoryId = id.describe("A memory's id, as view or search gives it.");
const offset = z.number().int().min(0).default(0).describe("Where to go on, as a reply that was cut gives it.");
const limit = z.number().int().min(1).max(MOST_ITEMS);

const { source, ...addFields } = requests.addRequestSchema.shape;
const { query, since, until, recent, archive, touch } = requests.contextRequestSchema.shape;
const { threshold, maxTokens, dryRun, at } = requests.decayRequestSchema.shape;

export const TOOLS: Tool[] = [
  tool({
    name: "add",
    title: "Add a conversation",
    description:
      "Store a conversation, or anything to remember, as messages or as text. Gives its id. With a known id, send " +
      "the whole history: only what is new is stored, and turns that differ replace the stored ones. To send only " +
      "new messages, use append.",
    effect: "removes",
    input: z.strictObject({ ...addFields, id: id.optional() }),
    run: async (memory, request) => addedReply(await memory.add(request)),
  }),
  tool({
    name: "append",
    title: "Append messages",
    description: "Add messages at the end of a conversation that is already stored.",
    effect: "adds",
    input: z.strictObject({ conversationId, ...requests.appendRequestSchema.shape }),
    run: async (memory, { conversationId, ...request }) => addedReply(await memory.append(conversationId, request)),
  }),
  ...NOTE_TOOLS,
  tool({
    name: "list",
    title: "List conversations",
    description:
      "List the stored conversations with their ids, dates, speakers and gists, newest first. query looks in titles, " +
      "gists and speakers; to look in the text, use search.",
    effect: "reads",
    input: requests.listRequestSchema.extend({ limit: limit.default(20) }),
    async run(memory, request) {
      const { conversations, nextCursor } = await memory.list(request);
      if (conversations.length === 0) return "There are no conversations to list.";
      const more = nextCursor ? `\nFor more, call again with cursor "${nextCursor}".` : "";
      return recalled(conversations.map(conversationLine).join("\n")) + more;
    },
  }),
  tool({
    name: "topics",
    title: "List recurring topics",
    description:
      "List the subjects that recur across conversations, each with its period. Give one as query to get the " +
      "memories in which it comes up, oldest first, and drill into those.",
    effect: "reads",
    input: topicsRequestSchema.extend({ limit: limit.default(20), offset }),
    async run(memory, { offset, ...request }) {
      const { topics, nextCursor } = await memory.topics(request);
      if (topics.length === 0) return "No such subject comes up in more than one conversation. Try search.";
      const more = nextCursor ? `\nFor more, call again with cursor "${nextCursor}".` : "";
      return recalled(topics.map((topic) => topicBlock(topic, Boolean(request.query))).join("\n"), offset) + more;
    },
  }),
  tool({
    name: "view",
    title: "View a conversation",
    description:
      "Read one page that covers a whole conversation: the old in outline, the new in detail. Each part has a " +
      "memory id to drill into. Level 0 is the messages word for word.",
    effect: "reads",
    input: z.strictObject({ conversationId, ...requests.viewRequestSchema.shape, offset }),
    async run(memory, { conversationId, offset, ...request }) {
      const view = await memory.view(conversationId, request);
      return recalled(
        [conversationLine(view), ...view.memories.filter((one) => !isSetAside(one)).map(memoryBlock)].join("\n\n"),
        offset,
      );
    },
  }),
  tool({
    name: "search",
    title: "Search memories",
    description:
      "Find the passages that best match a question or some words, in all conversations or in one. Start here to " +
      "recall something, then drill into a result to read around it. The best results are strengthened.",
    effect: "strengthens",
    input: requests.searchRequestSchema.omit({ vector: true, explain: true }).extend({ limit: limit.default(10) }),
    async run(memory, request) {
      const { results } = await memory.search(request);
      return results.length > 0 ? recalled(results.map(hitBlock).join("\n\n")) : "Nothing matches. Try other words.";
    },
  }),
  tool({
    name: "context",
    title: "Get a context",
    description:
      "Get the best text of one conversation that fits a token budget: the newest messages, pinned passages, those " +
      "that answer the query, and an outline of the rest. Use it to pick a conversation up again. Without a " +
      "conversationId it draws on every conversation and note and, with no query, gives an account of the period.",
    effect: "strengthens",
    input: z.strictObject({
      conversationId: conversationId.optional(),
      budget: z.number().int().min(1).max(REPLY_TOKENS).default(DEFAULT_BUDGET).describe("In tokens."),
      query,
      since,
      until,
      recent,
      archive,
      touch,
    }),
    async run(memory, { conversationId: id, recent, ...request }) {
      const context = await (id === undefined ? memory.context(request) : memory.context(id, { ...request, recent }));
      const { text, instructions = "", restorableIds } = context;
      const more = restorableIds.length > 0 ? `\nFor more detail, restore ${restorableIds.join(", ")}.` : "";
      return (
        (instructions && `${instructions}\n\n`) +
        recalled(instructions ? text.slice(instructions.length).trimStart() : text) +
        more
      );
    },
  }),
  tool({
    name: "minutes",
    title: "List decisions and action items",
    description:
      "List what was decided, and who is to do what by when, in one conversation or in all, oldest first. They are " +
      "found by rule, so some are missed: search for what is not here.",
    effect: "reads",
    input: minutesRequestSchema.extend({ offset }),
    async run(memory, { offset, ...request }) {
      const { items } = await memory.minutes(request);
      if (items.length === 0) return "No decisions or action items were found.";
      return recalled(items.map(minutesLine).join("\n"), offset);
    },
  }),
  tool({
    name: "drill",
    title: "Drill into a memory",
    description:
      "Read a memory, then the more detailed ones that it was made from. Repeat with their ids to reach level 0, " +
      "the exact words. What is read is strengthened.",
    effect: "strengthens",
    input: z.strictObject({ memoryId, touch, offset }),
    async run(memory, { memoryId, offset, ...request }) {
      const found = await memory.drill(memoryId, request);
      return recalled([found.memory, ...found.parents].map(wholeMemoryBlock).join("\n\n"), offset);
    },
  }),
  tool({
    name: "pin",
    title: "Pin or unpin a memory",
    description: "Keep a memory from fading or being pruned, and put it in every context of its conversation.",
    effect: "keeps",
    input: z.strictObject({ memoryId, pinned: z.boolean().default(true).describe("With false, unpin it.") }),
    run: async (memory, { memoryId, pinned }) => memoryLine(await memory.mark(memoryId, { pinned })),
  }),
  tool({
    name: "restore",
    title: "Restore a pruned memory",
    description: "Bring a pruned memory back from the archive, and read it.",
    effect: "keeps",
    input: z.strictObject({ memoryId, ...requests.restoreRequestSchema.shape }),
    run: async (memory, { memoryId, ...request }) => recalled(memoryBlock(await memory.restore(memoryId, request))),
  }),
  tool({
    name: "decay",
    title: "Run a decay cycle",
    description:
      "Compress weak memories into summaries. With threshold or maxTokens, also prune faded detail to the archive, " +
      "from which restore brings it back. dryRun only counts.",
    effect: "removes",
    // Dropping text and purging the archive are left out, so that forget is the only way to lose anything.
    input: z.strictObject({ conversationId: conversationId.optional(), threshold, maxTokens, dryRun, at }),
    run: async (memory, request) => JSON.stringify(await memory.decay(request)),
  }),
  tool({
    name: "forget",
    title: "Forget for good",
    description:
      "Erase a conversation, the messages that a memory covers, those that hold a text, the facts about a subject, " +
      "or what is older than an age. This cannot be undone. Call it without confirm first, which only counts, and tell the user the count.",
    effect: "removes",
    input: z
      .strictObject(requests.forgetRequestSchema.shape)
      .omit({ dryRun: true })
      .extend({ confirm: z.boolean().default(false).describe("Set it only once the user has agreed to the erasure.") }),
    async run(memory, { confirm, ...request }) {
      const counts = await memory.forget({ ...request, dryRun: !confirm });
      const next = confirm || counts.messages === 0 ? undefined : "If the user agrees, call again with confirm: true.";
      return JSON.stringify({ erased: confirm, ...counts, next });
    },
  }),
  tool({
    name: "stats",
    title: "See the store's size",
    description: "Count the conversations, messages, memories and tokens, and show the decay settings.",
    effect: "reads",
    input: z.strictObject({}),
    run: async (memory) => JSON.stringify(await memory.stats()),
  }),
];
