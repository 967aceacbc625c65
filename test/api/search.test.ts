import { beforeEach, expect, it } from "vitest";
import type { SearchResult } from "../../src/index.js";
import { searchSchema } from "../../src/models/results.js";
import { among } from "../recall/fixture.js";
import { nth, peek } from "../support/inspect.js";
import { useApi } from "./fixture.js";

const api = useApi();

beforeEach(async () => {
  const messages = [
    { speaker: "Ana", content: "The kiln is red.", time: "2024-03-01" },
    { speaker: "Ben", content: "The glaze is 50% off & in C:\\tmp\\.", time: "2024-06-01" },
  ];
  await api.memory.add({ id: "home", tags: ["clay"], messages });
  await api.memory.add({ id: "work", agent: "scout", messages: [{ speaker: "Cleo", content: "The kiln is blue." }] });
});

async function search(query: string): Promise<SearchResult["results"]> {
  const { status, body } = await api.call("GET", `/search?${query}`);
  expect(status, JSON.stringify(body)).toBe(200);
  return searchSchema.parse(body).results;
}

it.each([
  ["q=kiln", "Ana Cleo"],
  ["q=kiln&q=glaze", "Ana Ben Cleo"],
  ["q=kiln&conversation=work", "Cleo"],
  ["q=kiln&conversationId=home", "Ana"],
  ["q=kiln&tag=clay&level=0", "Ana"],
  ["q=kiln&agent=scout", "Cleo"],
  ["q=kiln+glaze&speaker=ben", "Ben"],
  ["q=kiln+glaze&since=2024-04-01&until=2024-07-01", "Ben"],
  ["q=red+kiln&limit=1", "Ana"],
  ["q=C%3A%5Ctmp%5C", "Ben"],
  ["q=%22", ""],
  ["q=%", ""],
  ["q=", ""],
])("GET /search?%s finds: %s", async (query, speakers) => {
  const found = (await search(query)).map(({ speaker }) => speaker);
  expect(found.sort().join(" ")).toBe(speakers);
});

it("GET and POST give what the library gives", async () => {
  const request = { query: ["kiln", "glaze"], conversationId: "home", explain: true, touch: false };
  const { results } = await api.memory.search(request);
  const rounded = results.map(({ snippet, score }) => ({ snippet, score: expect.closeTo(score), parts: {} }));
  expect(await search("q=kiln&q=glaze&conversation=home&explain&touch=false")).toMatchObject(rounded);
  expect(await api.call("POST", "/search", request)).toMatchObject({ status: 200, body: { results: rounded } });
});

it("a search counts as an access unless touch is false, and its words stay out of the log", async () => {
  const { memoryId } = nth(await search("q=glaze&touch=false"), 0);
  expect((await peek(api.memory, memoryId)).accessCount).toBe(0);
  await search("q=glaze");
  expect((await peek(api.memory, memoryId)).accessCount).toBe(1);
  expect(api.log.join()).not.toContain("glaze");
});

it("reinforce takes a passage that was no help", async () => {
  const { conversationId, memoryId, passage, score } = nth(await search("q=glaze&touch=false"), 0);
  const path = `/conversations/${conversationId}/memory/${memoryId}/reinforce`;
  expect((await api.call("POST", path, { helpful: false, passage })).status).toBe(200);
  expect(nth(await search("q=glaze&touch=false"), 0).score).toBeLessThan(score);
});

it.each([
  ["", 400, /^q: /],
  ["query=kiln", 400, /no parameter "query".* q\b/],
  ["q=kiln&tag=a&tag=b", 400, /twice/],
  ["q=kiln&since=soon", 400, /soon/],
  ["q=kiln&limit=0", 400, /limit/],
  ["q=kiln&conversation=home&conversationId=work", 400, /differ/],
  ["q=kiln&conversation=nope", 404, /nope/],
  ["q=kiln&".repeat(21), 413, /^q: /],
])("GET /search says what is wrong (%#)", async (query, status, message) => {
  const body = { error: { message: expect.stringMatching(message) } };
  expect(await api.call("GET", `/search?${query}`)).toMatchObject({ status, body });
});

it("OpenAPI describes both ways to search", async () => {
  const { body } = await api.call<{ paths: Record<string, object> }>("GET", "/openapi.json");
  const q = { name: "q", in: "query", required: true, schema: expect.objectContaining({ type: "array" }) };
  expect(body.paths["/search"]).toMatchObject({
    get: { parameters: expect.arrayContaining([expect.objectContaining(q)]) },
    post: {
      requestBody: { content: { "application/json": { schema: { $ref: expect.stringMatching(/SearchRequest/) } } } },
    },
  });
});

it("reaches the archive in search, context and export", async () => {
  await api.memory.add({ id: "long", messages: among(["oh and was that a gondola, do you think?"]) });
  await api.memory.decay({ conversationId: "long", maxTokens: 100 });
  expect(await search("q=gondola&weighStrength=true")).toMatchObject([{ archived: true, restorable: true }]);
  expect(await search("q=gondola&archive=false")).toEqual([]);
  const context = await api.call("POST", "/conversations/long/context", {
    budget: 200,
    query: "gondola",
    archive: true,
  });
  expect(context.body).toMatchObject({ text: expect.stringContaining("gondola") });
  const exported = await fetch(`${api.server.url}/conversations/long/export?archive=true`);
  expect(await exported.text()).toContain("gondola");
});
