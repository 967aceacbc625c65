import { expect, test } from "vitest";
import { type Embedder, openMemory } from "../../../src/index.js";
import { nth } from "../../support/inspect.js";
import { Talk } from "../../support/talk.js";
import { BREAD, best, CAR, DOG, eventually, MESSAGES, openChat, pendingIn, Thesaurus, vectorOf } from "./fixture.js";

const MANY = new Talk().messages(200);

test("a write does not wait for the model, and the background catches up", async () => {
  const embedder = new Thesaurus();
  const release = embedder.hold();
  const { memory, warnings } = await openChat({ embedder });
  expect(await pendingIn(memory)).toBe(3);
  expect(await best(memory, "brakes")).toBe(CAR);
  release();
  await eventually(() => pendingIn(memory), 0);
  expect(await best(memory, "canine")).toBe(DOG);
  expect(warnings).toEqual([]);
});

test("a context shows what only meaning finds", async () => {
  const { memory } = await openChat({ embedder: new Thesaurus() }, MANY.toSpliced(50, 0, { content: DOG }));
  await memory.embed();
  const ask = async (query: string) => (await memory.context("chat", { query, budget: 150, touch: false })).text;
  expect(await ask("canine")).toContain(DOG);
  expect(await ask("museum pass")).not.toContain(DOG);
});

test("the background takes up what another process wrote", async () => {
  const { memory, openAgain } = await openChat({ embedder: new Thesaurus() }, [{ content: CAR }]);
  await memory.embed();
  await (await openAgain()).append("chat", { messages: [{ content: DOG }] });
  await eventually(() => best(memory, "canine"), DOG);
});

test("appending pays only for the new passages", async () => {
  const embedder = new Thesaurus();
  const { memory } = await openChat({ embedder }, [{ content: DOG }]);
  for (const content of [CAR, BREAD]) {
    await memory.append("chat", { messages: [{ content }] });
    await memory.embed();
  }
  expect(embedder.asked.passage.toSorted()).toEqual([DOG, CAR, BREAD].sort());
});

test("without embeddings nothing is pending, and `embed` says how to turn them on", async () => {
  const { memory } = await openChat({});
  expect(await pendingIn(memory)).toBe(0);
  expect(await best(memory, "canine")).toBeUndefined();
  await expect(memory.embed()).rejects.toThrow("Embeddings are off");
});

test("`embed` reports progress, keeps its work when it is stopped, and goes on from there", async () => {
  const { memory } = await openChat({ embedder: new Thesaurus(), modelsInBackground: false }, MANY);
  const total = await pendingIn(memory);
  const stop = new AbortController();
  const steps: number[][] = [];
  const onProgress = (...step: number[]): void => {
    steps.push(step);
    stop.abort(new Error("Enough."));
  };
  await expect(memory.embed({}, { signal: stop.signal, onProgress })).rejects.toThrow("Enough.");
  const rest = total - 128;
  expect(await memory.embed({}, { onProgress })).toEqual({ model: "thesaurus", embedded: rest, pending: 0 });
  expect(steps).toEqual([
    [128, total],
    [rest, rest],
  ]);
});

test("without the background, a search warns once of missing vectors", async () => {
  const { memory, warnings } = await openChat({ embedder: new Thesaurus(), modelsInBackground: false });
  for (const _ of [1, 2]) expect(await best(memory, "brakes")).toBe(CAR);
  expect(warnings).toEqual([expect.stringMatching(/\(3\).*Run `embed`/)]);
});

test("a failing model leaves keyword search and one warning, and is tried again later", async () => {
  const embedder = new Thesaurus();
  embedder.before = () => Promise.reject(new Error("no power"));
  const { memory, warnings, clock } = await openChat({ embedder });
  await eventually(() => warnings.length, 1);
  expect(await pendingIn(memory)).toBe(0);
  clock.pass(1);
  await memory.append("chat", { messages: [{ content: "Good night." }] });
  await eventually(() => embedder.asked.passage.length, 7);
  expect(await best(memory, "brakes")).toBe(CAR);
  expect(warnings).toEqual(['Search goes on by keywords only. The embedder "thesaurus" failed (no power).']);
  embedder.before = undefined;
  clock.pass(1);
  await eventually(() => best(memory, "canine"), DOG);
});

test("a model that fails on a query is not asked again at once", async () => {
  const embedder = new Thesaurus();
  const { memory, warnings } = await openChat({ embedder });
  await memory.embed();
  embedder.before = () => Promise.reject(new Error("no power"));
  for (const _ of [1, 2]) expect(await best(memory, "brakes")).toBe(CAR);
  expect(embedder.asked.query).toHaveLength(1);
  expect(warnings).toHaveLength(1);
});

test("another model is noticed before it is asked anything, and takes over only by a rebuild", async () => {
  const { memory, openAgain } = await openChat({ embedder: new Thesaurus("old"), modelsInBackground: false });
  await memory.embed();
  const embedder = new Thesaurus("new");
  const warnings: string[] = [];
  const changed = await openAgain({ embedder, onWarning: (message) => warnings.push(message) });
  await changed.append("chat", { messages: [{ content: "Good night." }] });
  expect(await best(changed, "canine")).toBeUndefined();
  expect(await best(changed, "brakes")).toBe(CAR);
  await expect(changed.embed()).rejects.toMatchObject({ code: "conflict" });
  expect(embedder.asked).toEqual({ passage: [], query: [] });
  expect(warnings).toEqual([expect.stringMatching(/"old", not "new".*embed --rebuild/)]);

  expect(await changed.embed({ rebuild: true })).toEqual({ model: "new", embedded: 4, pending: 0 });
  expect(await best(changed, "canine")).toBe(DOG);
  expect(await best(memory, "canine")).toBeUndefined();
});

test("a rebuild with a model that does not work keeps the old vectors", async () => {
  const { memory, openAgain } = await openChat({ embedder: new Thesaurus() });
  await memory.embed();
  const embedder: Embedder = { model: "broken", embed: async () => [] };
  const changed = await openAgain({ embedder, modelsInBackground: false });
  await expect(changed.embed({ rebuild: true })).rejects.toThrow("gave 0 vectors for 1 texts");
  expect(await best(memory, "canine")).toBe(DOG);
});

test("an embedder may give typed arrays, and gets only short, well-formed text", async () => {
  const asked: string[] = [];
  const embed: Embedder["embed"] = async (texts) => {
    asked.push(...texts);
    return texts.map((text) => Float32Array.from(vectorOf(text)));
  };
  const { memory } = await openChat({ embedder: { model: "typed", embed } });
  await memory.embed();
  expect(await best(memory, `canine \ud83d ${"🐕".repeat(4000)}`)).toBe(DOG);
  expect([...nth(asked, -1)].length).toBeLessThanOrEqual(2000);
  expect(nth(asked, -1)).not.toMatch(/\p{Cs}/u);
});

test("an embedder without a name is refused", async () => {
  await expect(openMemory({ db: ":memory:", embedder: new Thesaurus("") })).rejects.toThrow("embedder: expected");
});

const WITH_VECTORS = MESSAGES.map((message) => ({ ...message, vector: vectorOf(message.content) }));

test("callers' own vectors are searched with no model, and outlast an append", async () => {
  const { memory } = await openChat({}, WITH_VECTORS);
  await memory.append("chat", { messages: [{ content: "Good night." }] });
  expect(await best(memory, "canine", { vector: vectorOf("canine") })).toBe(DOG);
  expect(await best(memory, "", { vector: vectorOf("loaf") })).toBe(BREAD);
});

test("own vectors of another length or model are refused, with their messages", async () => {
  const { memory, openAgain } = await openChat({ embeddingModel: "mine" }, WITH_VECTORS);
  const append = { messages: [{ content: "Good night.", vector: [1, 2] }] };
  await expect(memory.append("chat", append)).rejects.toThrow("A vector has 2 numbers");
  await expect(best(memory, "canine", { vector: [1, 2] })).rejects.toThrow("A vector has 2 numbers");
  const other = await openAgain({ embeddingModel: "theirs" });
  await expect(other.add({ id: "other", messages: WITH_VECTORS })).rejects.toThrow('"mine", not "theirs"');
  expect(await memory.stats()).toMatchObject({ conversations: 1, messages: 3 });
});
