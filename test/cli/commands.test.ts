import { readdirSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import type { DecayResult, ListResult, TreeResult } from "../../src/index.js";
import * as results from "../../src/models/results.js";
import { BAKERY, Sandbox } from "./sandbox.js";

const YEARS_ON = { env: { FADING_MEMORIES_NOW: `${new Date().getFullYear() + 10}-01-01` } };
const SECRET = "Ann: The door code is zebra91.\nBo: Thanks, see you on Friday.";

test("with --json, each command prints the REST shape alone", () => {
  const box = new Sandbox();
  const id = box.addBakery()[0]?.id;
  const shapes = {
    list: results.listSchema,
    "view bakery": results.viewSchema,
    "tree bakery --at 90d": results.treeSchema,
    [`get ${id}`]: results.memorySchema,
    [`drill ${id}`]: results.drillSchema,
    [`explain ${id}`]: results.explanationSchema,
    [`reinforce ${id}`]: results.memorySchema,
    "context bakery --budget 300": results.contextSchema,
    "search lease --explain": results.searchSchema,
    "compress bakery": results.compressSchema,
    decay: results.decaySchema,
    stats: results.statsSchema,
  };
  for (const [line, schema] of Object.entries(shapes)) {
    const { stdout, stderr } = box.run(`${line} --json`);
    expect(stderr, line).toBe("");
    schema.strict().parse(JSON.parse(stdout));
  }
});

test("add takes labels, and the same file again adds nothing", () => {
  const box = new Sandbox();
  const line = "add - --id a --title Plans --tag x --tag y --agent bot --strategy meeting";
  const labels = { id: "a", title: "Plans", tags: ["x", "y"], agent: "bot", strategy: "meeting" };
  expect(box.json(line, { input: SECRET })).toMatchObject({ conversations: [{ ...labels, added: 2 }] });
  expect(box.run(line, { input: SECRET }).stdout).toContain("nothing new");
});

test("one bad file fails the command, and the others are still added", () => {
  const box = new Sandbox();
  box.write("empty.txt", "");
  expect(box.run(["add", "empty.txt", BAKERY])).toMatchObject({
    code: 1,
    stderr: expect.stringContaining("empty.txt"),
  });
  expect(box.json<ListResult>("list").conversations).toHaveLength(1);
});

test("an id of the wrong kind is answered with a command that works", () => {
  const box = new Sandbox();
  const id = box.addBakery()[0]?.id;
  for (const [line, next] of [
    [`view ${id}`, `drill ${id}`],
    ["pin bakery", "tree bakery"],
  ] as const) {
    expect(box.run(line)).toMatchObject({ code: 1, stderr: expect.stringContaining(`: fading-memories ${next}\n`) });
    expect(box.run(next).code).toBe(0);
  }
  expect(box.run("view nowhere").stderr).toContain('no conversation "nowhere"');
  expect(box.run("tree bakery --under nowhere").stderr).toContain('no memory "nowhere"');
  expect(box.run("view bakery --db typo.db").stderr).toContain("typo.db shows no conversations");
});

test("get strengthens the memory, and not its parents", () => {
  const box = new Sandbox();
  const id = box.addBakery()[0]?.id;
  box.json(`get ${id}`);
  const accessed = box.json<TreeResult>("tree bakery").memories.filter(({ accessCount }) => accessCount > 0);
  expect(accessed.map((memory) => memory.id)).toEqual([id]);
});

test("a budget that nothing fits in is explained on stderr", () => {
  const box = new Sandbox();
  box.json("add --id a", { input: SECRET });
  const stderr = "Nothing fits in 1 token. Raise --budget.\n";
  expect(box.run("context a --budget 1")).toEqual({ code: 0, stdout: "", stderr });
});

test("pin, unpin and mark set what they name", () => {
  const box = new Sandbox();
  const id = box.addBakery()[0]?.id;
  expect(box.json(`pin ${id}`)).toMatchObject({ pinned: true });
  expect(box.json(`mark ${id} --importance 0 --tag a --tag b`)).toMatchObject({ importance: 0, tags: ["a", "b"] });
  expect(box.json(`mark ${id} --clear-tags`)).toMatchObject({ pinned: true, tags: [] });
  expect(box.json(`unpin ${id}`)).toMatchObject({ pinned: false });
});

test("decay does what its dry run reported, and restore --deep brings it all back", () => {
  const box = new Sandbox();
  box.addBakery();
  const preview = box.json<DecayResult>("decay --threshold 0.1 --dry-run", YEARS_ON);
  expect(preview.pruned).toBeGreaterThan(0);
  expect(box.json("decay --threshold 0.1 --export-to faded", YEARS_ON)).toEqual(preview);
  expect(readdirSync(box.path("faded"))).not.toEqual([]);
  const root = box.json<TreeResult>("tree bakery").memories[0];
  expect(box.json(`restore ${root?.id} --deep`, YEARS_ON)).toMatchObject({ restored: preview.pruned });
});

test("decay --no-archive leaves nothing to restore", () => {
  const box = new Sandbox();
  const chunk = box.addBakery().find((memory) => memory.level === 0);
  box.json("decay --threshold 0.1 --no-archive", YEARS_ON);
  expect(box.run(`restore ${chunk?.id}`).code).toBe(1);
});

test("off a terminal, forget shows the count and erases only with --yes", () => {
  const box = new Sandbox();
  box.json("add --id a", { input: SECRET });
  const refused = box.run("forget --matching zebra91", { input: "y\n" });
  expect(refused).toMatchObject({ code: 2, stderr: expect.stringMatching(/1 message.*--yes/) });
  expect(box.json("forget --matching zebra91 --dry-run --yes")).toMatchObject({ messages: 1 });
  expect(box.run("export a").stdout).toContain("zebra91");
  box.json("forget --matching zebra91 --conversation a --yes");
  expect(box.run("export a").stdout).not.toContain("zebra91");
  expect(box.run("export a").stdout).toContain("Friday");
});

test("forget takes the full id of a memory or a conversation, and no prefix", () => {
  const box = new Sandbox();
  const id = box.addBakery().find((memory) => memory.level === 0)?.id;
  expect(box.run(`forget ${id?.slice(0, -1)} --yes`).code).toBe(1);
  expect(box.json(`forget ${id} --yes`).messages).toBeGreaterThan(0);
  expect(box.json<ListResult>("list").conversations).toHaveLength(1);
  box.json("forget bakery --yes");
  expect(box.json<ListResult>("list").conversations).toEqual([]);
});

test("add reads back what export wrote", () => {
  const box = new Sandbox();
  box.addBakery();
  box.run("export --output backup.json");
  box.json("add backup.json --db copy.db");
  expect(box.json("view bakery --db copy.db").summary).toBe(box.json("view bakery").summary);
});

test("a failed export leaves the earlier file as it was, and nothing beside it", () => {
  const box = new Sandbox();
  box.write("out.md", "earlier");
  expect(box.run("export nowhere --output out.md").code).toBe(1);
  expect(readFileSync(box.path("out.md"), "utf8")).toBe("earlier");
  expect(readdirSync(box.folder).sort()).toEqual(["out.md", "store.db"]);
});

test("export refuses to write over the database", () => {
  const box = new Sandbox();
  box.json("add --id a", { input: SECRET });
  expect(box.run("export --output ./store.db").code).toBe(2);
  expect(box.json("stats")).toMatchObject({ conversations: 1 });
});

test("the demo runs the whole life of a conversation, and leaves nothing behind", () => {
  const box = new Sandbox();
  const { code, stdout, stderr } = box.run("demo", { spawn: true });
  expect(code, stderr).toBe(0);
  const commands = [...stdout.matchAll(/^\$ .*?fading-memories (\w+)/gm)].map(([, name]) => name);
  expect(commands).toEqual(expect.arrayContaining(["add", "view", "drill", "decay", "restore", "export"]));
  expect(stdout).toMatch(/--query "Who is responsible[^$]*clause 17/);
  expect(stdout).toMatch(/[1-9]\d* pruned[\s\S]*Restored [1-9]/);
  expect(readdirSync(box.folder)).toEqual([]);
});
