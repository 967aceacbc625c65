import { once } from "node:events";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { expect, onTestFinished, test, vi } from "vitest";
import type { MemoryOptions } from "../../../src/index.js";
import { askOpenAi } from "../../../src/providers/openai.js";
import type { Reply } from "../../recall/embeddings/mock.js";
import { nth } from "../../support/inspect.js";
import { openWithChat } from "../../support/store.js";
import { claudeFails, claudeSays, openAiSays, PROSE, proseOf, startMock } from "./mock.js";

const KEY = "sk-test-secret";

/** A chat with one summary. */
async function openAgainst(summarizer: "claude" | "openai", replies: Reply[], own: MemoryOptions = {}) {
  const { url, received } = await startMock(...replies);
  const options = { summarizer, summarizerUrl: url, summarizerKey: KEY, modelsInBackground: false, ...own };
  const store = await openWithChat(4, options);
  await store.memory.compress("chat");
  return { ...store, received, root: async () => nth((await store.memory.view("chat")).memories, 0) };
}

test.each([
  ["claude", "claude-haiku-5-5", "/v1/messages", { authorization: `Bearer ${KEY}` }],
  ["openai", "gpt-6-luna", "/v1/chat/completions", { authorization: `Bearer ${KEY}` }],
] as const)("%s writes a summary, and its tokens are counted", async (provider, model, path, headers) => {
  const { memory, root, received } = await openAgainst(provider, []);
  expect(await memory.stats()).toMatchObject({ pendingSummaries: 1, modelTokens: 0 });
  expect(await memory.summarize()).toEqual({ model, summarized: 1, failures: [], pending: 0 });
  expect(received).toMatchObject([{ path, headers, body: { model } }]);
  expect(await root()).toMatchObject({ heading: expect.any(String), summarizer: model });
  expect(proseOf(await root())).toBe(PROSE);
  expect(await memory.stats()).toMatchObject({ pendingSummaries: 0, modelTokens: 110 });
});

test.each<[string, "claude" | "openai", Reply]>([
  ["an empty reply", "claude", claudeSays([])],
  ["thinking alone", "claude", claudeSays([{ type: "thinking", thinking: "They talk.", signature: "s" }])],
  ["a refusal", "claude", claudeSays("Ana and", "refusal")],
  ["a reply that was cut off", "claude", claudeSays("Ana and", "max_tokens")],
  ["a reply over its size", "claude", claudeSays(PROSE.repeat(20))],
  ["a rejected request", "claude", claudeFails(400, "invalid_request_error")],
  ["an error with status 200", "claude", claudeFails(200, "api_error")],
  ["an error text", "openai", openAiSays({ content: "Error: the model is not loaded" })],
  ["a flagged refusal", "openai", openAiSays({ content: null, refusal: "No." })],
  ["a refusal in words", "openai", openAiSays({ content: "I'm sorry, but I can't help with that." })],
  ["reasoning in tags", "openai", openAiSays({ content: "<think>They talk about" })],
  ["a reply at its length", "openai", openAiSays({ content: "Ana and" }, "length")],
])("%s is not stored, and is tried again later", async (_, provider, reply) => {
  const { memory, root, clock } = await openAgainst(provider, [reply]);
  const before = await root();
  expect(await memory.summarize()).toMatchObject({ summarized: 0, pending: 1, failures: [expect.any(String)] });
  expect(await root()).toEqual(before);
  clock.pass(1);
  await memory.summarize();
  expect(proseOf(await root())).toBe(PROSE);
});

test.each([
  ["claude", undefined, { max_tokens: expect.any(Number), output_config: { effort: "low" } }],
  ["claude", "claude-haiku-4-5", { max_tokens: expect.any(Number) }],
  ["openai", undefined, { max_completion_tokens: expect.any(Number), reasoning_effort: "low" }],
  ["openai", "gpt-6.1-sol", { max_completion_tokens: expect.any(Number) }],
  ["openai", "gpt-oss:20b", { max_tokens: expect.any(Number) }],
] as const)("%s with the model %s is sent only parameters that it takes", async (provider, summarizerModel, sent) => {
  const { memory, received } = await openAgainst(provider, [], { summarizerModel });
  await memory.summarize();
  const { model, system, messages, ...parameters } = nth(received, 0).body as Record<string, unknown>;
  expect(parameters).toEqual(sent);
});

const failing = (status: number, error: object): Reply => ({ status, body: { error } });

test.each<[string, "claude" | "openai", Reply]>([
  ["a failed payment", "claude", claudeFails(402, "billing_error")],
  ["an empty balance", "claude", failing(400, { message: "Your credit balance is too low." })],
  ["its own limit", "claude", failing(400, { message: "You have reached your specified workspace API usage limits." })],
  ["its tier's cap", "claude", failing(429, { details: { error_code: "enforced_spend_limit_reached" } })],
  ["no quota", "openai", failing(429, { type: "insufficient_quota", code: "credit_balance_exhausted" })],
])("an account with %s is asked once, and costs no summary a try", async (_, provider, reply) => {
  const { memory, received } = await openAgainst(provider, [reply]);
  await expect(memory.summarize()).rejects.toThrow(/credit and spending limits/);
  expect(received).toHaveLength(1);
  expect(await memory.summarize()).toMatchObject({ summarized: 1 });
});

test("takes a reply that a compatible server ends with eos", async () => {
  const { memory } = await openAgainst("openai", [openAiSays({ content: PROSE }, "eos")]);
  expect(await memory.summarize()).toMatchObject({ summarized: 1 });
});

test("shows how a reply that was cut off began", async () => {
  const { memory } = await openAgainst("openai", [openAiSays({ content: "Ana and Ana and" }, "length")]);
  expect((await memory.summarize()).failures).toEqual([expect.stringContaining('(length), which began "Ana and Ana')]);
});

test("does not ask a model that is too slow again at once", async () => {
  const asked = vi.fn();
  const server = createServer(asked);
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => server.close().closeAllConnections());
  const endpoint = { url: `http://127.0.0.1:${(server.address() as AddressInfo).port}/v1`, timeoutMs: 200 };
  const request = { system: "", prompt: "", maxTokens: 1, signal: new AbortController().signal };
  await expect(askOpenAi(endpoint, "small", request)).rejects.toThrow("did not answer in 0.2 s. Choose a faster model");
  expect(asked.mock.calls.length).toBeLessThan(2);
});

test("leaves out the reasoning before an answer", async () => {
  const { memory, root } = await openAgainst("openai", [openAiSays({ content: `<think>Hm.</think>\n${PROSE}` })]);
  await memory.summarize();
  expect(proseOf(await root())).toBe(PROSE);
});

test("waits as long as 429 and 529 ask", async () => {
  const wait = { "retry-after": "0.6" };
  const replies = [claudeFails(429, "rate_limit_error", wait), claudeFails(529, "overloaded_error", wait)];
  const { memory, received } = await openAgainst("claude", replies);
  expect(await memory.summarize()).toMatchObject({ summarized: 1, failures: [] });
  expect(nth(received, 2).at - nth(received, 0).at).toBeGreaterThanOrEqual(1190);
});

test("reports a bad key once, and asks no more", async () => {
  const onWarning = vi.fn();
  const replies = [claudeFails(401, "authentication_error")];
  const { memory, received, clock } = await openAgainst("claude", replies, { modelsInBackground: true, onWarning });
  await expect.poll(() => onWarning.mock.calls, { timeout: 20_000 }).toEqual([[expect.stringMatching(/401.*the key/)]]);
  clock.pass(1);
  expect((await memory.stats()).pendingSummaries).toBe(0);
  expect(received).toHaveLength(1);
});

test("a key in the environment is used only when a summarizer is named", async () => {
  const { url, received } = await startMock();
  onTestFinished(() => void vi.unstubAllEnvs());
  vi.stubEnv("ANTHROPIC_BASE_URL", url).stubEnv("ANTHROPIC_API_KEY", KEY);
  const { memory, openAgain } = await openWithChat(4);
  await memory.compress("chat");
  await expect(memory.summarize()).rejects.toThrow(/no model/);
  const elsewhere = await openAgain({ summarizer: "claude", summarizerUrl: url, modelsInBackground: false });
  await expect(elsewhere.summarize()).rejects.toThrow(/needs a key/);
  expect(received).toEqual([]);
  await (await openAgain({ summarizer: "claude" })).summarize();
  expect(received).toMatchObject([{ headers: { authorization: `Bearer ${KEY}` } }]);
});
