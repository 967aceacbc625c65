// What is promised to users. After a change that is meant, `npm run surface` writes the snapshots again.
import { StreamableHTTPClientTransport } from "@modelcontextprotocol/client";
import { expect, test } from "vitest";
import { useApi } from "../../api/fixture.js";
import { connect } from "../../api/mcp/client.js";
import { Sandbox } from "../../cli/sandbox.js";
import { describeExports } from "../public-types.js";

const api = useApi();
const snapshot = (text: string, name: string) => expect(`${text}\n`).toMatchFileSnapshot(`../snapshots/${name}`);
const json = (value: unknown): string => JSON.stringify(value, null, 2);

test.each(["index", "ai-sdk"])("the types of %s stay as they are", async (entry) => {
  await snapshot([...describeExports(`dist/src/${entry}.d.ts`).values()].join("\n\n"), `${entry}.types.txt`);
});

test("every type that the library's methods name can be imported, and none is internal", () => {
  const exported = describeExports("dist/src/index.d.ts");
  const named = new Set(exported.get("FadingMemory")?.match(/\b[A-Z]\w+/g));
  const builtIn = ["AsyncGenerator", "Promise"];
  const parameters = ["Shape", "Type"];
  expect([...named].filter((name) => !exported.has(name)).sort()).toEqual([...builtIn, ...parameters]);
});

test("the OpenAPI document stays as it is", async () => {
  const { body } = await api.call<{ info: object }>("GET", "/openapi.json");
  await snapshot(json({ ...body, info: { ...body.info, version: "any" } }), "openapi.json");
});

test("the MCP tools keep their names, inputs and hints", async () => {
  const { client } = await connect(new StreamableHTTPClientTransport(new URL("/mcp", api.server.url)));
  const { tools } = await client.listTools();
  const promised = tools.map(({ name, inputSchema, annotations }) => ({ name, inputSchema, annotations }));
  await snapshot(json(promised), "mcp.json");
});

test("the help of every command stays as it is", async () => {
  const sandbox = new Sandbox();
  const help = (...command: string[]): string => {
    const { code, stdout, stderr } = sandbox.run([...command, "--help"]);
    expect(code, stderr).toBe(0);
    return stdout;
  };
  const overview = help();
  const commands = [...overview.matchAll(/^ {2}(?!help |fading-memories )([a-z]+) /gm)].map(([, name = ""]) => name);
  expect(commands).toContain("decay");
  await snapshot([overview, ...commands.map((name) => help(name))].join("\n-----\n\n"), "help.txt");
});
