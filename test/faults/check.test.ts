import { describe, expect, it, onTestFinished } from "vitest";
import { type FadingMemory, type Fault, type MemoryOptions, openMemory } from "../../src/index.js";
import { Thesaurus } from "../recall/embeddings/fixture.js";
import { chunksOf, nth } from "../support/inspect.js";
import { newDatabase, STORES, type StoreKind } from "../support/store.js";
import { Talk } from "../support/talk.js";
import { tamper } from "./sql.js";

/** A store with live, archived and forgotten text, and a note that links to some of it. */
async function openUsed(kind: StoreKind, options: MemoryOptions = {}): Promise<{ memory: FadingMemory; db: string }> {
  const db = await newDatabase(kind);
  const memory = await openMemory({ db, ...options });
  onTestFinished(() => memory.close());
  const talk = new Talk();
  await memory.add({ id: "chat", messages: talk.messages(80) });
  await memory.compress("chat");
  await memory.decay({ maxTokens: 1500 });
  await memory.append("chat", { messages: [...talk.messages(20), { content: "The puppy is called Quillon." }] });
  await memory.forget({ matching: "That makes 12 things" });
  const { notes } = await memory.remember("Bought a lead.");
  await memory.link(nth(notes, 0).id, nth(await chunksOf(memory, "chat"), -1).id);
  return { memory, db };
}

const LIVE_CHUNK = "(select min(key) from nodes where level = 0 and state = 'live')";
const DAMAGE: [name: string, sql: string, kind: Fault["kind"], message: RegExp][] = [
  ["a lost memory", `delete from nodes where key = ${LIVE_CHUNK}`, "tree", /not the child|does not cover/],
  ["a wrong child", `update nodes set child_id = 'nowhere' where key = ${LIVE_CHUNK}`, "tree", /child's parents/],
  ["a wrong sum", "update conversations set live_tokens = live_tokens + 1", "sums", /liveTokens is \d+, but/],
  ["a wrong count of messages", "update conversations set message_count = 7", "sums", /messageCount is 7/],
  ["lost text", `delete from bodies where node = ${LIVE_CHUNK}`, "text", /is missing/],
  ["a lost archive", "delete from archive", "text", /is missing/],
  ["emptied text", `update bodies set json = '{"pieces":{}}' where node = ${LIVE_CHUNK}`, "text", /has lost message/],
  ["an unreadable archive", "update archive set packed = substr(packed, 1, 9)", "database", /damaged/],
  ["lost links", "delete from links", "references", /references, but has 0/],
];

describe.each(STORES)("check on %s", (kind) => {
  it("finds nothing in a sound store, and changes nothing", async () => {
    const { memory } = await openUsed(kind);
    const before = await memory.export({ format: "json" });
    expect(await memory.check()).toMatchObject({ conversations: 2, faults: [] });
    expect(await memory.export({ format: "json" })).toBe(before);
  });

  it.each(DAMAGE)("finds %s", async (_, sql, kindOfFault, message) => {
    const { memory, db } = await openUsed(kind);
    await tamper(db, sql);
    const fault = { conversationId: "chat", kind: kindOfFault, message: expect.stringMatching(message) };
    expect((await memory.check()).faults).toContainEqual(fault);
  });

  it("finds an index that differs from the text, and rebuilds it", async () => {
    const { memory, db } = await openUsed(kind);
    await tamper(db, `update bodies set json = replace(json, 'puppy is', 'ferry is')`);
    await tamper(db, "update bodies set json = replace(json, 'to check', 'to book')");
    const messages = (await memory.check()).faults.map(({ message }) => message).join("\n");
    expect(messages).toMatch(/the index lacks words of passage/);
    expect(messages).toMatch(/the index has words that are not in passage/);
    expect((await memory.check({ rebuildIndex: true })).faults).toEqual([]);
    expect((await memory.search({ query: "puppy" })).results).toEqual([]);
  });

  it("brings back search and reference counts, and keeps the vectors", async () => {
    const { memory, db } = await openUsed(kind, {
      embedder: new Thesaurus(),
      modelsInBackground: false,
      onWarning() {},
    });
    await memory.embed();
    await tamper(db, "update nodes set reference_count = 9");
    await tamper(db, kind === "sqlite" ? "delete from keywords" : "update keywords set terms = ''");
    expect(new Set((await memory.check()).faults.map((fault) => fault.kind))).toEqual(new Set(["references", "index"]));
    expect((await memory.check({ rebuildIndex: true })).faults).toEqual([]);
    expect(JSON.stringify(nth((await memory.search({ query: "Quillon" })).results, 0))).toContain("Quillon");
    expect((await memory.stats()).pendingEmbeddings).toBe(0);
  });
});

it("rebuilds a SQLite index whose own structure is broken", async () => {
  const { memory: first, db } = await openUsed("sqlite");
  await first.close();
  await tamper(db, "update keywords_data set block = x'ffffffffffffffff' where id > 1");
  const memory = await openMemory({ db });
  onTestFinished(() => memory.close());
  expect((await memory.check()).faults).toContainEqual(expect.objectContaining({ conversationId: null }));
  expect((await memory.check({ rebuildIndex: true })).faults).toEqual([]);
  expect((await memory.search({ query: "Quillon" })).results).toHaveLength(1);
});
