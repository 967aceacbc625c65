import { once } from "node:events";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { json } from "node:stream/consumers";
import { onTestFinished } from "vitest";
import { vectorOf } from "./fixture.js";

interface Received {
  path?: string;
  authorization?: string;
  model: string;
  input: string[];
}

export interface Reply {
  status?: number;
  headers?: Record<string, string>;
  body?: string | object;
}

/** An OpenAI-compatible server on loopback. After the given replies it answers properly, last text first. */
export async function startMock(...replies: (Reply | "silence" | "hang up")[]): Promise<{
  url: string;
  received: Received[];
}> {
  const received: Received[] = [];
  const server = createServer(async (request, response) => {
    const { model, input } = (await json(request)) as Received;
    received.push({ path: request.url, authorization: request.headers.authorization, model, input });
    const data = input.map((text, index) => ({ index, embedding: vectorOf(text) })).reverse();
    const reply: (typeof replies)[number] = replies.shift() ?? { body: { data } };
    if (reply === "silence") return;
    if (reply === "hang up") return void response.destroy();
    const { status = 200, headers, body = "" } = reply;
    response.writeHead(status, headers).end(typeof body === "string" ? body : JSON.stringify(body));
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => server.close().closeAllConnections());
  return { url: `http://127.0.0.1:${(server.address() as AddressInfo).port}/v1`, received };
}
