import { expect, test } from "vitest";
import type { Profile } from "../../src/index.js";
import { Sandbox } from "./sandbox.js";

test("context needs no id, and an instruction can be seen and dismissed", () => {
  const box = new Sandbox();
  box.json("add --id dinner", { input: JSON.stringify([{ role: "user", content: "Call me Sam. The oven is new." }]) });
  expect(box.run("context --budget 300 --query oven").stdout).toMatch(/- Call me Sam\.\n\n## dinner .*\n.*oven/);
  expect(box.run("context --budget 300 --recent 10")).toMatchObject({
    code: 2,
    stderr: expect.stringContaining("Give its id"),
  });
  expect(box.run("profile").stdout).toMatch(/\w{12} .* Call me Sam\. +\(dinner\)/);
  const [{ id }] = box.json<Profile>("profile").instructions;
  expect(box.run(`dismiss ${id}`).stdout).toBe("Dismissed: Call me Sam.\n");
  expect(box.run("context --budget 300").stdout).toMatch(/^## dinner/);
});
