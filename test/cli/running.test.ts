import { expect, test, vi } from "vitest";
import { runCycles } from "../../cli/cycles.js";
import { Output } from "../../cli/terminal/output.js";
import { openMemory } from "../../src/index.js";
import { Sandbox } from "./sandbox.js";

test.each(["SIGTERM", "SIGINT"] as const)("the daemon logs each cycle, and stops cleanly on %s", async (signal) => {
  const daemon = new Sandbox().start("daemon --interval 50ms");
  await daemon.waitFor(/cycle: .*\n.*cycle: /);
  expect(await daemon.stop(signal)).toBe(0);
  expect(daemon.output).toMatch(/stopped\n$/);
});

test("the daemon prunes to its cap, and a long interval does not hold up its end", async () => {
  const box = new Sandbox();
  box.addBakery();
  const daemon = box.start("daemon --interval 1y --max-tokens 1000");
  await daemon.waitFor(/ [1-9]\d* pruned/);
  expect(await daemon.stop("SIGTERM")).toBe(0);
  expect(daemon.output.match(/cycle: /g)).toHaveLength(1);
});

test("the daemon goes on after a failed cycle", async () => {
  const memory = await openMemory({ db: ":memory:" });
  vi.spyOn(memory, "decay").mockRejectedValueOnce(new Error("the disk is full"));
  const stop = new AbortController();
  const out = new Output({});
  const warn = vi.spyOn(out, "warn").mockImplementation(() => {});
  const log = vi.spyOn(out, "log").mockImplementation(() => stop.abort());

  await runCycles(memory, { interval: 1 }, out, stop.signal);
  await memory.close();

  expect(warn).toHaveBeenCalledWith(expect.stringContaining("the disk is full"));
  expect(log).toHaveBeenCalledWith(expect.stringContaining("0 pruned"));
});

test("serve answers on loopback beside the CLI, runs cycles with --daemon, and stops cleanly", async () => {
  const box = new Sandbox();
  const server = box.start("serve --port 0 --daemon");
  const url = await server.waitFor(/http:\/\/127\.0\.0\.1:\d+/);
  await server.waitFor(/cycle: /);
  box.json("add --id a", { input: "Ann: hello" });
  expect(await (await fetch(`${url}/conversations/a`)).json()).toMatchObject({ id: "a", messageCount: 1 });

  const second = box.run(`serve --port ${new URL(url).port}`, { spawn: true });
  expect(second).toMatchObject({ code: 1, stderr: expect.stringContaining(new URL(url).port) });
  expect(await server.stop("SIGTERM")).toBe(0);
});
