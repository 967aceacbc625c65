import { expect, it } from "vitest";
import { Sandbox } from "./sandbox.js";

it("reviews without asking off a terminal, previews turns, and forgets a subject only with --yes", () => {
  const box = new Sandbox();
  box.run("remember --fact server port 443 --importance 0.75", { env: { FADING_MEMORIES_DECAY_CLOCK: "turns" } });
  expect(box.run("review").stdout).toContain("server port 443");
  expect(box.run("review --due").stdout).toBe("Nothing is due.\n");
  const [fact] = JSON.parse(box.run("review --json").stdout).memories;
  expect(fact.accessCount).toBe(0);
  expect(box.run(`explain ${fact.id} --at 4200turns`).stdout).toMatch(/0\.50 .*after 4,200 more turns/);
  expect(box.run("forget --subject server")).toMatchObject({ code: 2, stderr: expect.stringContaining("1 message") });
  expect(box.run("forget --subject server --yes").stdout).toContain("Forgot 1 message");
  expect(box.run("review").stdout).toContain("Nothing to review");
});
