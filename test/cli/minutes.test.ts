import { expect, test } from "vitest";
import { Sandbox } from "./sandbox.js";

test("minutes are listed under their conversation, and stored text stays text", () => {
  const box = new Sandbox();
  expect(box.run("minutes").stdout).toBe("No decisions or action items were found.\n");
  box.write("kiln.json", [
    { speaker: "Ana", content: "We decided to lease the \u001b[2J kiln.", time: "2025-03-04T10:00:00Z" },
    { speaker: "Ben", content: "I'll order the glaze by Friday.", time: "2025-03-04T10:01:00Z" },
  ]);
  box.run("add kiln.json --id kiln");
  const { stdout } = box.run("minutes kiln");
  expect(stdout).toMatch(
    /^kiln · 2025-03-04\n {2}\w+ {2}Decision: .*\n {2}\w+ {2}Action \(Ben\): Order the glaze by Friday/,
  );
  expect(stdout).not.toContain("\u001b");
  expect(JSON.parse(box.run("minutes --owner ben --until 2025-03-04 --json").stdout).items).toHaveLength(1);
  expect(box.run("minutes nowhere").code).toBe(1);
  expect(box.run("minutes --since soon").code).toBe(2);
});
