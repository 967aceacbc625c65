// Every route and MCP tool, called with each kind of token.
import { expect, it, onTestFinished } from "vitest";
import { ENDPOINTS } from "../../src/api/app.js";
import { TOOLS } from "../../src/api/mcp/tools.js";
import { startServer } from "../../src/api/server.js";
import type { TokenRequest } from "../../src/index.js";
import { openTestStore } from "../support/store.js";
import { Talk } from "../support/talk.js";

type Fields = Record<string, unknown>;
type Ids = Record<"memoryId" | "from" | "to", string>;

const messages = [{ role: "user", content: "The ferry leaves at nine." }];
const fact = { subject: "ferry", relation: "leaves at", object: "ten" };

/** The fields that make a call valid, for the routes and tools that need any. */
function fieldsFor(name: string, { memoryId, from, to, instructionId }: Ids): Fields {
  const table: Record<string, Fields> = {
    add: { id: "chat", messages },
    append: { messages },
    drill: { memoryId },
    context: { budget: 200, query: "ferry" },
    contextAcross: { budget: 200, query: "ferry" },
    dismiss: { id: instructionId },
    fit: { messages, budget: 200 },
    label: { title: "Ferry" },
    mark: { pinned: true },
    remember: fact,
    link: { from, to },
    unlink: { from, to },
    path: { from, to },
    digest: { name: "all", since: "2020-01-01" },
    search: { q: "ferry" },
    searchByBody: { query: "ferry" },
    recall: { q: "ferry" },
    recallByBody: { query: "ferry" },
    forget: { matching: "ferry" },
    "mcp add": { id: "chat", messages },
    "mcp append": { conversationId: "chat", messages },
    "mcp remember_fact": fact,
    "mcp remember_episode": { content: "We took the ferry." },
    "mcp recall": { query: "ferry" },
    "mcp view": { conversationId: "chat" },
    "mcp search": { query: "ferry" },
    "mcp context": { conversationId: "chat", query: "ferry" },
    "mcp drill": { memoryId },
    "mcp pin": { memoryId },
    "mcp restore": { memoryId },
    "mcp forget": { matching: "ferry", confirm: true },
  };
  return table[name] ?? {};
}

interface Call {
  name: string;
  writes: boolean;
  build(ids: Ids): { method: string; path: string; query?: Fields; body?: Fields };
}

const ROUTES = ENDPOINTS.filter(({ name }) => name !== "health").map(
  ({ name, method, path, effect, upload }): Call => ({
    name,
    writes: effect === "writes",
    build: (ids) => ({
      method: method.toUpperCase(),
      path: path.replace("{id}", "chat").replace("{mid}", ids.memoryId),
      [method === "get" || method === "delete" ? "query" : "body"]: upload ? { messages } : fieldsFor(name, ids),
    }),
  }),
);

const MCP = TOOLS.map(
  ({ name, effect }): Call => ({
    name: `mcp ${name}`,
    writes: effect !== "reads" && effect !== "strengthens",
    build: (ids) => ({
      method: "POST",
      path: "/mcp",
      body: { jsonrpc: "2.0", id: 1, method: "tools/call", params: { name, arguments: fieldsFor(`mcp ${name}`, ids) } },
    }),
  }),
);

const METRICS: Call = { name: "metrics", writes: false, build: () => ({ method: "GET", path: "/metrics" }) };
const CALLS = [...ROUTES, ...MCP, METRICS];

/** A server over a store in which all is bob's. */
async function setUp(rights: TokenRequest) {
  const { memory, clock } = await openTestStore();
  const bob = memory.forAgent("bob");
  await bob.add({ id: "chat", title: "zebra", messages: new Talk().messages(30) });
  await bob.append("chat", { messages: [{ role: "user", content: "The zebra took the ferry. Call me Zebra." }] });
  const { notes } = await bob.remember([
    { content: "A zebra boards the ferry." },
    { content: "The zebra is seasick." },
  ]);
  const [from = "", to = ""] = notes.map(({ id }) => id);
  const instructionId = (await bob.profile()).instructions[0]?.id ?? "";
  const ids = { from, to, instructionId, memoryId: (await bob.tree("chat")).memories[0]?.id ?? "" };
  clock.pass(30);
  const { secret } = await memory.createToken(rights);
  const server = await startServer(memory, { port: 0 });
  onTestFinished(server.close);

  async function send(call: Call, { token = secret, agent = "" } = {}) {
    const { method, path, query, body } = call.build(ids);
    const search = new URLSearchParams({ ...query, ...(agent && { agent }) } as Record<string, string>);
    const headers = {
      accept: "application/json, text/event-stream",
      "content-type": "application/json",
      ...(token && { authorization: `Bearer ${token}` }),
    };
    const reply = await fetch(`${server.url}${path}?${search}`, { method, headers, body: JSON.stringify(body) });
    return { status: reply.status, challenge: reply.headers.get("www-authenticate"), text: await reply.text() };
  }
  return { memory, send, snapshot: () => bob.export({ format: "json" }) };
}

it("answers 401 to every call without a known token", async () => {
  const { send } = await setUp({});
  for (const call of CALLS) {
    for (const token of ["", "fm_unknown"]) {
      expect(await send(call, { token }), call.name).toMatchObject({
        status: 401,
        challenge: expect.stringMatching(/^Bearer /),
      });
    }
  }
});

it.each([{}, { agent: "bob" }])("lets a read-only token %j read everything and change nothing", async (rights) => {
  const { send, snapshot } = await setUp({ ...rights, readOnly: true });
  const before = await snapshot();
  for (const call of [...ROUTES, ...MCP]) {
    const { status, text } = await send(call);
    expect(status, `${call.name}: ${text}`).toBe(call.writes ? 403 : 200);
    expect(text, call.name).not.toContain('"isError":true');
    expect(await snapshot(), call.name).toBe(before);
  }
});

it("shows a bound token nothing of another agent, and lets it change nothing of theirs", async () => {
  const { memory, send, snapshot } = await setUp({ agent: "ann" });
  const before = await snapshot();
  // Reads go first, while "chat" can only mean bob's.
  for (const call of CALLS.toSorted((a, b) => Number(a.writes) - Number(b.writes))) {
    const { status, text } = await send(call);
    expect(status === 403, `${call.name}: ${text}`).toBe(["metrics", "check"].includes(call.name));
    expect(status, call.name).toBeLessThan(500);
    expect(text, call.name).not.toContain("zebra");
    expect(await snapshot(), call.name).toBe(before);
  }
  const { conversations } = await memory.list();
  expect(new Set(conversations.map(({ agent }) => agent))).toEqual(new Set(["ann", "bob"]));
});

it("refuses a bound token that names another agent, alike whether or not that one exists", async () => {
  const { send } = await setUp({ agent: "ann" });
  const params = { name: "search", arguments: { query: "ferry", agent: "bob" } };
  const body = { jsonrpc: "2.0", id: 1, method: "tools/call", params };
  const inArguments = await send({ ...METRICS, build: () => ({ method: "POST", path: "/mcp", body }) });
  expect(inArguments.status).toBe(403);
  for (const call of CALLS) {
    const real = await send(call, { agent: "bob" });
    expect(real.status, `${call.name}: ${real.text}`).toBe(403);
    expect(await send(call, { agent: "nobody" })).toEqual(real);
  }
});

it("can turn touch off in every call that strengthens", () => {
  const schemas = [
    ...ENDPOINTS.map(({ name, effect, request }) => ({ name, effect, shape: request?.shape ?? {} })),
    ...TOOLS.map(({ name, effect, input }) => ({ name, effect, shape: input.shape })),
  ];
  for (const { name, effect, shape } of schemas.filter(({ effect }) => effect !== "writes")) {
    expect("touch" in shape, name).toBe(effect === "strengthens");
  }
});
