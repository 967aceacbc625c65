import { StreamableHTTPClientTransport } from "@modelcontextprotocol/client";
import { beforeEach, expect, test } from "vitest";
import { useApi } from "./fixture.js";
import { connect } from "./mcp/client.js";

const api = useApi();

beforeEach(async () => {
  for (const id of ["2024", "2023"]) {
    const content = "We bought the pottery kiln.";
    await api.memory.add({ id, messages: [{ speaker: "Ana", content, time: `${id}-05-01T10:00:00Z` }] });
  }
});

test("REST labels, lists and gives topics", async () => {
  expect(await api.call("PATCH", "/conversations/2023?title=Glaze&addTags=a&addTags=b")).toMatchObject({
    status: 200,
    body: { title: "Glaze", tags: ["a", "b"] },
  });
  expect((await api.call("PATCH", "/conversations/2023")).status).toBe(400);
  expect((await api.call("GET", "/conversations?query=glaze&sort=date&until=2023-05-01")).body).toMatchObject({
    conversations: [{ id: "2023" }],
  });
  expect(await api.call("GET", "/topics")).toEqual({ status: 200, body: await api.memory.topics() });
});

test("MCP lists with dates and speakers, and follows a topic", async () => {
  const { call } = await connect(new StreamableHTTPClientTransport(new URL("/mcp", api.server.url)));
  const listed = await call("list", { query: "ana", since: "2024-01-01" });
  expect(listed).toContain("speakers: Ana | said 2024-05-01");
  expect(listed).not.toContain("2023");
  expect(await call("topics")).toContain("pottery kiln | conversations: 2 | 2023-05-01 to 2024-05-01");
  expect(await call("topics", { query: "kiln" })).toMatch(/conversation "2023".*\nmemory \w+ .*conversation "2024"/);
});
