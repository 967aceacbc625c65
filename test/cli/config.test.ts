import { existsSync, mkdirSync, readdirSync } from "node:fs";
import { expect, test } from "vitest";
import type { Stats } from "../../src/index.js";
import { Sandbox } from "./sandbox.js";

test("flags beat the environment, which beats the config file", () => {
  const box = new Sandbox();
  const databases = (): string[] => readdirSync(box.folder).filter((name) => name.endsWith(".db"));
  box.write("config.json", { db: "c.db" });
  box.run("stats --config config.json --db a.db", { env: { FADING_MEMORIES_DB: "b.db" } });
  expect(databases()).toEqual(["a.db"]);
  box.run("stats --config config.json", { env: { FADING_MEMORIES_DB: "b.db" } });
  expect(databases()).toEqual(["a.db", "b.db"]);
  box.run("stats", { env: { FADING_MEMORIES_DB: undefined, FADING_MEMORIES_CONFIG: "config.json" } });
  expect(databases()).toEqual(["a.db", "b.db", "c.db"]);
});

test("a variable sets one nested setting, and leaves its neighbours to the file", () => {
  const box = new Sandbox();
  box.write("config.json", { decay: { curve: "power", halfLifeDays: 3 } });
  const env = { FADING_MEMORIES_DECAY_HALF_LIFE_DAYS: "30" };
  expect(box.json<Stats>("stats --config config.json", { env }).decay).toMatchObject({
    curve: "power",
    halfLifeDays: 30,
  });
});

test.runIf(process.platform === "linux")("the default config is found, and its db is relative to it", () => {
  const box = new Sandbox();
  mkdirSync(box.path(".config/fading-memories"), { recursive: true });
  box.write(".config/fading-memories/config.json", { db: "beside.db" });
  box.run("stats", { env: { FADING_MEMORIES_DB: undefined }, spawn: true });
  expect(existsSync(box.path(".config/fading-memories/beside.db"))).toBe(true);
});

test("a bad setting fails, and says where it is", () => {
  const box = new Sandbox();
  const failure = (pattern: RegExp): object => ({ code: 1, stderr: expect.stringMatching(pattern) });
  box.write("typo.json", { topTokenz: 500 });
  box.write("broken.json", "{");
  expect(box.run("stats --config typo.json")).toMatchObject(failure(/typo\.json.*topTokenz/));
  expect(box.run("stats --config broken.json")).toMatchObject(failure(/broken\.json/));
  expect(box.run("stats --config absent.json")).toMatchObject(failure(/absent\.json.*no such file/));
  expect(box.run("stats", { env: { FADING_MEMORIES_TOP_TOKENS: "lots" } })).toMatchObject(failure(/_TOP_TOKENS/));
});

test("a URL of another database is refused, and becomes no folder", () => {
  const box = new Sandbox();
  const { code, stderr } = box.run("list --db sqlite://chat.db");
  expect({ code, stderr }).toEqual({ code: 1, stderr: expect.stringMatching(/sqlite:\/\/.*file's path/) });
  expect(existsSync(box.path("sqlite:"))).toBe(false);
});
