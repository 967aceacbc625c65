// Each call is made by the same agent in two stores, of which only one holds other agents' data. Nothing may differ.
import { expect, it } from "vitest";
import type { MemoryEvent } from "../../../src/index.js";
import { FadingMemory } from "../../../src/library.js";
import { EVENT_TYPES } from "../../../src/models/events.js";
import { newId } from "../../../src/models/tree.js";
import { Thesaurus, vectorOf } from "../../recall/embeddings/fixture.js";
import { copyDatabase, openTestStore } from "../../support/store.js";
import { Talk } from "../../support/talk.js";

/** What is the other agent's, in the conversation "theirs". */
interface Theirs {
  live: string;
  pruned: string;
  /** A fact in their notebook. */
  note: string;
  backup: Buffer;
  token: string;
}

type Call = (memory: FadingMemory, theirs: Theirs) => unknown;

const messages = [{ role: "user" as const, content: "The puppy hid the ferry tickets." }];
const fact = { subject: "server", relation: "port", object: "443", importance: 1 };
const ownNote = async (memory: FadingMemory): Promise<string> => (await memory.remember("Mine.")).notes[0].id;
const read = async (parts: AsyncIterable<string>): Promise<string> => {
  let text = "";
  for await (const part of parts) text += part;
  return text;
};

const CALLS: Record<keyof FadingMemory, Call[]> = {
  forAgent: [(m) => m.forAgent("bob").list(), (m) => m.forAgent("ann").list()],
  on: [(m) => typeof m.on("added", () => {})],
  add: [
    (m) => m.add({ id: "mine", agent: "bob", messages }),
    (m) => m.add({ id: "theirs", agent: "bob", messages }),
    (m) => m.add({ id: "theirs", messages }),
    (m) => m.add({ id: "unowned", messages }),
    (m) => m.append("theirs", { messages }),
    (m) => m.search({ query: "puppy", conversationId: "theirs" }),
    (m) => m.embed(),
    (m) => m.list(),
    (m) => m.forget({ conversationId: "theirs" }),
  ],
  import: [
    (m, { backup }) => m.import({ data: backup }, { dryRun: true }),
    (m, { backup }) => m.import({ data: backup }, { agent: "bob" }),
    (m, { backup }) => m.import({ data: backup }),
    (m, { live }) => m.get(live),
  ],
  append: [(m) => m.append("theirs", { messages }), (m) => m.append("unowned", { messages })],
  list: [
    (m) => m.list({ limit: 1 }),
    (m) => m.list({ agent: "bob" }),
    (m) => m.list({ tag: "private" }),
    (m) => m.list({ sort: "date", query: "a", since: "2000-01-01" }),
  ],
  idNamed: [(m) => m.idNamed("theirs"), (m) => m.idNamed("the"), (m) => m.idNamed("un"), (m) => m.idNamed("mi")],
  label: [(m) => m.label("theirs", { title: "Taken" }), (m) => m.label("unowned", { addTags: ["taken"] })],
  topics: [(m) => m.topics(), (m) => m.topics({ query: "ferry" }), (m) => m.topics({ agent: "bob" })],
  view: [(m) => m.view("theirs")],
  tree: [(m) => m.tree("theirs")],
  get: [
    (m, { live }) => m.get(live),
    (m, { live }) => m.get({ conversationId: "mine", memoryId: live }),
    ...[..."abcdefghijklmnopqrstuvwxyz0123456789"].map(
      (prefix): Call =>
        (m) =>
          m.get(prefix),
    ),
  ],
  drill: [(m, { live }) => m.drill(live)],
  context: [
    (m) => m.context("theirs", { budget: 500 }),
    (m) => m.context("mine", { budget: 300, query: "ferry" }),
    (m) => m.context({ budget: 500, query: "ferry port" }),
    (m) => m.context({ budget: 500 }),
    (m) => m.context({ budget: 500, agent: "bob" }),
  ],
  profile: [(m) => m.profile(), (m) => m.profile({ agent: "bob" })],
  dismiss: [(m) => m.dismiss("3fa85f645717")],
  fit: [
    (m) => m.fit("new", messages, { budget: 900, across: true }),
    (m) => m.fit("theirs", messages, { budget: 500 }),
    (m) => m.fit("mine", messages, { budget: 500, agent: "bob" }),
  ],
  search: [
    (m) => m.search({ query: "ferry budget Marta", explain: true }),
    (m) => m.search({ query: "canine", explain: true }),
    (m) => m.search({ query: "", vector: vectorOf("puppy") }),
    (m) => m.search({ query: "ferry", agent: "bob" }),
    (m) => m.search({ query: "ferry", conversationId: "theirs" }),
  ],
  minutes: [(m) => m.minutes(), (m) => m.minutes({ conversationId: "theirs" })],
  remember: [
    (m) => m.remember({ ...fact, object: "8080", replace: true }),
    (m) => m.remember(fact),
    (m) => m.remember("Hello.", { agent: "bob" }),
    (m, { live }) => m.remember({ content: "See there.", refersTo: [live] }),
    (m, { note }) => m.remember({ content: "Not so.", supersedes: [note] }),
    (m) => m.links(),
  ],
  facts: [(m) => m.facts(), (m) => m.facts({ agent: "bob" })],
  recall: [(m) => m.recall({ query: "port" }), (m) => m.search({ query: "port", allAgents: true })],
  accept: [(m, { note }) => m.accept(note)],
  reject: [(m, { note }) => m.reject(note)],
  link: [async (m, { note }) => m.link(await ownNote(m), note), async (m, { note }) => m.link(note, await ownNote(m))],
  unlink: [(m, { note, live }) => m.unlink(note, live)],
  links: [(m, { note }) => m.links({ memoryId: note }), (m) => m.links({ agent: "bob" })],
  path: [(m, { note, live }) => m.path(note, live)],
  clusters: [(m) => m.clusters(), (m) => m.clusters({ agent: "bob" })],
  digest: [
    (m, { note }) => m.digest({ name: "All", memoryIds: [note] }),
    (m) => m.digest({ name: "All", since: "999d" }),
  ],
  extract: [(m) => m.extract("theirs"), (m) => m.extract("notes:bob")],
  review: [(m) => m.review(), (m) => m.review({ due: true })],
  embed: [(m) => m.embed({ rebuild: true }), (m) => m.embed()],
  summarize: [(m) => m.summarize({ conversationIds: ["theirs"] }), (m) => m.summarize({ retry: true })],
  compress: [(m) => m.compress("theirs")],
  decay: [
    (m) => m.decay({ conversationId: "theirs" }),
    (m) => m.decay({ maxTokens: 1500, dryRun: true }),
    (m) => m.decay({ maxTokens: 1500 }),
    (m) => m.decay({ threshold: 1 }),
    (m) => m.decay({ purgeArchive: true }),
  ],
  mark: [(m, { live }) => m.mark(live, { importance: 1 })],
  pin: [(m, { live }) => m.pin(live)],
  unpin: [(m, { live }) => m.unpin(live)],
  reinforce: [(m, { live }) => m.reinforce(live)],
  restore: [(m, { pruned }) => m.restore(pruned)],
  explain: [(m, { live }) => m.explain(live)],
  forget: [
    (m) => m.forget({ conversationId: "theirs" }),
    (m, { live }) => m.forget({ memoryId: live }),
    (m, { live }) => m.forget({ memoryId: live.slice(0, -1) }),
    (m) => m.forget({ matching: "puppy" }),
    (m) => m.forget({ matching: "ann" }),
    (m) => m.list(),
  ],
  export: [(m) => m.export({ format: "json" }), (m) => m.export({ conversationId: "theirs" })],
  exportStream: [(m) => read(m.exportStream())],
  createToken: [(m) => m.createToken({ agent: "bob" })],
  tokens: [(m) => m.tokens()],
  revokeToken: [(m, { token }) => m.revokeToken(token)],
  forGrant: [
    (m) => m.forGrant({ agent: null, readOnly: false }).list(),
    (m) => m.forGrant({ agent: "bob", readOnly: false }),
  ],
  // It is internal: the server has to know of every token.
  tokenRecords: [],
  stats: [(m) => m.stats()],
  check: [(m) => m.check(), (m) => m.check({ rebuildIndex: true })],
  close: [(m) => m.close()],
};

const models = () => ({
  embedder: new Thesaurus(),
  summarizer: async () => "Ana and Ben made plans.",
  modelsInBackground: false,
  onWarning() {},
});

async function addOthers(memory: FadingMemory): Promise<Theirs> {
  await memory.add({ id: "theirs", agent: "bob", tags: ["private"], messages: new Talk(2).messages(60) });
  await memory.compress("theirs");
  await memory.decay({ conversationId: "theirs", maxTokens: 1500 });
  await memory.append("theirs", { messages });
  const [{ id: note }] = (await memory.remember(fact, { agent: "bob" })).notes;
  await memory.forAgent("bob").embed();
  await memory.add({ id: "unowned", messages });
  const { memories } = await memory.tree("theirs");
  const idOf = (isPruned: boolean): string => memories.find(({ pruned }) => pruned === isPruned)?.id ?? expect.fail();
  const backup = Buffer.from(await memory.export({ conversationId: "theirs", format: "json" }));
  return {
    note,
    live: idOf(false),
    pruned: idOf(true),
    token: (await memory.createToken({ agent: "bob" })).id,
    backup,
  };
}

/** All that the agent can observe. The ids of new memories are random, so ids are blanked. */
async function observe(whole: FadingMemory, calls: Call[], theirs: Theirs): Promise<string[]> {
  const memory = whole.forAgent("ann");
  const seen: unknown[] = [];
  for (const type of EVENT_TYPES) memory.on(type, (event: MemoryEvent) => seen.push(event));
  for (const call of calls) {
    const outcome = (async () => call(memory, theirs))();
    seen.push(await outcome.catch(({ code, message }) => (code ? { code, message } : expect.fail(message))));
  }
  const id = new RegExp(`\\b[a-z0-9]{${newId().length}}\\b`, "g");
  return seen.map((one) => JSON.stringify(one ?? null).replace(id, "ID"));
}

it("has calls for every method of the library", () => {
  const methods = Object.getOwnPropertyNames(FadingMemory.prototype).filter((name) => name !== "constructor");
  expect(Object.keys(CALLS).sort()).toEqual(methods.sort());
});

it.each(Object.entries(CALLS))("%s neither shows nor changes anything of others", async (_, calls) => {
  const { memory: first, db, clock, openAgain } = await openTestStore(models());
  await first.forAgent("ann").add({ id: "mine", messages: new Talk(1).messages(60) });
  await first.compress("mine");
  await first.embed();
  await first.close();
  const copy = await copyDatabase(db);
  const [alone, shared] = [await openAgain(models()), await openAgain({ ...models(), db: copy })];
  const theirs = await addOthers(shared);
  clock.pass(60);
  const others = async (): Promise<unknown[]> => [
    await shared.forAgent("bob").export({ format: "json" }),
    await shared.forAgent("bob").stats(),
    await shared.export({ conversationId: "unowned", format: "json" }),
  ];
  const before = await others();

  expect(await observe(shared, calls, theirs)).toEqual(await observe(alone, calls, theirs));
  expect(await others()).toEqual(before);
});
