import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { StdioClientTransport } from "@modelcontextprotocol/client/stdio";
import { expect, onTestFinished, test } from "vitest";
import { TOOLS } from "../../../../src/api/mcp/tools.js";
import { BIN, Sandbox } from "../../../cli/sandbox.js";
import { connect, MODES } from "../client.js";

test.each(MODES)("an agent and the command line share a store (%s)", async (mode) => {
  const box = new Sandbox();
  const server = {
    command: process.execPath,
    args: [BIN, "mcp"],
    cwd: box.folder,
    env: box.env as Record<string, string>,
  };
  const { call } = await connect(new StdioClientTransport(server), mode);
  await call("add", { id: "kiln", text: "Ana: The kiln arrives on Tuesday." });
  expect(await call("search", { query: "kiln" })).toContain("Tuesday");
  expect(box.run("view kiln").stdout).toContain("Tuesday");
});

test.each(["the end of input", "SIGTERM"])("stdout carries only protocol, and %s ends it with 0", async (ending) => {
  const box = new Sandbox();
  const child = spawn(process.execPath, [BIN, "mcp", "--json"], { cwd: box.folder, env: box.env });
  onTestFinished(() => void child.kill("SIGKILL"));
  let stdout = "";
  child.stdout.on("data", (part) => {
    stdout += part;
  });
  const params = { protocolVersion: "2025-06-18", capabilities: {}, clientInfo: { name: "test", version: "1" } };
  child.stdin.write(
    `no json\n{"no":"request"}\n${JSON.stringify({ jsonrpc: "2.0", id: 1, method: "initialize", params })}\n`,
  );
  await expect.poll(() => stdout, { timeout: 60_000 }).toContain("serverInfo");
  if (ending === "SIGTERM") child.kill("SIGTERM");
  else child.stdin.end();
  expect(await once(child, "close")).toEqual([0, null]);
  for (const line of stdout.trimEnd().split("\n")) expect(JSON.parse(line)).toMatchObject({ jsonrpc: "2.0" });
});

test("the manual names every tool", () => {
  const manual = readFileSync("docs/mcp.md", "utf8");
  for (const { name } of TOOLS) expect(manual).toContain(`| \`${name}\``);
});
