import { expect, test } from "vitest";
import { Sandbox } from "./sandbox.js";

function filled(): Sandbox {
  const box = new Sandbox();
  for (const [year, title] of Object.entries({ 2024: "Firing", 2023: "Shopping" }).reverse()) {
    const message = { speaker: "Ana", content: "We bought the pottery kiln.", time: `${year}-05-01T10:00:00Z` };
    box.write("chat.json", { messages: [message] });
    box.json(`add chat.json --id kiln-${year} --title ${title}`);
  }
  return box;
}

test("list goes by the conversations' own dates, and its next page keeps the filters", () => {
  const box = filled();
  expect(box.run("list").stdout).toMatch(/kiln-2024 +2024-05-01 .* Ana +Firing: .*\nkiln-2023/);
  expect(box.run("list --sort stored").stdout).toMatch(/kiln-2023.*\nkiln-2024/);
  expect(box.run("list --query SHOP --until 2023-12-31").stdout).toMatch(/about\nkiln-2023.*\n$/);
  const [, next = ""] = /fading-memories (list .*)/.exec(box.run("list --query ana --limit 1").stderr) ?? [];
  expect(next).toContain("--query ana");
  expect(box.run(next).stdout).toContain("kiln-2023");
});

test("a title or the start of an id names a conversation, except to erase or to add", () => {
  const box = filled();
  for (const command of [
    "view",
    "tree",
    "minutes",
    "export",
    "compress",
    "context --budget 99",
    "decay --conversation",
  ])
    expect(box.run(`${command} firing`).code, command).toBe(0);
  expect(box.json("search kiln --conversation shop")).toMatchObject({ results: [{ conversationId: "kiln-2023" }] });
  expect(box.run("view kiln")).toMatchObject({ code: 1, stderr: expect.stringMatching(/kiln-2024.*\n.*kiln-2023/) });
  expect(box.run("forget Firing --yes").code).toBe(1);
  expect(box.run("decay --conversation Firing --threshold 1 --no-archive").code).toBe(1);
  box.json("add chat.json --id Firing");
  expect(box.json("view Firing").id).toBe("Firing");
});

test("conversations are renamed, tagged and untagged", () => {
  const box = filled();
  expect(box.run("rename shopping A new kiln").stdout).toBe("kiln-2023  A new kiln\n");
  box.json("tag kiln-2023 clay money");
  expect(box.json("untag kiln-2023 money")).toMatchObject({ title: "A new kiln", tags: ["clay"] });
  expect(box.run(["tag", "kiln-2023", ""]).code).toBe(2);
});

test("topics lead to their memories, oldest first", () => {
  const box = filled();
  expect(box.run("topics").stdout).toMatch(/pottery kiln +2 +2023-05-01 to 2024-05-01/);
  expect(box.run("topics kiln").stdout).toMatch(/2023-05-01 .*Shopping\n +2024-05-01 .*Firing/);
  expect(box.run("topics zeppelin").stdout).toContain("No such subject");
});
