import { MemoryError } from "../../models/errors.js";
import { minutesRequestSchema, minutesResultSchema } from "../../models/minutes.js";
import { recallRequestSchema, searchRequestSchema } from "../../models/requests.js";
import { searchSchema } from "../../models/results.js";
import { type Endpoint, endpoint } from "../endpoint.js";

const { shape } = searchRequestSchema;
const [, queries] = shape.query.options;
const q = queries.min(1).describe("Plain text. Repeat it for several queries.");

/** The library's request as it is written in a URL. A vector is too long for one. */
const searchQuerySchema = searchRequestSchema.omit({ query: true, vector: true }).extend({
  q,
  conversation: shape.conversationId.describe("Short for conversationId."),
});

export const searchRoutes: Endpoint[] = [
  endpoint({
    name: "search",
    method: "get",
    path: "/search",
    effect: "strengthens",
    summary: "Find the passages that best match a query. This counts as an access to the best of them.",
    request: searchQuerySchema,
    result: searchSchema,
    handle: (memory, { q, conversation, conversationId = conversation, ...request }) => {
      if (conversation !== undefined && conversation !== conversationId) {
        throw new MemoryError("invalid_input", "conversation and conversationId differ. Give one of them.");
      }
      return memory.search({ query: q, conversationId, ...request });
    },
  }),
  endpoint({
    name: "searchByBody",
    method: "post",
    path: "/search",
    effect: "strengthens",
    summary: "Search with the request in the body, which has room for long queries and a vector.",
    request: searchRequestSchema,
    result: searchSchema,
    handle: (memory, request) => memory.search(request),
  }),
  endpoint({
    name: "recall",
    method: "get",
    path: "/recall",
    effect: "strengthens",
    summary: "Search a notebook alone. This counts as an access to the best results.",
    request: recallRequestSchema.omit({ query: true, vector: true }).extend({ q }),
    result: searchSchema,
    handle: (memory, { q, ...request }) => memory.recall({ query: q, ...request }),
  }),
  endpoint({
    name: "recallByBody",
    method: "post",
    path: "/recall",
    effect: "strengthens",
    summary: "Recall with the request in the body, which has room for long queries and a vector.",
    request: recallRequestSchema,
    result: searchSchema,
    handle: (memory, request) => memory.recall(request),
  }),
  endpoint({
    name: "minutes",
    method: "get",
    path: "/minutes",
    effect: "reads",
    summary: "List the decisions and action items of one conversation, or of all.",
    request: minutesRequestSchema,
    result: minutesResultSchema,
    handle: (memory, request) => memory.minutes(request),
  }),
];
