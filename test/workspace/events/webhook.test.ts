import { createHmac } from "node:crypto";
import { expect, it } from "vitest";
import { Webhook } from "../../../src/workspace/events/webhook.js";
import { startReceiver } from "./receiver.js";

const EVENT = { type: "added", conversationId: "a", agent: null, time: "2025-01-01T00:00:00.000Z" } as const;

async function post(count: number, replies: Parameters<typeof startReceiver>, limits = {}) {
  const { url, received } = await startReceiver(...replies);
  const warnings: string[] = [];
  const options = { url, secret: "s3cret", onWarning: (message: string) => warnings.push(message) };
  const webhook = new Webhook(options, { retryMs: [1, 1], closingMs: 60_000, ...limits });
  for (let messages = 1; messages <= count; messages++) webhook.send({ ...EVENT, messages });
  await webhook.close();
  return { received, warnings, events: received.map(({ body }) => JSON.parse(body)) };
}

it("signs each event, and sends it again under the same id before the next", async () => {
  const { received, events, warnings } = await post(2, [503, 429]);
  expect(events.map(({ messages }) => messages)).toEqual([1, 1, 1, 2]);
  expect(new Set(events.map(({ id }) => id)).size).toBe(2);
  expect(warnings).toEqual([]);
  for (const { headers, body } of received) {
    const hmac = createHmac("sha256", "s3cret").update(`${headers["fading-memories-timestamp"]}.${body}`);
    expect(headers["fading-memories-signature"]).toBe(`sha256=${hmac.digest("hex")}`);
  }
});

it("gives up on an event after its last try, and goes on", async () => {
  const { events, warnings } = await post(2, [500, 500, 500]);
  expect(events.map(({ messages }) => messages)).toEqual([1, 1, 1, 2]);
  expect(warnings).toEqual([expect.stringContaining("answered 500")]);
});

it.each([302, 307, 400])("neither follows nor retries after %i", async (status) => {
  const { received, warnings } = await post(1, [status]);
  expect(received.map(({ path }) => path)).toEqual(["/hook"]);
  expect(warnings).toEqual([expect.stringContaining(`answered ${status}`)]);
});

it("drops what a full queue has no room for, and says how much", async () => {
  const { events, warnings } = await post(5, [], { queued: 2 });
  expect(events).toHaveLength(2);
  expect(warnings).toEqual([expect.stringContaining("full"), expect.stringContaining(": 3.")]);
});

it("waits for a silent receiver only so long", async () => {
  const silent = await post(1, ["silence"], { replyMs: 20, retryMs: [] });
  expect(silent.warnings).toEqual([expect.stringContaining("did not answer")]);
  expect((await post(3, ["silence"], { closingMs: 20 })).warnings).toEqual([expect.stringContaining(": 3.")]);
});
