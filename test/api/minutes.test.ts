import { StreamableHTTPClientTransport } from "@modelcontextprotocol/client";
import { expect, test } from "vitest";
import { useApi } from "./fixture.js";
import { connect } from "./mcp/client.js";

const api = useApi();
const KILN = { id: "kiln", text: "Ana: We decided to lease the kiln.\nBen: I'll order the glaze by Friday." };

test("GET /minutes takes the library's fields", async () => {
  await api.memory.add(KILN);
  expect(await api.call("GET", "/minutes")).toEqual({ status: 200, body: await api.memory.minutes() });
  expect((await api.call("GET", "/minutes?conversationId=kiln&owner=ben&since=1d")).body).toMatchObject({
    items: [{ kind: "action", owner: "Ben", due: "Friday" }],
  });
  expect((await api.call("GET", "/minutes?conversationId=none")).status).toBe(404);
  expect((await api.call("GET", "/minutes?until=soon")).status).toBe(400);
});

test("the MCP tool gives a line for each item", async () => {
  const { call } = await connect(new StreamableHTTPClientTransport(new URL("/mcp", api.server.url)));
  expect(await call("minutes")).toBe("No decisions or action items were found.");
  await api.memory.add(KILN);
  expect(await call("minutes", { owner: "Ben" })).toMatch(
    /^memory \w+ \| conversation "kiln" \| Action \(Ben\): Order the glaze by Friday\.$/m,
  );
});
