import { z } from "zod";
import { labelRequestSchema, topicsRequestSchema, topicsResultSchema } from "../../models/catalogue.js";
import { MemoryError } from "../../models/errors.js";
import { LIMITS } from "../../models/limits.js";
import { cursorSchema, nextCursorSchema, pageOf } from "../../models/paging.js";
import * as requests from "../../models/requests.js";
import * as results from "../../models/results.js";
import { type Endpoint, endpoint } from "../endpoint.js";

export const drillRequestSchema = requests.accessRequestSchema.extend({
  memoryId: requests.forgetRequestSchema.shape.memoryId.unwrap().describe("A memory's id, or a unique prefix of it."),
});

export const fitBodySchema = requests.fitRequestSchema.extend({
  messages: z
    .array(z.looseObject({ role: z.string() }))
    .describe("As OpenAI's API, Anthropic's or the AI SDK has them."),
});

const treeQuerySchema = requests.previewRequestSchema.extend({
  limit: z.number().int().min(1).max(LIMITS.pageSize).optional().describe("By default the whole tree."),
  cursor: cursorSchema,
});

export const treePageSchema = results.treeSchema.extend({ nextCursor: nextCursorSchema });

export const conversationRoutes: Endpoint[] = [
  endpoint({
    name: "add",
    method: "post",
    path: "/conversations",
    effect: "writes",
    summary: "Add a whole history. With a known id, only what is new is stored.",
    request: requests.addRequestSchema,
    result: results.addedSchema,
    status: 201,
    handle: (memory, request) => memory.add(request),
  }),
  endpoint({
    name: "list",
    method: "get",
    path: "/conversations",
    effect: "reads",
    summary: "List conversations, newest first.",
    request: requests.listRequestSchema,
    result: results.listSchema,
    handle: (memory, request) => memory.list(request),
  }),
  endpoint({
    name: "view",
    method: "get",
    path: "/conversations/{id}",
    effect: "reads",
    summary: "View the top: one page that covers the whole conversation.",
    request: requests.viewRequestSchema,
    result: results.viewSchema,
    handle: (memory, request, { conversationId }) => memory.view(conversationId, request),
  }),
  endpoint({
    name: "label",
    method: "patch",
    path: "/conversations/{id}",
    effect: "writes",
    summary: "Rename a conversation, or change its tags.",
    request: labelRequestSchema,
    result: results.listedSchema,
    handle: (memory, request, { conversationId }) => memory.label(conversationId, request),
  }),
  endpoint({
    name: "topics",
    method: "get",
    path: "/topics",
    effect: "reads",
    summary: "List the subjects that recur across conversations, each with its memories in time order.",
    request: topicsRequestSchema,
    result: topicsResultSchema,
    handle: (memory, request) => memory.topics(request),
  }),
  endpoint({
    name: "append",
    method: "post",
    path: "/conversations/{id}/messages",
    effect: "writes",
    summary: "Append messages, skipping only those with known ids.",
    request: requests.appendRequestSchema,
    result: results.addedSchema,
    headers: z.object({ "Idempotency-Key": requests.appendRequestSchema.shape.idempotencyKey }),
    handle: (memory, request, { conversationId }, { headers }) => {
      const idempotencyKey = headers.get("idempotency-key") ?? request.idempotencyKey;
      if (idempotencyKey !== (request.idempotencyKey ?? idempotencyKey)) {
        throw new MemoryError("invalid_input", "Idempotency-Key and idempotencyKey differ. Give one of them.");
      }
      return memory.append(conversationId, { ...request, idempotencyKey });
    },
  }),
  endpoint({
    name: "tree",
    method: "get",
    path: "/conversations/{id}/tree",
    effect: "reads",
    summary: "List every memory, pruned ones too.",
    request: treeQuerySchema,
    result: treePageSchema,
    async handle(memory, { limit, cursor, ...request }, { conversationId }) {
      const tree = await memory.tree(conversationId, request);
      const { page, nextCursor } = pageOf(tree.memories, { limit: limit ?? tree.memories.length, cursor });
      return { ...tree, memories: page, nextCursor };
    },
  }),
  endpoint({
    name: "drill",
    method: "post",
    path: "/conversations/{id}/drill",
    effect: "strengthens",
    summary: "Get a memory and the more detailed ones that it was made from.",
    request: drillRequestSchema,
    result: results.drillSchema,
    handle: (memory, { memoryId, ...request }, { conversationId }) =>
      memory.drill({ conversationId, memoryId }, request),
  }),
  endpoint({
    name: "compress",
    method: "post",
    path: "/conversations/{id}/compress",
    effect: "writes",
    summary: "Build the summaries up to the root now.",
    result: results.compressSchema,
    handle: (memory, _, { conversationId }) => memory.compress(conversationId),
  }),
  endpoint({
    name: "context",
    method: "post",
    path: "/conversations/{id}/context",
    effect: "strengthens",
    summary: "Get the best text that fits a token budget.",
    request: requests.contextRequestSchema,
    result: results.contextSchema,
    handle: (memory, request, { conversationId }) => memory.context(conversationId, request),
  }),
  endpoint({
    name: "fit",
    method: "post",
    path: "/conversations/{id}/fit",
    effect: "writes",
    summary: "Store what is new in a chat's whole history, and get the messages to send within a budget.",
    request: fitBodySchema,
    result: results.fitSchema,
    handle: (memory, { messages, ...request }, { conversationId }) => memory.fit(conversationId, messages, request),
  }),
];
