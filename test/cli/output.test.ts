import { expect, test } from "vitest";
import { Output } from "../../cli/terminal/output.js";
import { clip, visible, widthOf } from "../../cli/terminal/text.js";
import type { ContextResult, TreeResult } from "../../src/index.js";
import { Sandbox } from "./sandbox.js";

const CONTROLS = "red \u001b[31m bell \u0007 back \r csi \u009b flip \u202e end";
const WITH_CONTROLS = { input: JSON.stringify({ messages: [{ speaker: "Ann", content: CONTROLS }] }) };

function longChat(length: number): { input: string } {
  const line = (n: number): string =>
    `Ann: Order ${n} is for ${n % 97} loaves, and it goes to stall ${n * 7} on the quay.`;
  return { input: Array.from({ length }, (_, n) => line(n)).join("\n") };
}

test("stored control characters are shown as escapes, never sent", () => {
  const box = new Sandbox();
  const added = box.run(["add", "--id", "a", "--title", CONTROLS, "--tag", CONTROLS], WITH_CONTROLS);
  const id = box.json<TreeResult>("tree a").memories[0]?.id;
  const lines = ["list", "view a", "view a --json", "tree a", `drill ${id}`, ["view", CONTROLS], ["list", CONTROLS]];
  for (const { stdout, stderr } of [added, ...lines.map((line) => box.run(line))]) {
    expect(stdout + stderr).not.toMatch(/[^\P{Cc}\n]|\u202e/u);
  }
  expect(box.run("view a").stdout).toContain("red \\u001b[31m");
});

test("piped context and export are exact", () => {
  const box = new Sandbox();
  box.json("add --id a", WITH_CONTROLS);
  const { text } = box.json<ContextResult>("context a --budget 500");
  expect(text).toContain(CONTROLS);
  expect(box.run("context a --budget 500", { spawn: true }).stdout).toBe(text);
  expect(box.run("export a").stdout).toContain(CONTROLS);
});

test("escaping leaves JSON meaning the same", () => {
  expect(JSON.parse(visible(JSON.stringify(CONTROLS)))).toBe(CONTROLS);
});

test("wide characters are clipped by the columns that they take", () => {
  expect(widthOf(clip("パン屋を開く計画について話しましょう", 11))).toBe(11);
});

test("a hint can be pasted into a shell, whatever the path and the id", () => {
  const box = new Sandbox();
  const { stderr } = box.run(["add", "--db", "Ann's $HOME.db", "--id", "-odd id"], { input: "Ann: hello there" });
  const pasted = box.shell(stderr.replace(/^.*: fading-memories/, "fm"));
  expect(pasted).toMatchObject({ code: 0, stdout: expect.stringContaining("hello there") });
});

test("a hint never repeats a database's password", () => {
  const out = new Output({ db: "postgres://ann:secret@localhost/memories" });
  expect(out.commandLine("list")).toMatch(/fading-memories list --db URL$/);
});

test("--quiet leaves only results", () => {
  const box = new Sandbox();
  expect(box.run("add --id a --quiet", { input: "Ann: hello" })).toEqual({ code: 0, stdout: "a\n", stderr: "" });
  expect(box.run("decay --quiet")).toEqual({ code: 0, stdout: "", stderr: "" });
  expect(box.run("view a --quiet")).toMatchObject({ stdout: expect.stringContaining("hello"), stderr: "" });
});

test("a huge tree is folded to a page, and its hint opens a branch", () => {
  const box = new Sandbox();
  box.json("add --id a", longChat(6000));
  const { stdout, stderr } = box.run("tree a");
  expect(stdout.split("\n").length).toBeLessThan(70);
  expect(stdout).toMatch(/█.*\[\d+ more\]/);
  expect(box.shell(stderr.replace(/^.*: fading-memories/, "fm")).stdout).toContain("└─");
  const rows = box.run("tree a --all").stdout.trimEnd().split("\n").slice(1);
  expect(rows).toHaveLength(box.json<TreeResult>("tree a").memories.length);
});

test("a reader that leaves early is no error", () => {
  const box = new Sandbox();
  box.json("add --id a", longChat(6000));
  expect(box.shell('{ fm export a; echo "exit $?" >&2; } | head -1').stderr).toBe("exit 0\n");
});
