import { z } from "zod";
import type { FadingMemory } from "../../library.js";
import { exportRequestSchema } from "../../models/requests.js";
import { decaySettingsSchema } from "../../models/settings.js";
import { type Endpoint, endpoint } from "../endpoint.js";

type Request = z.output<typeof exportRequestSchema>;

const TEXT_TYPES = ["text/markdown", "text/html"];

const HEADERS: Record<Request["format"], Record<string, string>> = {
  markdown: { "content-type": "text/markdown; charset=utf-8" },
  json: { "content-type": "application/json" },
  // As an attachment, stored text is never a page of the origin that holds the token.
  html: { "content-type": "text/html; charset=utf-8", "content-disposition": 'attachment; filename="memories.html"' },
};

const formatSchema = exportRequestSchema.omit({ conversationId: true });

export const backupSchema = z.object({
  format: z.literal("fading-memories"),
  version: z.number().int(),
  decay: decaySettingsSchema,
  conversations: z.array(z.looseObject({})).describe("Whole trees with their archives, for `add` to read back."),
});

export const exportRoutes: Endpoint[] = [
  endpoint({
    name: "exportConversation",
    method: "get",
    path: "/conversations/{id}/export",
    effect: "reads",
    summary: "Export a conversation as Markdown or HTML, or as a JSON backup.",
    request: formatSchema,
    result: backupSchema,
    texts: TEXT_TYPES,
    handle: (memory, request, { conversationId }) => streamExport(memory, { ...request, conversationId }),
  }),
  endpoint({
    name: "exportStore",
    method: "get",
    path: "/export",
    effect: "reads",
    summary: "Export every conversation as Markdown or HTML, or as a JSON backup.",
    request: formatSchema,
    result: backupSchema,
    texts: TEXT_TYPES,
    handle: streamExport,
  }),
];

async function streamExport(memory: FadingMemory, request: Request): Promise<Response> {
  const parts = memory.exportStream(request);
  // A wrong id fails at the first part, and that has to be known before the status goes out.
  const first = await parts.next();
  const body = new ReadableStream<Uint8Array>({
    start(controller): void {
      if (!first.done) controller.enqueue(Buffer.from(first.value));
    },
    async pull(controller): Promise<void> {
      const part = await parts.next();
      if (part.done) controller.close();
      else controller.enqueue(Buffer.from(part.value));
    },
    async cancel(): Promise<void> {
      await parts.return(undefined);
    },
  });
  return new Response(body, { headers: HEADERS[request.format] });
}
