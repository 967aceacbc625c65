import { StreamableHTTPClientTransport } from "@modelcontextprotocol/client";
import { expect, test } from "vitest";
import { useApi } from "./fixture.js";
import { connect } from "./mcp/client.js";

const api = useApi();
const DINNER = { id: "dinner", messages: [{ role: "user" as const, content: "Call me Sam. The oven is new." }] };

test("REST gives an agent's context and profile, and dismisses for that agent alone", async () => {
  await api.memory.add({ ...DINNER, agent: "ann" });
  const asked = { budget: 300, query: "oven" };
  expect((await api.call("POST", "/context?agent=ann", asked)).body.text).toContain("The oven is new.");
  expect((await api.call("POST", "/context", asked)).body.text).toBe("");
  const [{ id }] = (await api.call("GET", "/profile?agent=ann")).body.instructions;
  expect((await api.call("POST", "/profile/dismiss?agent=bob", { id })).status).toBe(404);
  expect((await api.call("POST", "/profile/dismiss?agent=ann", { id })).body.text).toBe("Call me Sam.");
});

test("MCP puts the user's instructions before the fence", async () => {
  const { call } = await connect(new StreamableHTTPClientTransport(new URL("/mcp", api.server.url)));
  await api.memory.add(DINNER);
  await api.memory.remember({ subject: "oven", relation: "is", object: "new" });
  for (const reply of [await call("context", { query: "oven" }), await call("profile")])
    expect(reply).toMatch(/^The user's standing requests.*\n- Call me Sam\.\n\nExcerpts[\s\S]*<history>[\s\S]*oven/);
});
