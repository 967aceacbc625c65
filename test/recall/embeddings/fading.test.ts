import Sqlite from "better-sqlite3";
import fc from "fast-check";
import { expect, test } from "vitest";
import type { FadingMemory, ForgetRequest } from "../../../src/index.js";
import { chunksOf, nth, restoreAll } from "../../support/inspect.js";
import { query } from "../../support/postgres.js";
import { runs } from "../../support/runs.js";
import { STORE } from "../../support/store.js";
import { Talk } from "../../support/talk.js";
import { isInFiles, isStored } from "../../support/traces.js";
import { best, DOG, eventually, openChat, Thesaurus } from "./fixture.js";

const SECRET = "We decided that the puppy is called zebra91.";
const withSecret = () => new Talk().messages(100).toSpliced(30, 0, { content: SECRET, importance: 1 });
const byHand = () => ({ embedder: new Thesaurus(), modelsInBackground: false });

interface Row {
  place: number;
  digest: Buffer;
  vector: Buffer | null;
}

async function rowsOf(db: string): Promise<Row[]> {
  if (STORE === "postgres") {
    const rows = await query<Omit<Row, "vector"> & { vector: number[] | null }>(
      db,
      "select passage as place, digest, vector from vectors order by conversation, passage",
    );
    return rows.map(({ vector, ...row }) => ({ ...row, vector: vector && Buffer.from(vector) }));
  }
  const client = new Sqlite(db, { readonly: true });
  try {
    return client.prepare<[], Row>("select place, digest, vector from vectors order by place").all();
  } finally {
    client.close();
  }
}

/** The rows whose first number, the one for dogs, is set. */
const aboutDogs = async (db: string): Promise<Row[]> =>
  (await rowsOf(db)).filter(({ vector }) => vector?.readInt8(0) === 127);

test("pruning takes the vectors of what is gone, keeps those of quoted lines, and restoring brings all back", async () => {
  const { memory, db } = await openChat(byHand(), withSecret());
  await memory.embed();
  const before = await rowsOf(db);
  await memory.decay({ maxTokens: 0 });
  expect(await memory.embed()).toMatchObject({ pending: 0 });
  expect((await rowsOf(db)).length).toBeLessThan(before.length / 2);
  const [hit] = (await memory.search({ query: "canine", touch: false })).results;
  expect(hit).toMatchObject({ snippet: SECRET, restorable: true });
  expect(hit?.level).toBeGreaterThan(0);
  await restoreAll(memory, "chat");
  await memory.embed();
  expect(await rowsOf(db)).toEqual(before);
});

test.each<[string, ForgetRequest, number | undefined]>([
  ["a live message", { matching: "zebra91" }, undefined],
  ["a message that only a summary quotes", { matching: "zebra91" }, 0],
  ["a conversation", { conversationId: "chat" }, undefined],
])("forgetting %s leaves neither its text, its digest nor its vector behind", async (_, request, maxTokens) => {
  const { memory, db, folder } = await openChat(byHand(), withSecret());
  await memory.embed();
  await memory.decay({ maxTokens });
  await memory.embed();
  const { digest, vector } = nth(await aboutDogs(db), 0);
  const inFiles = (bytes: Buffer | null) => bytes !== null && isInFiles(folder, bytes);
  const traces =
    STORE === "sqlite"
      ? () => [isInFiles(folder, "zebra91"), inFiles(digest), inFiles(vector)]
      : () => ["zebra91", digest.toString("hex"), "{127,"].map((trace) => isStored({ db, folder }, trace));
  expect(await Promise.all(traces())).toEqual([true, true, true]);
  await memory.forget(request);
  expect(await Promise.all(traces())).toEqual([false, false, false]);
  expect(await memory.embed()).toMatchObject({ pending: 0 });
  expect(await aboutDogs(db)).toEqual([]);
});

test("a vector that is on its way when its text is forgotten is not stored", async () => {
  const embedder = new Thesaurus();
  const release = embedder.hold();
  const { memory, db, warnings } = await openChat({ embedder });
  await eventually(() => embedder.asked.passage.includes(DOG), true);
  await memory.forget({ matching: "puppy" });
  release();
  expect(await memory.embed()).toMatchObject({ pending: 0 });
  expect(await aboutDogs(db)).toEqual([]);
  expect(await best(memory, "canine")).not.toBe(DOG);
  expect(warnings).toEqual([]);
});

const STEPS: Record<string, (memory: FadingMemory, talk: Talk) => Promise<unknown>> = {
  append: (memory, talk) => memory.append("chat", { messages: talk.messages(25) }),
  long: (memory, talk) => memory.append("chat", { messages: [{ role: "assistant", content: talk.paragraphs(8) }] }),
  compress: (memory) => memory.compress("chat"),
  prune: (memory) => memory.decay({ maxTokens: 600 }),
  drop: (memory) => memory.decay({ maxTokens: 0, archive: false }),
  restore: async (memory) => {
    const chunk = (await chunksOf(memory, "chat")).find(({ restorable }) => restorable);
    return chunk && memory.restore(chunk.id);
  },
  forget: (memory) => memory.forget({ matching: "Marta" }),
};

test("after any steps, the vectors are those that a rebuild would make", async () => {
  const property = fc.asyncProperty(
    fc.array(fc.constantFrom(...Object.keys(STEPS)), { minLength: 5, maxLength: 8 }),
    async (names) => {
      const talk = new Talk();
      const { memory, db, close } = await openChat(byHand(), talk.messages(60));
      await memory.embed();
      for (const name of names) {
        await STEPS[name]?.(memory, talk);
        expect(await memory.embed()).toMatchObject({ pending: 0 });
      }
      const kept = await rowsOf(db);
      expect(await memory.embed({ rebuild: true })).toMatchObject({ embedded: kept.length, pending: 0 });
      expect(await rowsOf(db)).toEqual(kept);
      await close();
    },
  );
  await fc.assert(property, { seed: 3, numRuns: runs(15) });
});
