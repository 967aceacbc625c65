import { existsSync, readdirSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { COMMANDS } from "../../cli/commands/index.js";
import { Sandbox } from "./sandbox.js";

test.each([
  "frobnicate",
  "view",
  "view a --level two",
  "context a",
  "context a --budget 0",
  "context a --budget 100 --speaker Ann",
  "search",
  "search lease --since soon",
  "search lease --limit 0",
  "reinforce a --passage first",
  "decay --threshold 1.5",
  "decay --threshold=",
  "decay --at 90d",
  "decay --older-than 1y",
  "tree a --at soon",
  "mark a",
  "remember",
  "facts server --subject client",
  "forget",
  "forget a --matching b",
  "add a b --id one",
  "add a --format pdf",
  "export --format pdf",
  "serve --port 70000",
  "daemon --interval 0s",
  "list --db=",
])("`%s` is wrong usage, and creates no database", (line) => {
  const box = new Sandbox();
  expect(box.run(line)).toMatchObject({ code: 2, stdout: "", stderr: expect.stringContaining("--help") });
  expect(readdirSync(box.folder)).toEqual([]);
});

test("a failure exits with 1, names its cause and prints no stack", () => {
  const { code, stdout, stderr } = new Sandbox().run("view nowhere --json", { spawn: true });
  expect({ code, stdout }).toEqual({ code: 1, stdout: "" });
  expect(stderr).toMatch(/^error: .*nowhere.*\n$/);
});

test("global flags work before and after the command", () => {
  const box = new Sandbox();
  box.run("--db other.db add --id a", { input: "Ann: hello", spawn: true });
  expect(JSON.parse(box.run("list --db other.db --json").stdout).conversations).toHaveLength(1);
  expect(existsSync(box.path("store.db"))).toBe(false);
});

test("a value that looks like a global flag stays a value", () => {
  const added = new Sandbox().json("add --title --quiet", { input: "Ann: hello" });
  expect(added).toMatchObject({ conversations: [{ title: "--quiet" }] });
});

test("help lists every command, and a command's help has examples", () => {
  const box = new Sandbox();
  const help = box.run("--help");
  expect(help.code).toBe(0);
  for (const { usage } of Object.values(COMMANDS).flat()) expect(help.stdout).toContain(`  ${usage.split(" ")[0]} `);
  expect(box.run("decay --help").stdout).toContain("Examples:\n  fading-memories decay");
});

test("the manual names every command and flag", () => {
  const manual = readFileSync("docs/cli.md", "utf8");
  for (const spec of Object.values(COMMANDS).flat()) {
    expect(manual).toContain(`fading-memories ${spec.usage.split(" ")[0]}`);
    for (const option of spec.options?.() ?? []) expect(manual).toContain(option.long);
  }
});
