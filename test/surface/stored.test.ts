// Every version has to open what earlier ones stored. If this fails, write a migration: the files in stored/ stay.
import { copyFileSync, readdirSync, readFileSync } from "node:fs";
import { describe, expect, onTestFinished, test } from "vitest";
import { startServer } from "../../src/api/server.js";
import { type FadingMemory, openMemory } from "../../src/index.js";
import { messagesOf, restoreAll } from "../support/inspect.js";
import { newDatabase } from "../support/store.js";
import { MESSAGES, OPTIONS, PROSE, READ_AT, readAll } from "./sample.js";

const STORED = "test/surface/stored";
const KEPT = MESSAGES.filter(({ content }) => !content.includes("locker code"));

async function open(db: string): Promise<FadingMemory> {
  const memory = await openMemory({ ...OPTIONS, db, now: () => READ_AT });
  onTestFinished(() => memory.close());
  return memory;
}

/** Node's versions differ in the last digits of a power. */
function rounded(value: unknown): object {
  return JSON.parse(JSON.stringify(value), (_, part) =>
    typeof part === "number" && !Number.isInteger(part) ? Number(part.toPrecision(9)) : part,
  );
}

describe.each(readdirSync(STORED))("what version %s stored", (version) => {
  const path = (name: string): string => `${STORED}/${version}/${name}`;
  const { token, read } = JSON.parse(readFileSync(path("expected.json"), "utf8"));
  const backup = readFileSync(path("export.json"), "utf8");

  async function openCopy(): Promise<FadingMemory> {
    const db = await newDatabase("sqlite");
    copyFileSync(path("store.sqlite"), db);
    return open(db);
  }

  async function openImported(): Promise<FadingMemory> {
    const memory = await open(await newDatabase());
    expect(await memory.import({ path: path("export.json") })).toMatchObject({ failures: [], warnings: [] });
    return memory;
  }

  test("holds some of everything", () => {
    for (const part of ['"archived"', '"replacedAt"', '"isOutgoing"', '"supersededBy"', '"uses"', '"lines"', PROSE])
      expect(backup).toContain(part);
  });

  describe.each([
    ["database", openCopy],
    ["export", openImported],
  ])("in its %s", (_, openStored) => {
    test("is sound, and reads and exports as it did", async () => {
      const memory = await openStored();
      expect((await memory.check()).faults).toEqual([]);
      // Later versions may add fields.
      expect(rounded(await readAll(memory))).toMatchObject(rounded(read));
      const { conversations } = JSON.parse(await memory.export({ format: "json" }));
      expect(rounded(conversations)).toMatchObject(rounded(JSON.parse(backup).conversations));
    });

    test("has headings and gists after one cycle, and has lost nothing by it", async () => {
      const memory = await openStored();
      expect((await memory.view("boat")).from).not.toBeNull();
      await memory.decay();
      const { gist, speakers } = await memory.view("boat");
      expect([gist.length, speakers.length]).not.toContain(0);
      expect(await memory.export({ format: "json" })).toContain(PROSE);
      await restoreAll(memory, "boat");
      const summaries = (await memory.tree("boat")).memories.filter(({ level }) => level > 0);
      expect(summaries.map(({ heading }) => heading)).toEqual(summaries.map(() => expect.any(String)));
      expect(await messagesOf(memory, "boat")).toMatchObject(KEPT);
      expect((await memory.check()).faults).toEqual([]);
    });

    test("gives every message back from the archive, and finds it", async () => {
      const memory = await openStored();
      await restoreAll(memory, "boat");
      expect(await messagesOf(memory, "boat")).toMatchObject(KEPT);
      for (const query of ["rivets", "良い船"])
        expect((await memory.search({ query })).results[0]?.snippet).toContain(query);
    });

    test("knows its history again, forgotten messages too, and goes on from it", async () => {
      const memory = await openStored();
      const messages = [...MESSAGES, { id: "last", content: "We came fourth." }];
      expect(await memory.add({ id: "boat", messages })).toMatchObject({ added: 1, replaced: 0 });
      expect((await memory.forAgent("purser").context("costs", { budget: 100 })).text).toContain("25 euros");
      expect((await memory.check()).faults).toEqual([]);
    });
  });

  test("finds by meaning with the database's vectors and by word with its index", async () => {
    const memory = await openCopy();
    expect((await memory.stats()).pendingEmbeddings).toBe(0);
    expect((await memory.search({ query: "colour" })).results[0]?.snippet).toContain("paint");
    expect((await memory.search({ query: "insurance surveys" })).results[0]?.snippet).toContain("insurance");
  });

  test("lets in the bearer of the database's token, and nobody else", async () => {
    const memory = await openCopy();
    const { secret, ...listed } = token;
    expect(await memory.tokens()).toMatchObject({ tokens: [listed] });
    const server = await startServer(memory, { port: 0, log() {} });
    onTestFinished(() => server.close());
    expect((await fetch(`${server.url}/stats`)).status).toBe(401);
    expect((await fetch(`${server.url}/stats`, { headers: { authorization: `Bearer ${secret}` } })).status).toBe(200);
  });
});
