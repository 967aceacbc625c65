import fc from "fast-check";
import pg from "pg";
import { describe, expect, it, onTestFinished, vi } from "vitest";
import { shownLocation } from "../../src/storage/location.js";
import { failure } from "../../src/storage/postgres/errors.js";
import { openPostgres } from "../../src/storage/postgres/open.js";
import { openSqlite } from "../../src/storage/sqlite/open.js";
import type { Store } from "../../src/storage/store.js";
import {
  need,
  newMigratedDatabase,
  newPostgresDatabase,
  query,
  startCluster,
  withoutPgvector,
} from "../support/postgres.js";
import { describeStore } from "./contract.js";
import { body, change, conversation, idsOf, indexed, node, write } from "./records.js";

async function open(url: string): Promise<Store> {
  const store = await openPostgres(url);
  onTestFinished(() => store.close());
  return store;
}

/** Another session, in a transaction that holds the row of the node "n". */
async function holdNode(url: string): Promise<pg.Client> {
  const rival = new pg.Client(url).on("error", () => {});
  await rival.connect();
  onTestFinished(() => rival.end());
  await rival.query("begin; set deadlock_timeout = '1min'; select from nodes where id = 'n' for update");
  return rival;
}

async function someoneWaits(url: string): Promise<void> {
  const waiting = "select from pg_stat_activity where datname = current_database() and wait_event_type = 'Lock'";
  await vi.waitFor(async () => expect(await query(url, waiting)).toHaveLength(1), { timeout: 10_000 });
}

describe("the PostgreSQL store, without pgvector", () =>
  describeStore(async () => openPostgres(await withoutPgvector(await newMigratedDatabase()))));

describe("opening PostgreSQL", () => {
  it("migrates once when replicas start together, and refuses a newer schema", async () => {
    const url = await newPostgresDatabase();
    await Promise.all([1, 2, 3, 4].map(() => open(url)));
    expect(await query(url, "select from fading_memories_versions")).toHaveLength(1);
    await query(url, "insert into fading_memories_versions values (999)");
    await expect(open(url)).rejects.toThrow("newer version");
  });

  it("leaves another program's tables alone, and can live beside them in a schema", async () => {
    const url = await newPostgresDatabase();
    await query(url, "create table settings (theirs text); create schema ours");
    await expect(open(url)).rejects.toThrow("another program's tables");
    await write(await open(`${url}?options=-csearch_path%3Dours`), { created: [node("n")] });
    expect(await query(url, "select from pg_tables where schemaname = 'public'")).toHaveLength(1);
  });

  it("takes a login without its password for a refused one", () => {
    const error = new Error("SASL: SCRAM-SERVER-FIRST-MESSAGE: client password must be a string");
    expect(failure(error, "db").message).toContain("Check the user and the password");
  });

  it.each(["postgres://me:se/cret@127.0.0.1/db", "postgres://me:1#cret@127.0.0.1/db"])("refuses %s", async (url) => {
    await expect(open(url)).rejects.toThrow("percent-encoded");
    expect(shownLocation(url)).not.toContain("cret");
  });
});

describe("what PostgreSQL gives back", () => {
  const saying = (id: string, text: string) => ({ created: [node(id)], bodies: new Map([[id, body(text)]]) });

  it("answers reads that come together as it answers each alone", async () => {
    const store = await open(await newMigratedDatabase());
    for (const id of ["a", "b\0"]) await write(store, saying(`${id}1`, id), id);
    const reads = ["a", "missing", "b\0", "a"].flatMap((id) => [
      () => store.conversation(id),
      () => store.chunksAt(id, [0, 0, 7]),
      () => store.nodes({ ids: [`${id}1`, "a1"] }),
      () => store.bodies([`${id}1`]),
    ]);
    const alone: unknown[] = [];
    for (const read of reads) alone.push(await read());
    expect(await Promise.all(reads.map((read) => read()))).toEqual(alone);
    expect(idsOf(await store.chunksAt("b\0", [0, 0, 7]))).toEqual(["b\u00001"]);
  });

  it("reports a damaged body without its text, and only to those who asked for it", async () => {
    const url = await newMigratedDatabase();
    const store = await open(url);
    await write(store, saying("broken", "secret"));
    await query(url, "update bodies set json = 'secret'; insert into settings values ('decay', 'secret')");
    await write(store, saying("sound", "hello"));
    const failures = [store.bodies(["broken"]), store.decaySettings()].map((read) => read.catch((error) => error));
    expect((await store.bodies(["sound"])).get("sound")).toEqual(body("hello"));
    for (const error of await Promise.all(failures)) {
      expect(error).toMatchObject({ code: "storage", message: expect.stringContaining("is damaged") });
      expect(error.stack).not.toContain("secret");
    }
  });

  it("keeps every digit of a number on a server that is set to round", async () => {
    const store = await open(`${await newMigratedDatabase()}?options=-cextra_float_digits%3D0`);
    await store.commit(change(conversation("chat", { worth: 0.1 + 0.2 })));
    expect(await store.conversation("chat")).toMatchObject({ worth: 0.1 + 0.2 });
  });

  it("leaves no forgotten words in the planner's statistics", async () => {
    const url = await newMigratedDatabase();
    const store = await open(url);
    const labels = { title: "secret", source: "secret", tags: ["secret"] };
    for (const id of ["a", "b", "c"]) {
      const record = conversation(id, { ...labels, gist: "secret", speakers: ["secret"] });
      await store.commit(change(record, { ...saying(id, "secret"), index: [indexed(0, ["secret"], ["secret"])] }));
    }
    await query(url, "analyze");
    for (const id of ["a", "b", "c"]) await store.remove(id);
    await store.scrub();
    const quoting = "select attname from pg_stats where schemaname = 'public' and pg_stats::text like '%secret%'";
    expect(await query(url, quoting)).toEqual([]);
  });

  it("gives the postings that SQLite gives, however far apart the conversations' keys are", async () => {
    const url = await newMigratedDatabase();
    const stores = [await open(url), await openSqlite(":memory:")] as const;
    onTestFinished(() => stores[1].close());
    const terms = ["cat", "dog", "owl"];
    const crowd = Array.from({ length: 160 }, (_, i) => 99_000 + 3 * i);
    const keys = [1, 31, 32, 255, 256, 2047, 2048, 16_383, 16_384, ...crowd, 99_967, 99_968, 100_000];
    const passages = fc.sample(fc.array(fc.subarray(terms), { minLength: 1 }), { seed: 7, numRuns: keys.length });
    for (const [i, key] of keys.entries()) {
      await query(url, `alter table conversations alter key restart with ${key}`);
      const record = conversation(`c${key}`, { agent: i % 3 ? null : "ana", tags: i % 9 ? ["most"] : [] });
      for (const store of stores) await store.commit(change(record, { index: [indexed(0, ...(passages[i] ?? []))] }));
    }
    for (const scope of [
      {},
      { agent: "ana" },
      { tag: "most" },
      { tag: "none" },
      { conversationId: "c256" },
      { conversationId: "c256", agent: "ana" },
    ]) {
      for (const limit of [0, 1, 100, 1000]) {
        expect(await stores[0].postings(scope, terms, limit)).toEqual(await stores[1].postings(scope, terms, limit));
      }
    }
  });
});

describe("PostgreSQL under strain", () => {
  it("makes a commit again that lost a deadlock", async () => {
    const url = await newMigratedDatabase();
    const store = await open(url);
    await write(store, { created: [node("n")] });
    const rival = await holdNode(url);
    const written = write(store, { updated: [node("n", { pinned: true })] });
    await someoneWaits(url);
    await rival.query("select from conversations for update; commit");
    await written;
    expect(await store.nodes({ pinned: true })).toHaveLength(1);
  });

  it("reports a restart without the password, stores nothing by halves, and recovers", async () => {
    need("postgres");
    const cluster = await startCluster();
    onTestFinished(() => cluster.stop());
    await write(await open(cluster.url), { created: [node("n")] });
    await holdNode(cluster.url);
    // The newest session is stopped first. An older one might get the row, and commit, as its holder goes.
    const store = await open(cluster.url.replace("@", ":hunter2@"));
    const failures = [write(store, { updated: [node("n", { pinned: true })] }).catch((error) => error)];
    await someoneWaits(cluster.url);
    await cluster.restart(async () => {
      failures.push(store.totals().catch((error) => error));
      await Promise.all(failures);
    });
    for (const error of await Promise.all(failures)) {
      expect(error).toMatchObject({ code: "storage", message: expect.stringContaining("cannot be reached") });
      expect(error.stack).not.toContain("hunter2");
    }
    expect(await store.conversation("chat")).toMatchObject({ version: 1 });
    await write(store, { created: [node("later")] });
  }, 60_000);

  it("gives the postings that SQLite gives, after any changes", async () => {
    const stores = [await open(await newMigratedDatabase()), await openSqlite(":memory:")] as const;
    onTestFinished(() => stores[1].close());
    const terms = ["cat", "1", "東京", "x".repeat(3000)];
    const range = fc.tuple(fc.nat(8), fc.array(fc.subarray(terms), { minLength: 1, maxLength: 4 }));
    const steps = fc.sample(fc.tuple(fc.constantFrom("a", "b", "c"), fc.array(range, { maxLength: 3 })), {
      seed: 7,
      numRuns: 25,
    });
    for (const [id, ranges] of steps) {
      const index = ranges.map(([first, passages]) => indexed(first, ...passages));
      for (const store of stores) await write(store, { index }, id);
      for (const scope of [{}, { conversationId: id }]) {
        expect(await stores[0].postings(scope, terms, 6)).toEqual(await stores[1].postings(scope, terms, 6));
      }
    }
  });
});
