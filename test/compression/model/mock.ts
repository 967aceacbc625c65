import { once } from "node:events";
import { createServer, type IncomingHttpHeaders } from "node:http";
import type { AddressInfo } from "node:net";
import { json } from "node:stream/consumers";
import { onTestFinished } from "vitest";
import type { Memory } from "../../../src/index.js";
import type { Reply } from "../../recall/embeddings/mock.js";

export const PROSE = "Ana and Ben planned the works.";

interface Received {
  path?: string;
  headers: IncomingHttpHeaders;
  body: unknown;
  at: number;
}

export function claudeSays(content: string | object[], stop_reason = "end_turn"): Reply {
  const blocks = typeof content === "string" ? [{ type: "text", text: content }] : content;
  const usage = { input_tokens: 100, output_tokens: 10 };
  return { body: { id: "msg_1", type: "message", role: "assistant", content: blocks, stop_reason, usage } };
}

export function claudeFails(status: number, type: string, headers?: Record<string, string>): Reply {
  return { status, headers, body: { type: "error", error: { type, message: `A ${type}.` } } };
}

export function openAiSays(message: object, finish_reason = "stop"): Reply {
  const usage = { prompt_tokens: 100, completion_tokens: 10 };
  return { body: { choices: [{ index: 0, message: { role: "assistant", ...message }, finish_reason }], usage } };
}

/** A server on loopback that speaks both APIs. After the given replies it answers with PROSE. */
export async function startMock(...replies: Reply[]): Promise<{ url: string; received: Received[] }> {
  const received: Received[] = [];
  const server = createServer(async (request, response) => {
    received.push({ path: request.url, headers: request.headers, body: await json(request), at: Date.now() });
    const usual = request.url === "/v1/messages" ? claudeSays(PROSE) : openAiSays({ content: PROSE });
    const { status = 200, headers, body } = replies.shift() ?? usual;
    response.writeHead(status, { "content-type": "application/json", ...headers }).end(JSON.stringify(body));
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => server.close().closeAllConnections());
  return { url: `http://127.0.0.1:${(server.address() as AddressInfo).port}/v1`, received };
}

/** What a model wrote of a summary: all that follows its heading. */
export function proseOf({ content, heading }: Memory): string {
  return content.slice(heading ? heading.length + 1 : 0);
}
