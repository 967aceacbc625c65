import { writeFile } from "node:fs/promises";
import { join } from "node:path";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { nth, peek } from "../../support/inspect.js";
import { runs } from "../../support/runs.js";
import { openTestStore, openWithChat } from "../../support/store.js";
import { expectCounted, fact, linksFrom, write } from "./fixture.js";

const CHAT = [
  { speaker: "Ana", content: "The weather was fine." },
  { speaker: "Ben", content: "The ferry leaves from pier nine." },
];
const TOPICS = [
  fact("server", "port", "443"),
  fact("server", "runs", "Debian"),
  fact("server", "stands in", "Oslo"),
  fact("Mira", "likes", "tea"),
  fact("Mira", "plays", "cello"),
] as const;

describe("automatic links", () => {
  it.each(["one by one", "in a batch"])("follow subjects and rare names, %s", async (way) => {
    const { memory } = await openTestStore();
    const notes = [
      fact("Mira", "likes", "tea"),
      fact("Jon", "likes", "chess"),
      { content: "Opened OPS-12 about the outage" },
      fact("mira", "plays", "cello"),
      { content: "Closed OPS-12" },
      { content: "Opened a window" },
    ];
    const ids =
      way === "in a batch" ? (await memory.remember(notes)).notes.map(({ id }) => id) : await write(memory, ...notes);
    const links = await Promise.all(ids.map((id) => linksFrom(memory, id)));
    expect(links).toEqual([{}, {}, {}, { [nth(ids, 0)]: "subject" }, { [nth(ids, 2)]: "term" }, {}]);
  });

  it("chain the notes on a common subject, and give none of them every link", async () => {
    const { memory } = await openTestStore();
    await write(memory, ...Array.from({ length: 20 }, (_, i) => fact("user", "owns", `thing${i}`)));
    const { memories, links } = await memory.links();
    expect(links).toHaveLength(37);
    expect(Math.max(...memories.map(({ referenceCount }) => referenceCount))).toBe(2);
  });

  it("follow meaning when embeddings are on", async () => {
    const vectorOf = (text: string) => (/puppy/.test(text) ? [1, 0.6, 0] : /dog/.test(text) ? [1, 0, 0] : [0, 0, 1]);
    const { memory } = await openTestStore({ embedder: { model: "toy", embed: async (texts) => texts.map(vectorOf) } });
    const [dog] = await write(memory, "Walked the dog", "Paid the rent");
    await memory.embed();
    const [puppy] = await write(memory, "Fed the puppy");
    expect(await linksFrom(memory, puppy)).toEqual({ [dog]: "similar" });
  });
});

describe("links by hand", () => {
  it("slow the decay of a memory in another conversation, until they are removed", async () => {
    const { memory, chunks, clock } = await openWithChat(CHAT);
    const [[note], { id }] = [await write(memory, "Book tickets"), nth(chunks, 0)];
    clock.pass(10);
    const { strength } = await peek(memory, id);
    await memory.link(note, id);
    expect(await memory.link(note, id)).toEqual({ links: [] });
    expect((await peek(memory, id)).strength).toBeGreaterThan(strength);
    await memory.unlink(id, note);
    expect(await peek(memory, id)).toMatchObject({ strength, referenceCount: 0 });
  });

  it("start at a note, and stay within one agent", async () => {
    const { memory, chunks } = await openWithChat(CHAT);
    const [[note], [theirs]] = [await write(memory, "Book tickets"), await write(memory.forAgent("bo"), "Buy milk")];
    await expect(memory.link(nth(chunks, 0).id, note)).rejects.toThrow("starts at a note");
    await expect(memory.link(note, note)).rejects.toThrow("itself");
    await expect(memory.link(note, theirs)).rejects.toThrow("different agents");
    await expect(memory.forAgent("bo").link(theirs, note)).rejects.toThrow("no memory");
    await expect(memory.remember({ content: "Milk", refersTo: [theirs] })).rejects.toThrow("another agent");
    await expect(memory.unlink(note, theirs)).rejects.toThrow("no link");
  });

  it.each([undefined, "bo"])("come back from a backup in either order (agent: %s)", async (agent) => {
    const open = async () => {
      const { memory, folder } = await openTestStore();
      return { folder, memory: agent ? memory.forAgent(agent) : memory };
    };
    const { memory, folder } = await open();
    const { rootId } = await memory.add({ id: "chat", messages: CHAT });
    const [note] = await write(memory, ...TOPICS);
    await memory.link(note, rootId ?? "");
    const files: string[] = [];
    for (const { id } of (await memory.list()).conversations) {
      files.push(join(folder, `${files.length}.json`));
      await writeFile(nth(files, -1), await memory.export({ conversationId: id, format: "json" }));
    }
    for (const order of [files, files.toReversed()]) {
      const copy = (await open()).memory;
      for (const file of order) await copy.import({ path: file });
      expect(await expectCounted(copy)).toBe(await expectCounted(memory));
    }
  });

  it("are counted right through any run of linking, pruning and forgetting", async () => {
    const step = fc.tuple(fc.constantFrom("link", "link", "unlink", "forget", "prune", "digest"), fc.nat(4), fc.nat(6));
    const property = fc.asyncProperty(fc.array(step, { minLength: 8, maxLength: 14 }), async (steps) => {
      const { memory, chunks, clock } = await openWithChat(40);
      const ids = [...(await write(memory, ...TOPICS)), nth(chunks, 0).id, nth(chunks, -1).id];
      for (const [action, a, b] of steps) {
        const [from, to] = [nth(ids, a), nth(ids, b)];
        const actions = {
          link: () => memory.link(from, to),
          unlink: () => memory.unlink(from, to),
          forget: () => memory.forget({ memoryId: to }),
          prune: () => memory.decay({ maxTokens: 30, archive: a % 2 === 0 }),
          digest: () => memory.digest({ name: "All", since: "1000d" }),
        };
        clock.pass(20);
        await actions[action]().catch(({ code }) => expect(["invalid_input", "not_found"]).toContain(code));
      }
      await expectCounted(memory);
      await memory.forget({ conversationId: "notes" });
      await expectCounted(memory);
    });
    await fc.assert(property, { seed: 6, numRuns: runs(8) });
  });
});

describe("exploring", () => {
  it("finds paths against the direction of links too, and labels clusters", async () => {
    const { memory } = await openTestStore();
    const [port, debian, oslo, tea, cello] = await write(memory, ...TOPICS);
    await memory.digest({ name: "Both", memoryIds: [port, tea] });
    expect((await memory.path(port, tea)).memories).toEqual([]);
    await memory.link(cello, oslo);
    expect((await memory.path(port, tea)).memories.map(({ id }) => id)).toEqual([port, oslo, cello, tea]);
    expect((await memory.clusters()).clusters.map(({ terms, memoryIds }) => [terms[0], memoryIds])).toEqual([
      ["server", [port, debian, oslo]],
      ["Mira", [tea, cello]],
    ]);
    expect(await memory.links({ memoryId: tea, depth: 3, limit: 3 })).toMatchObject({ truncated: true });
  });

  it("spreads a search one hop, below every match and within its filters", async () => {
    const { memory, chunks } = await openWithChat(CHAT);
    const [note, near, far] = await write(memory, "Book tickets for the pier", "Pack a coat", "Water plants");
    for (const [from, to] of [
      [note, nth(chunks, 0).id],
      [near, note],
      [far, near],
    ] as const)
      await memory.link(from, to);
    const { results } = await memory.search({ query: "tickets", explain: true });
    expect(results.map(({ snippet }) => snippet).sort()).toEqual([
      "Book tickets for the pier",
      "Pack a coat",
      nth(CHAT, 1).content,
    ]);
    expect(results[1]).toMatchObject({ via: { memoryId: note, kind: "manual" }, parts: { link: -1 } });
    expect(nth(results, 1).score).toBeLessThan(nth(results, 0).score);
    expect((await peek(memory, near)).accessCount).toBe(0);
    expect((await memory.search({ query: "tickets", conversationId: "notes" })).results).toHaveLength(2);
  });
});

describe("digests", () => {
  it("sum up a set, a cluster or a time range, and replace their namesakes", async () => {
    const { memory, clock } = await openTestStore();
    const [port, debian, oslo, tea] = await write(memory, ...TOPICS);
    const servers = await memory.digest({ name: "Ops", cluster: oslo });
    expect(await linksFrom(memory, servers.id)).toEqual({ [port]: "digest", [debian]: "digest", [oslo]: "digest" });
    clock.pass(9);
    await write(memory, "Painted the fence");
    expect((await memory.digest({ name: "Week", since: "7d" })).content).toMatch(
      /^\[[\d-]+\]\nWeek\nPainted the fence$/,
    );
    const earlier = await memory.digest({ name: "ops", memoryIds: [tea] });
    expect(new Set(earlier.content.match(/^\[.*\]$/gm)).size).toBe(2);
    expect((await peek(memory, servers.id)).content).toBe("");
    await expect(memory.digest({ name: "None", until: "2020-01-01" })).rejects.toThrow("no notes");
    await expectCounted(memory);
  });

  it.each([undefined, async () => "It listens on 443, on Debian, in Oslo."])(
    "lose the words of a forgotten or superseded source",
    async (summarizer) => {
      const { memory } = await openTestStore({ summarizer, modelsInBackground: false });
      const [port, debian, oslo] = await write(memory, ...TOPICS);
      const { id, content } = await memory.digest({ name: "Ops", memoryIds: [port, debian, oslo] });
      expect(content).toContain(summarizer ? "listens on 443" : "server port 443");
      await memory.compress("notes");
      const [newPort] = await write(memory, fact("server", "port", "8080", { replace: true }));
      expect((await memory.search({ query: "443" })).results).toEqual([]);
      expect((await memory.search({ query: "8080" })).results.map(({ memoryId }) => memoryId)).not.toContain(port);
      await memory.forget({ memoryId: debian });
      expect(await memory.export({ format: "json" })).not.toContain("Debian");
      expect((await peek(memory, id)).content).toMatch(/^\[[\d-]+\]\nOps\nserver stands in Oslo$/);
      await memory.forget({ memoryId: oslo });
      expect(await memory.export({ format: "json" })).not.toContain("Oslo");
      expect(await linksFrom(memory, newPort)).toEqual({});
      await expectCounted(memory);
    },
  );

  it("do not bring a forgotten source back from an older backup", async () => {
    const { memory } = await openTestStore();
    const [port, debian] = await write(memory, ...TOPICS);
    const { id } = await memory.digest({ name: "Ops", memoryIds: [port, debian] });
    const data = Buffer.from(await memory.export({ format: "json" }));
    for (const memoryId of [debian, id]) {
      await memory.forget({ memoryId });
      expect((await memory.import({ data })).conversations).toMatchObject([{ added: 0 }]);
      expect(await memory.export({ format: "json" })).not.toContain("Debian");
    }
  });

  it("still follow their sources once a backup has joined another notebook", async () => {
    const [{ memory }, { memory: other }] = [await openTestStore(), await openTestStore()];
    const [port, debian] = await write(memory, ...TOPICS);
    await memory.digest({ name: "Ops", memoryIds: [port, debian] });
    await write(other, "Painted the fence");
    await other.import({ data: Buffer.from(await memory.export({ format: "json" })) });
    await other.forget({ memoryId: nth((await other.facts({ subject: "server" })).facts, 1).id });
    expect(await other.export({ format: "json" })).not.toContain("Debian");
    expect(await other.export({ format: "markdown" })).toContain("Ops\nserver port 443");
    await expectCounted(other);
  });
});
