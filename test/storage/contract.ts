// What every Store has to do. Each database's test file runs this with its own way of opening an empty store.
import { beforeEach, describe, expect, it, onTestFinished } from "vitest";
import type { ReplacedTurns } from "../../src/models/records.js";
import { DEFAULT_DECAY } from "../../src/models/settings.js";
import type { ConversationQuery, NodeQuery, Store } from "../../src/storage/store.js";
import { body, change, conversation, idsOf, indexed, node, write } from "./records.js";
import { describeVectors } from "./vectors.js";

let store: Store;

export function describeStore(openEmpty: () => Promise<Store>): void {
  beforeEach(async () => {
    store = await openEmpty();
    onTestFinished(() => store.close());
  });

  describe("commits", commits);
  describe("finding conversations", findingConversations);
  describe("finding nodes", findingNodes);
  describe("bodies and the archive", bodiesAndArchive);
  describe("links and message keys", linksAndKeys);
  describe("the keyword index", keywordIndex);
  describe("vectors", () => describeVectors(() => store));
  describe("the whole store", wholeStore);
}

function turns(id: string, replacedAt: number, content = "first try"): ReplacedTurns {
  return { id, replacedAt, position: 3, messages: [{ role: "user", content }] };
}

function commits(): void {
  it("gives back every field, with the version raised", async () => {
    const record = conversation("chat", {
      title: "計画 🎉",
      tags: ["a", 'b"'],
      agent: "bot",
      worth: 1.25,
      rootId: "n",
    });
    const summary = node("n", { level: 2, parentIds: ["x", "y"], pinned: true, from: -5, to: 9, practice: 0.1 });
    expect(await store.commit(change(record, { created: [summary] }))).toBe(true);
    expect(await store.conversation("chat")).toEqual({ ...record, version: 1 });
    expect(await store.nodes({})).toEqual([summary]);

    const marked = { ...summary, pinned: false, tags: ["kept"], refreshAt: 7, summarizer: "extractive" };
    await write(store, { updated: [marked] });
    expect(await store.nodes({})).toEqual([marked]);
  });

  it("keeps a NUL and half a surrogate pair in any label, and finds by them exactly", async () => {
    const labels = ["a", "a\0b", "a\u00010000b", "a\ud83d", "a\ud83e", "a\ufffd", 'a\\"{,}', "NULL"];
    for (const [at, label] of labels.entries()) {
      const id = `c${at}`;
      const record = conversation(id, { title: label, source: label, agent: label, tags: [label] });
      const created = [node(id, { conversationId: id, tags: [label], summarizer: label })];
      await store.commit(change(record, { created, index: [indexed(0, ["cat"])] }));
      for (const scope of [{ agent: label }, { tag: label }]) {
        expect(await store.conversations(scope)).toEqual([{ ...record, version: 1 }]);
        expect(await store.postings(scope, ["cat"], 9)).toMatchObject([[{ conversationId: id }]]);
      }
      expect(await store.nodes({ agent: label })).toEqual(created);
      expect(await store.totals(label)).toMatchObject({ conversations: 1, memories: 1 });
      expect(await store.countUnembedded(label)).toBe(1);
      expect(await store.unembedded(9, label)).toHaveLength(1);
      expect(await store.conversation(`${id}\0`)).toBeUndefined();
    }
  });

  it.each([0, 1, 3])("refuses a change planned against version %i when the store is at 2", async (version) => {
    await write(store, {});
    await write(store, {});
    expect(await store.commit(change(conversation("chat", { version }), { created: [node("n")] }))).toBe(false);
    expect(await store.nodes({})).toEqual([]);
  });

  it("stores nothing of a change whose node id is taken", async () => {
    await write(store, { created: [node("taken")] });
    expect(await store.commit(change(conversation("other"), { created: [node("free"), node("taken")] }))).toBe(false);
    expect(await store.conversation("other")).toBeUndefined();
    expect(await store.nodes({})).toEqual([node("taken")]);
  });

  it("does not bring back what was removed after the change was planned", async () => {
    await write(store, { created: [node("old")] });
    const late = change(conversation("chat", { version: 1 }), { updated: [node("old")] });
    await store.remove("chat");
    expect(await store.commit(late)).toBe(false);
    await write(store, { created: [node("new")] });
    expect(await store.commit(late)).toBe(false);
  });

  it("lets one of two rival changes through", async () => {
    const results = await Promise.all([1, 2].map(() => store.commit(change(conversation("chat")))));
    expect(results.sort()).toEqual([false, true]);
  });
}

function findingConversations(): void {
  beforeEach(async () => {
    await store.commit(change(conversation("a", { createdAt: 2, tags: ["work"], dueAt: 10 })));
    await store.commit(change(conversation("b", { createdAt: 2, tags: ["workshop"], agent: "bot", dueAt: 11 })));
    await store.commit(change(conversation("c", { createdAt: 1, tags: ["home", "work"], agent: "bot" })));
  });

  it.each<[ConversationQuery, string]>([
    [{}, "b a c"],
    [{ limit: 2 }, "b a"],
    [{ after: { time: 2, id: "b" } }, "a c"],
    [{ tag: "work" }, "a c"],
    [{ agent: "bot" }, "b c"],
    [{ agent: "bot", tag: "work" }, "c"],
    [{ dueBy: 10 }, "a"],
  ])("answers %j with %s", async (query, ids) => {
    expect((await store.conversations(query)).map(({ id }) => id).join(" ")).toBe(ids);
  });
}

function findingNodes(): void {
  beforeEach(async () => {
    const created = [
      node("aa", { childId: "top", weakAt: 10, firstPassage: 0, lastPassage: 4, kind: "fact", noteKey: "cfAb" }),
      node("ab", { childId: "top", weakAt: 10, firstPassage: 5, lastPassage: 9, pinned: true }),
      node("b", { childId: "top", weakAt: 10, firstPassage: 15, lastPassage: 19, state: "dropped", noteKey: "cfa_" }),
      node("top", { level: 1, weakAt: 10, firstPassage: 0, lastPassage: 19 }),
    ];
    await write(store, { created });
    await write(store, { created: [node("az", { conversationId: "other", childId: "x", weakAt: 20 })] }, "other");
  });

  it.each<[NodeQuery, string]>([
    [{ conversationId: "chat" }, "aa ab b top"],
    [{ conversationId: "unknown" }, ""],
    [{ ids: [] }, ""],
    [{ ids: ["b", "az", "b", "unknown"] }, "az b"],
    [{ conversationId: "chat", ids: ["b", "az"] }, "b"],
    [{ idPrefix: "a" }, "aa ab az"],
    [{ idPrefix: "top" }, "top"],
    [{ idPrefix: "%" }, ""],
    [{ conversationId: "chat", notePrefix: "cf" }, "aa b"],
    [{ conversationId: "chat", notePrefix: "cfAb" }, "aa"],
    [{ conversationId: "chat", notePrefix: "cfa" }, "b"],
    [{ conversationId: "chat", notePrefix: "cf_" }, ""],
    [{ conversationId: "other", notePrefix: "c" }, ""],
    [{ conversationId: "chat", level: 0 }, "aa ab b"],
    [{ conversationId: "chat", level: 0, live: true }, "aa ab"],
    [{ conversationId: "chat", top: true }, "top"],
    [{ pinned: true }, "ab"],
    [{ weakBy: 9 }, ""],
    [{ weakBy: 20 }, "aa az"],
    [{ conversationId: "other", weakBy: 20 }, "az"],
  ])("answers %j with %j", async (query, ids) => {
    expect(idsOf(await store.nodes(query)).join(" ")).toBe(ids);
  });

  it("gives the important memories that turn weak first", async () => {
    const others = [
      { weakAt: 3 },
      { weakAt: 2 },
      { weakAt: 1, pinned: true },
      { weakAt: 1, state: "dropped" as const },
    ];
    await write(store, { created: others.map((fields, i) => node(`i${i}`, { importance: 0.6, ...fields })) });
    expect(idsOf(await store.nodes({ important: true }))).toEqual(["i0", "i1"]);
    expect(idsOf(await store.nodes({ important: true, limit: 1 }))).toEqual(["i1"]);
  });

  it("stops at the limit", async () => {
    expect(await store.nodes({ idPrefix: "a", limit: 2 })).toHaveLength(2);
  });

  it("takes a list of ids of any length", async () => {
    const ids = [...Array.from({ length: 100_000 }, (_, number) => `n${number}`), "b"];
    expect(idsOf(await store.nodes({ ids }))).toEqual(["b"]);
  });

  it("finds each chunk that holds a passage once, and none for a passage in a gap", async () => {
    expect(idsOf(await store.chunksAt("chat", [0, 4, 19]))).toEqual(["aa", "b"]);
    expect(await store.chunksAt("chat", [12, 20])).toEqual([]);
  });
}

function bodiesAndArchive(): void {
  const text = body("nul \0, half a pair \ud83d, 日本語 🎉");
  const archiveAt = (now: number, id: string, conversationId = "chat"): Promise<void> => {
    const created = [node(id, { conversationId, state: "archived" })];
    return write(store, { created, bodies: new Map([[id, text]]), now }, conversationId);
  };

  it("keeps a body exactly through pruning and restoring, until it is dropped", async () => {
    const bodies = new Map([["n", text]]);
    await write(store, { created: [node("n")], bodies });
    for (const state of ["archived", "live", "archived", "dropped"] as const) {
      await write(store, { updated: [node("n", { state })], bodies });
      expect(await store.bodies(["n", "unknown"])).toEqual(state === "dropped" ? new Map() : bodies);
      expect((await store.totals()).archiveBytes > 0).toBe(state === "archived");
    }
  });

  it("keeps the archive time of a body that is written again", async () => {
    await archiveAt(10, "n");
    await write(store, {
      updated: [node("n", { state: "archived" })],
      bodies: new Map([["n", body("less")]]),
      now: 99,
    });
    expect((await store.bodies(["n"])).get("n")).toEqual(body("less"));
    expect(await store.purgeArchive({ archivedBy: 10, dryRun: true })).toBe(1);
  });

  it("lists replaced turns oldest first, overwrites them by id, and deletes emptied ones", async () => {
    await write(store, { replaced: [turns("a", 3), turns("b", 2), turns("c", 1)] });
    await write(store, { replaced: [turns("a", 3, "edited"), { ...turns("b", 2), messages: [] }] });
    expect(await store.replaced("chat")).toEqual([turns("c", 1), turns("a", 3, "edited")]);
  });

  it("purges only what is old enough in the named conversation, as its dry run said", async () => {
    await archiveAt(10, "old");
    await archiveAt(11, "new");
    await archiveAt(10, "elsewhere", "other");
    await write(store, { replaced: [turns("old", 10), turns("new", 11)] });
    const query = { conversationId: "chat", archivedBy: 10 };

    expect(await store.purgeArchive({ ...query, dryRun: true })).toBe(2);
    expect(await store.purgeArchive({ ...query, dryRun: false })).toBe(2);
    expect(await store.nodes({ ids: ["old"] })).toMatchObject([{ state: "dropped" }]);
    expect([...(await store.bodies(["old", "new", "elsewhere"])).keys()].sort()).toEqual(["elsewhere", "new"]);
    expect(idsOf(await store.replaced("chat"))).toEqual(["new"]);
    expect(await store.conversations({})).toMatchObject([
      { id: "other", version: 1 },
      { id: "chat", version: 4 },
    ]);
    expect(await store.purgeArchive({ archivedBy: 11, dryRun: false })).toBe(3);
  });
}

function linksAndKeys(): void {
  const ba = { fromId: "b", toId: "a", kind: "term" } as const;
  const ca = { fromId: "c", toId: "a", kind: "manual" } as const;
  const cb = { fromId: "c", toId: "b", kind: "subject" } as const;
  beforeEach(() => write(store, { created: [node("a"), node("b"), node("c")], links: [ba, cb, cb] }));

  it("finds the links that end at a node, from any conversation", async () => {
    const xa = { fromId: "x", toId: "a", kind: "source" } as const;
    const created = [node("x", { conversationId: "other" })];
    await write(store, { conversation: conversation("other"), created, links: [xa, { ...xa, toId: "missing" }] });
    expect(new Set(await store.linksTo(["a", "c"]))).toEqual(new Set([ba, xa]));
    expect(await store.linksTo(["a"], 1)).toHaveLength(1);
    await write(store, { unlinked: [xa] });
    expect(await store.linksTo(["a"])).toEqual([ba]);
  });

  it("removes and adds single links", async () => {
    await write(store, { unlinked: [cb], links: [ca] });
    expect(await store.links("chat", ["c"])).toEqual([ca]);
    expect(await store.links("chat")).toHaveLength(2);
    expect(await store.links("other", ["c"])).toEqual([]);
  });

  it("removes a node with its links in both directions", async () => {
    await write(store, { removed: ["b"] });
    expect(idsOf(await store.nodes({}))).toEqual(["a", "c"]);
    expect(await store.links("chat")).toEqual([]);
  });

  it("cuts message keys from a position, then adds and moves the given ones", async () => {
    await write(store, { messageKeys: ["x", "y", "z"].map((hash, position) => ({ hash, position })) });
    await write(store, { messageKeysFrom: 2, messageKeys: [{ hash: "x", position: 2 }] });
    expect(await store.messageKeys("chat", ["x", "z"])).toEqual([{ hash: "x", position: 2 }]);
    expect(await store.messageKeys("chat")).toHaveLength(2);
    expect(await store.messageKeys("other")).toEqual([]);
  });
}

async function holders(conversationId: string, terms: string[], limit: number): Promise<number[][]> {
  return (await store.postings({ conversationId }, terms, limit)).map((list) => list.map(({ passage }) => passage));
}

function keywordIndex(): void {
  it("lists the newest passages of one conversation for each term", async () => {
    await write(store, { index: [indexed(0, ["cat"], ["cat", "dog", "cat"], [], ["cat"])] });
    await write(store, { index: [indexed(0, ["dog"])] }, "other");
    expect(await holders("chat", ["cat", "dog", "eel"], 2)).toEqual([[3, 1], [1], []]);
    expect(await holders("unknown", ["cat"], 2)).toEqual([[]]);
  });

  it("replaces ranges in order, in a new conversation too", async () => {
    await write(store, { index: [indexed(0, ["cat"], ["cat"], ["cat"]), indexed(1, ["dog"])] });
    expect(await holders("chat", ["cat", "dog"], 9)).toEqual([[2, 0], [1]]);
    await write(store, { index: [{ firstPassage: 1, lastPassage: Number.MAX_SAFE_INTEGER, entries: [] }] });
    expect(await holders("chat", ["cat", "dog"], 9)).toEqual([[0], []]);
  });

  it("keeps terms of any script whole and apart", async () => {
    const terms = ["cafe", "café", "東京", "東", "हिन्दी", "𠮷", "42", "and", "é".repeat(2000), "é".repeat(2001)];
    await write(store, { index: [indexed(0, ...terms.map((term) => [term]))] });
    expect(await holders("chat", terms, 9)).toEqual(terms.map((_, passage) => [passage]));
  });

  it("never reads a term as query syntax", async () => {
    await write(store, { index: [indexed(0, ["cat", "dog"])] });
    const terms = ["", '"', "ca*", "cat dog", "cat OR dog", "NOT", "(", "terms:cat", "\0"];
    expect(await holders("chat", terms, 9)).toEqual(terms.map(() => []));
  });
}

function wholeStore(): void {
  it("leaves nothing of a removed conversation for the next one to inherit", async () => {
    await write(store, {
      created: [node("a"), node("b", { state: "archived" })],
      bodies: new Map(["a", "b"].map((id) => [id, body(id)])),
      index: [indexed(0, ["cat"])],
      links: [{ fromId: "b", toId: "a", kind: "term" }],
      messageKeys: [{ hash: "x", position: 0 }],
      replaced: [turns("r", 1)],
    });
    await store.remove("chat");
    await write(store, { created: [node("a"), node("b")] });

    expect(await store.bodies(["a", "b"])).toEqual(new Map());
    expect(await holders("chat", ["cat"], 9)).toEqual([[]]);
    expect([await store.links("chat"), await store.messageKeys("chat"), await store.replaced("chat")].flat()).toEqual(
      [],
    );
  });

  it("makes every conversation due when the decay settings change", async () => {
    await write(store, {});
    expect(await store.decaySettings()).toBeUndefined();
    await store.saveDecaySettings(DEFAULT_DECAY);
    await store.saveDecaySettings({ ...DEFAULT_DECAY, curve: "power", stoppedAt: 5 });
    expect(await store.decaySettings()).toEqual({ ...DEFAULT_DECAY, curve: "power", stoppedAt: 5 });
    expect(await store.conversation("chat")).toMatchObject({ dueAt: 0, version: 3 });
  });

  it("finds, counts and purges within one agent's conversations", async () => {
    for (const agent of ["a", "b"]) {
      const created = [node(`${agent}1`, { proseAt: 0 }), node(`${agent}2`, { state: "archived" })];
      const bodies = new Map(created.map(({ id }) => [id, body(id)]));
      const parts = { created, bodies, index: [indexed(0, ["cat"])], replaced: [turns("r", 1)] };
      await store.commit(change(conversation(agent, { agent, liveTokens: 20 }), parts));
    }
    expect(idsOf(await store.nodes({ agent: "b", proseBy: 0, limit: 1 }))).toEqual(["b1"]);
    expect(await store.nodes({ agent: "b", idPrefix: "a" })).toEqual([]);
    expect(await store.totals("a")).toMatchObject({
      conversations: 1,
      memories: 1,
      prunedMemories: 1,
      pendingSummaries: 1,
    });
    expect(await store.totals("c")).toMatchObject({ databaseBytes: 0, archiveBytes: 0 });
    expect(await store.liveTokens("a")).toBe(20);
    expect(await store.countUnembedded("a")).toBe(1);
    expect(await store.unembedded(1, "a")).toMatchObject([{ conversationId: "a" }]);
    expect(await store.countUnembedded("a")).toBe(1);
    expect(await store.purgeArchive({ agent: "a", archivedBy: Number.MAX_SAFE_INTEGER, dryRun: false })).toBe(2);
    expect([...(await store.bodies(["a2", "b2"])).keys()]).toEqual(["b2"]);
  });

  it("adds up its totals", async () => {
    expect(await store.totals()).toMatchObject({ conversations: 0, messages: 0, memories: 0, archiveBytes: 0 });
    const counts = { messageCount: 2, tokens: 30, liveTokens: 20 };
    await store.commit(change(conversation("chat", counts), { created: [node("a"), node("b", { state: "dropped" })] }));
    await store.commit(change(conversation("other", counts)));
    expect(await store.totals()).toMatchObject({
      conversations: 2,
      messages: 4,
      memories: 1,
      prunedMemories: 1,
      tokens: 60,
      liveTokens: 40,
    });
    expect(await store.liveTokens()).toBe(40);
  });

  it("finds the live summaries that await a model, lowest level first", async () => {
    const created = [
      node("high", { level: 2, proseAt: 0 }),
      node("low", { level: 1, proseAt: 5 }),
      node("later", { level: 1, proseAt: 6 }),
      node("done", { level: 1 }),
      node("pruned", { level: 1, proseAt: 0, state: "dropped" }),
    ];
    await write(store, { created });
    for (const conversationId of [undefined, "chat"]) {
      expect(idsOf(await store.nodes({ conversationId, proseBy: 5 }))).toEqual(["high", "low"]);
      expect(idsOf(await store.nodes({ conversationId, proseBy: 5, limit: 1 }))).toEqual(["low"]);
    }
    expect((await store.totals()).pendingSummaries).toBe(3);
  });

  it("adds up what is spent on a model, and refuses what would pass a limit", async () => {
    expect((await Promise.all([store.spend(60, 100), store.spend(60, 100)])).sort()).toEqual([false, true]);
    await store.spend(-10);
    expect((await store.totals()).modelTokens).toBe(50);
  });

  it("keeps access tokens, oldest first, until they are removed", async () => {
    const late = { id: "a", hash: "01", name: null, agent: null, readOnly: false, createdAt: 1_800_000_000_000 };
    const early = { id: "b", hash: "02", name: "laptop", agent: "ann", readOnly: true, createdAt: 1 };
    await store.saveToken(late);
    await store.saveToken(early);
    expect(await store.tokens()).toEqual([early, late]);
    expect([await store.removeToken("b"), await store.removeToken("b")]).toEqual([true, false]);
    expect(await store.tokens()).toEqual([late]);
  });

  it("loses nothing by shrinking and scrubbing", async () => {
    await write(store, { created: [node("a")], bodies: new Map([["a", body("cat")]]), index: [indexed(0, ["cat"])] });
    await store.shrink(1_000_000);
    await store.scrub();
    expect((await store.bodies(["a"])).get("a")).toEqual(body("cat"));
    expect(await holders("chat", ["cat"], 9)).toEqual([[0]]);
  });

  it("says so when it is used after closing", async () => {
    await store.close();
    await expect(store.totals()).rejects.toMatchObject({ code: "storage" });
  });
}
