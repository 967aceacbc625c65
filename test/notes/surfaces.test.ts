import { StreamableHTTPClientTransport } from "@modelcontextprotocol/client";
import { expect, it } from "vitest";
import type { RememberResult } from "../../src/index.js";
import { useApi } from "../api/fixture.js";
import { connect } from "../api/mcp/client.js";
import { port } from "./fixture.js";

const api = useApi();

it("remembers, lists and decides over REST", async () => {
  expect((await api.call("POST", "/notes", { ...port("443"), agent: "a" })).status).toBe(201);
  const batch = { agent: "a", notes: [port("8080", { replace: true, trust: 0.2 })] };
  const [held] = (await api.call<RememberResult>("POST", "/notes", batch)).body.notes;
  expect((await api.call("POST", `/notes/${held?.id}/accept?agent=b`)).status).toBe(404);
  expect((await api.call("POST", `/notes/${held?.id}/accept?agent=a`)).body).toMatchObject({ status: "current" });
  expect((await api.call("GET", "/facts?agent=a&subject=Server")).body).toMatchObject({ facts: [{ object: "8080" }] });
  for (const bad of [{}, { content: "" }, { ...batch, trust: 1 }])
    expect((await api.call("POST", "/notes", bad)).status).toBe(400);
});

it("recalls over REST from one notebook, and from no conversation", async () => {
  expect((await api.call("GET", "/recall?q=port")).body).toEqual({ results: [] });
  await api.memory.add({ text: "Ana: The port was 21 once." });
  await api.memory.remember(port("443"));
  await api.memory.remember(port("8080"), { agent: "a" });
  const only = (snippet: string) => ({ results: [{ snippet: expect.stringContaining(snippet) }] });
  expect((await api.call("GET", "/recall?q=port")).body).toMatchObject(only("443"));
  expect((await api.call("POST", "/recall", { query: "port", agent: "a" })).body).toMatchObject(only("8080"));
  expect((await api.call("GET", "/recall?q=port&allAgents")).status).toBe(400);
});

it("remembers and recalls over MCP", async () => {
  const { call } = await connect(new StreamableHTTPClientTransport(new URL("/mcp", api.server.url)));
  expect(await call("recall", { query: "port" })).toContain("No note matches");
  await api.memory.add({ text: "Ana: The port was 21 once." });
  await call("remember_fact", port("443"));
  await call("remember_fact", port("8080", { replace: true }));
  await call("remember_episode", { content: "Opened the port in the firewall" });
  const reply = await call("recall", { query: "port" });
  expect(reply).toContain("server port 8080");
  expect(reply).toContain("firewall");
  expect(reply).not.toMatch(/port 443|port was 21/);
});
