import { readdir, readFile } from "node:fs/promises";
import { join } from "node:path";
import { expect, onTestFinished, test, vi } from "vitest";
import { revised } from "../../src/models/body.js";
import { PostgresStore } from "../../src/storage/postgres/store.js";
import { SqliteStore } from "../../src/storage/sqlite/store.js";
import type { Store } from "../../src/storage/store.js";
import { expectSound } from "../support/inspect.js";
import { openTestStore, openWithChat, STORE } from "../support/store.js";
import { Talk } from "../support/talk.js";

const stores: Store = (STORE === "postgres" ? PostgresStore : SqliteStore).prototype;
const SECRET = { speaker: "Ana", content: "The code of the lighthouse safe is zebra91." };

/** Runs `before` ahead of the next call of a method, in whichever store that comes. */
function beforeNext(method: "commit" | "bodies", before: () => Promise<unknown>): void {
  const original = stores[method];
  const spy = vi.spyOn(stores, method).mockImplementationOnce(async function (this: Store, argument) {
    await before();
    return original.call(this, argument);
  });
  onTestFinished(() => spy.mockRestore());
}

/** Holds the next commit up, and with it every writer to that conversation. */
function holdNextCommit(): { reached: Promise<void>; release(): void } {
  let release = () => {};
  const released = new Promise<void>((resolve) => {
    release = resolve;
  });
  const reached = new Promise<void>((resolve) =>
    beforeNext("commit", () => {
      resolve();
      return released;
    }),
  );
  return { reached, release };
}

test("reads do not wait for a writer, and see none of its change", async () => {
  const { memory } = await openWithChat(40);
  const { reached, release } = holdNextCommit();
  const appending = memory.append("chat", { messages: [SECRET] });
  await reached;
  const query = "lighthouse safe plumber";
  const seen = [
    await memory.context("chat", { budget: 300, query, touch: false }),
    await memory.context("chat", { budget: 300 }),
    (await memory.search({ query, touch: false })).results.map(({ snippet }) => snippet),
    await memory.view("chat"),
    await memory.export(),
  ];
  release();
  await appending;
  expect(JSON.stringify(seen)).toContain("plumber");
  expect(JSON.stringify(seen)).not.toContain("zebra91");
});

const RECALLS = {
  context: (memory, touch) => memory.context("chat", { budget: 200, recent: 0, query: "lighthouse safe", touch }),
  search: (memory, touch) => memory.search({ query: "lighthouse safe", touch }),
};

test.each(Object.entries(RECALLS))("%s leaves out what is forgotten while it reads", async (_, recall) => {
  const { memory, openAgain } = await openWithChat([SECRET, ...new Talk().messages(40)]);
  const other = await openAgain();
  expect(JSON.stringify(await recall(memory, false))).toContain("zebra91");
  const { bodies } = stores;
  const spy = vi.spyOn(stores, "bodies").mockImplementationOnce(async function (this: Store, ids) {
    const read = await bodies.call(this, ids);
    await other.forget({ matching: "zebra91" });
    return read;
  });
  onTestFinished(() => spy.mockRestore());
  expect(JSON.stringify(await recall(memory, false))).not.toContain("zebra91");
});

test.each(Object.entries(RECALLS))(
  "%s leaves out what is forgotten while it waits to record use",
  async (_, recall) => {
    const { memory } = await openWithChat([SECRET, ...new Talk().messages(40)]);
    const { reached, release } = holdNextCommit();
    const forgetting = memory.forget({ matching: "zebra91" });
    await reached;
    const recalling = recall(memory, true);
    expect(JSON.stringify(await recall(memory, false))).toContain("zebra91");
    release();
    await forgetting;
    expect(JSON.stringify(await recalling)).not.toContain("zebra91");
  },
);

test("every change can be cloned, and stores the same as a clone", async () => {
  const { commit } = stores;
  const spy = vi.spyOn(stores, "commit").mockImplementation(function (this: Store, change) {
    return commit.call(this, structuredClone(change));
  });
  onTestFinished(() => spy.mockRestore());
  const { memory } = await openTestStore();
  await memory.add({ id: "chat", messages: [{ ...SECRET, vector: [1, 0] }, ...new Talk().messages(100)] });
  expect((await memory.search({ query: "zebra91" })).results).toHaveLength(1);
  await memory.decay({ maxTokens: 500 });
  await memory.forget({ matching: "plumber" });
  expect((await memory.check({ rebuildIndex: false })).faults).toEqual([]);
  await expectSound(memory, "chat");
});

test("a pruning that is planned twice is exported once", async () => {
  const { memory, folder, openAgain, messages } = await openWithChat(60);
  const other = await openAgain();
  const exportTo = join(folder, "out");
  beforeNext("commit", () => other.append("chat", { messages: [SECRET] }));
  await memory.decay({ maxTokens: 0, archive: false }, { exportTo });
  const files = await readdir(exportTo);
  expect(files).toHaveLength(1);
  const written = await readFile(join(exportTo, String(files[0])), "utf8");
  for (const { content } of [...messages, SECRET]) expect(written).toContain(content);
});

test("a change to a body carries over the fields that it does not name", () => {
  const uses = { 3: { weight: 1, at: 0 } };
  const body = revised({ lines: [], uses, attempt: { failures: 1 } }, { attempt: undefined, lines: [] });
  expect(body).toStrictEqual({ lines: [], uses });
});
