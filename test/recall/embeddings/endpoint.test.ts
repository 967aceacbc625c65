import { syncBuiltinESMExports } from "node:module";
import timers from "node:timers/promises";
import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { ProviderError } from "../../../src/index.js";
import { embedRemotely, openAiEndpoint } from "../../../src/providers/openai.js";
import { Talk } from "../../support/talk.js";
import { best, CAR, DOG, eventually, MESSAGES, openChat, vectorOf } from "./fixture.js";
import { type Reply, startMock } from "./mock.js";

// Waits are recorded, not sat out.
const waits = (): unknown[] => vi.mocked(timers.setTimeout).mock.calls.map(([ms]) => ms);
beforeEach(() => {
  vi.spyOn(timers, "setTimeout").mockResolvedValue(undefined);
  syncBuiltinESMExports();
});
afterEach(() => {
  vi.restoreAllMocks();
  syncBuiltinESMExports();
  vi.unstubAllEnvs();
});

const TEXTS = [DOG, CAR];
const VECTORS = TEXTS.map(vectorOf);
const busy = (retryAfter: string): Reply => ({ status: 429, headers: { "retry-after": retryAfter } });
const settings = (url: string) => ({ embeddings: "openai", embeddingUrl: url, modelsInBackground: false }) as const;

test("sends the model and the key, and puts the vectors in the order of the texts", async () => {
  const { url, received } = await startMock();
  expect(await embedRemotely({ url: `${url}/`, key: "sesame" }, "small", TEXTS)).toEqual(VECTORS);
  expect(received).toEqual([{ path: "/v1/embeddings", authorization: "Bearer sesame", model: "small", input: TEXTS }]);
});

test("sends each passage once, in batches, and then finds by meaning", async () => {
  const { url, received } = await startMock();
  const { memory } = await openChat(settings(url), [...MESSAGES, ...new Talk().messages(200)]);
  const { embedded } = await memory.embed();
  expect(received.map(({ input }) => input.length)).toEqual([128, embedded - 128]);
  expect(new Set(received.flatMap(({ input }) => input)).size).toBe(embedded);
  expect(await best(memory, "canine")).toBe(DOG);
});

test("gives a model the prefixes that it was trained with", async () => {
  const { url, received } = await startMock();
  const { memory } = await openChat({ ...settings(url), embeddingModel: "nomic-embed-text" }, [{ content: DOG }]);
  await memory.embed();
  await best(memory, "canine");
  expect(received.flatMap(({ input }) => input)).toEqual([`search_document: ${DOG}`, "search_query: canine"]);
});

test("waits as long as Retry-After asks, in seconds or until a date", async () => {
  const { url } = await startMock(busy("7"), busy("Wed, 01 Jan 2020 00:00:00 GMT"));
  expect(await embedRemotely({ url }, "small", TEXTS)).toEqual(VECTORS);
  expect(waits()).toEqual([7000, 0]);
});

test("does not wait for an hour", async () => {
  const { url } = await startMock(busy("3600"));
  await expect(embedRemotely({ url }, "small", TEXTS)).rejects.toThrow(/answered 429.*Try again later/);
  expect(waits()).toEqual([]);
});

test("tries again after a server's error, a conflict and a broken connection", async () => {
  const { url } = await startMock({ status: 503 }, { status: 409 }, "hang up");
  expect(await embedRemotely({ url }, "small", TEXTS)).toEqual(VECTORS);
});

test("gives up after four tries", async () => {
  const { url, received } = await startMock(...Array(4).fill({ status: 500, body: { error: "out of memory" } }));
  await expect(embedRemotely({ url }, "small", TEXTS)).rejects.toThrow("answered 500 (out of memory)");
  expect(received).toHaveLength(4);
});

test("gives up on a server that never answers", async () => {
  const { url } = await startMock(...Array(4).fill("silence"));
  await expect(embedRemotely({ url, timeoutMs: 20 }, "small", TEXTS)).rejects.toThrow("did not answer in 0.02 s");
});

test("reports a bad key at once, without showing it", async () => {
  const { url, received } = await startMock({ status: 401, body: { error: { message: "Wrong key: sesame" } } });
  await expect(embedRemotely({ url, key: "sesame" }, "small", TEXTS)).rejects.toThrow(
    `${url}/embeddings answered 401 (Wrong key: [key]). Check the key.`,
  );
  expect(received).toHaveLength(1);
});

test.each(["ses\name", "“sesame”"])("blames the key %j, which no header can hold, and not the server", async (key) => {
  const { url, received } = await startMock();
  await expect(embedRemotely({ url, key }, "small", TEXTS)).rejects.toThrow(/^The key holds/);
  expect(received).toEqual([]);
});

test("does not follow a redirect", async () => {
  const other = await startMock();
  const { url } = await startMock({ status: 307, headers: { location: `${other.url}/embeddings` } });
  await expect(embedRemotely({ url }, "small", TEXTS)).rejects.toThrow("answered 307");
  expect(other.received).toEqual([]);
});

const items = (...embeddings: unknown[]) => ({ data: embeddings.map((embedding, index) => ({ index, embedding })) });

test.each<[string, Reply["body"], string]>([
  ["a web page", "<html>", "it is not JSON"],
  ["no data", {}, "data"],
  ["too few vectors", items([1]), "one embedding for each of 3 texts"],
  ["one index thrice", { data: Array(3).fill({ index: 0, embedding: [1] }) }, "one embedding for each"],
  ["text for numbers", items("AAAA", "AAAA", "AAAA"), "embedding"],
  ["empty vectors", items([], [], []), "other than vectors"],
  ["vectors of two lengths", items([1], [1, 2], [1]), "different lengths"],
])("refuses a reply with %s, and stores nothing of it", async (_, body, reason) => {
  const { url } = await startMock({ body });
  const { memory } = await openChat(settings(url));
  const failure = memory.embed();
  await expect(failure).rejects.toThrow(reason);
  await expect(failure).rejects.toBeInstanceOf(ProviderError);
  expect(await memory.embed()).toMatchObject({ embedded: 3, pending: 0 });
});

test("closing does not wait for the server, and is no cause for a warning", async () => {
  const { url, received } = await startMock("silence");
  const { memory, warnings } = await openChat({ ...settings(url), modelsInBackground: true });
  await eventually(() => received.length, 1);
  await memory.close();
  expect(warnings).toEqual([]);
});

test("keeps OPENAI_API_KEY from any URL but OpenAI's own variable", async () => {
  const { url } = await startMock();
  vi.stubEnv("OPENAI_API_KEY", "sesame");
  vi.stubEnv("OPENAI_BASE_URL", url);
  expect(openAiEndpoint()).toEqual({ url, key: "sesame" });
  expect(openAiEndpoint(`${url}/other`).key).toBeUndefined();
});

test("asks for a key before it would call OpenAI", () => {
  vi.stubEnv("OPENAI_API_KEY", "");
  vi.stubEnv("OPENAI_BASE_URL", "");
  expect(() => openAiEndpoint()).toThrow("Set OPENAI_API_KEY");
});
