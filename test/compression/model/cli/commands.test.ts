import { readFile } from "node:fs/promises";
import { expect, test } from "vitest";
import { BAKERY, Sandbox } from "../../../cli/sandbox.js";
import { claudeFails, PROSE, startMock } from "../mock.js";

test("add outlasts a bad key, and a daemon then writes the summaries", async () => {
  const { url } = await startMock(claudeFails(401, "authentication_error"));
  const sandbox = new Sandbox();
  sandbox.write("model.json", { summarizerUrl: url, summarizerKey: "sk-test", summarizerConcurrency: 1 });
  sandbox.write("bakery.json", await readFile(BAKERY, "utf8"));
  const flags = "--config model.json --summarizer claude";

  const adding = sandbox.start(`add bakery.json --id bakery ${flags}`);
  await adding.waitFor(/Read it/);
  expect(adding.output.match(/Check the key/g)).toHaveLength(1);

  const daemon = sandbox.start(`daemon ${flags}`);
  await expect.poll(() => sandbox.json(`stats ${flags}`).pendingSummaries, { timeout: 60_000, interval: 500 }).toBe(0);
  expect(await daemon.stop("SIGTERM")).toBe(0);
  expect(sandbox.run("view bakery").stdout).toContain(PROSE);
  expect(sandbox.run("stats").stdout).toMatch(/Model +[\d,]+ tokens spent/);
});
