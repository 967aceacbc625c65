import { describe, expect, it } from "vitest";
import type { FadingMemory, ListRequest } from "../../../src/index.js";
import { openTestStore } from "../../support/store.js";

const said = (content: string, ...times: string[]) => times.map((time) => ({ speaker: "Zoë Groß", content, time }));

async function ids(memory: FadingMemory, request: ListRequest = {}): Promise<string> {
  const found: string[] = [];
  let cursor: string | undefined;
  do {
    const page = await memory.list({ ...request, limit: 1, cursor });
    found.push(...page.conversations.map(({ id }) => id));
    cursor = page.nextCursor ?? undefined;
  } while (cursor);
  return found.join(" ");
}

/** They are stored in January 2025, a day apart. */
async function openFilled(agent?: string) {
  const store = await openTestStore();
  // The agent's "loaf" is then stored under an alias.
  if (agent) await store.memory.add({ id: "loaf", messages: said("Not theirs.", "2024-12-01T10:00:00Z") });
  const memory = agent ? store.memory.forAgent(agent) : store.memory;
  for (const conversation of [
    { id: "loaf", title: "Sourdough troubleshooting", messages: said("It is flat.", "2024-12-01T10:00:00Z") },
    { id: "undated", title: "北京旅行", text: "Ben: The ferry leaves at nine." },
    { id: "loan", title: "Crédit", messages: said("The rate rose.", "2023-03-01T10:00:00Z", "2024-02-01T10:00:00Z") },
    { id: "jam", title: "Sourdough", messages: said("Plums are ripe.", "2024-12-01T10:00:00Z") },
  ]) {
    await memory.add(conversation);
    store.clock.pass(1);
  }
  return { ...store, memory };
}

describe.each([undefined, "ann"])("for the agent %s", (agent) => {
  it("pages by when they were stored, or by their own dates", async () => {
    const { memory } = await openFilled(agent);
    expect(await ids(memory)).toBe("jam loan undated loaf");
    expect(await ids(memory, { sort: "date" })).toBe("undated loaf jam loan");
    const { nextCursor } = await memory.list({ limit: 1 });
    await expect(memory.list({ sort: "date", cursor: nextCursor ?? "" })).rejects.toThrow(/sort "stored"/);
  });

  it("matches titles, gists and speakers in any letter case or accents", async () => {
    const { memory } = await openFilled(agent);
    expect(await ids(memory, { query: "SOURDOUGH" })).toBe("jam loaf");
    expect(await ids(memory, { query: "credit zoe gross" })).toBe("loan");
    expect(await ids(memory, { query: "férry" })).toBe("undated");
    expect(await ids(memory, { query: "北京" })).toBe("undated");
    expect(await ids(memory, { query: "%" })).toBe("");
  });

  it.each(["stored", "date"] as const)("keeps those that reach into a period, sorted by %s", async (sort) => {
    const { memory } = await openFilled(agent);
    expect(await ids(memory, { sort, since: "2023-06-01", until: "2023-06-30" })).toBe("loan");
    expect(await ids(memory, { sort, until: "2023-03-01" })).toBe("loan");
    expect(await ids(memory, { sort, since: "7d" })).toBe("undated");
    await expect(memory.list({ since: "soon" })).rejects.toMatchObject({ code: "invalid_input" });
  });

  it("takes an id first, then the start of one or a title, then the start of a title", async () => {
    const { memory } = await openFilled(agent);
    await memory.label("undated", { title: "jam" });
    await memory.remember("A note.");
    const names = ["jam", "und", "sourdough", "sourdough t", "CREDIT", "zzz", "", "not"];
    const found = await Promise.all(names.map((name) => memory.idNamed(name)));
    expect(found).toEqual(["jam", "undated", "jam", "loaf", "loan", undefined, undefined, undefined]);
    await expect(memory.idNamed("loa")).rejects.toMatchObject({
      code: "ambiguous_id",
      message: expect.stringMatching(/loaf {2}Sourdough troubleshooting\n {2}loan {2}Crédit/),
    });
  });

  it("renames and tags a conversation without moving it", async () => {
    const { memory } = await openFilled(agent);
    const { updatedAt } = await memory.view("loaf");
    const labelled = await memory.label("loaf", { title: "Bread", addTags: ["food", "home", "food"] });
    expect(labelled).toMatchObject({ id: "loaf", title: "Bread", tags: ["food", "home"], updatedAt });
    expect(await ids(memory, { query: "bread", tag: "food" })).toBe("loaf");
    expect((await memory.search({ query: "flat", tag: "food" })).results).toHaveLength(1);
    expect(await memory.label("loaf", { removeTags: ["food"] })).toMatchObject({ title: "Bread", tags: ["home"] });
    expect((await memory.search({ query: "flat", tag: "food" })).results).toEqual([]);
    expect(await memory.label("loaf", { title: null, tags: ["x"] })).toMatchObject({ title: null, tags: ["x"] });

    const addTags = Array.from({ length: 100 }, (_, i) => `t${i}`);
    await expect(memory.label("loaf", { addTags })).rejects.toMatchObject({ code: "too_large" });
    await expect(memory.label("loaf", {})).rejects.toMatchObject({ code: "invalid_input" });
    await expect(memory.label("und", { title: "x" })).rejects.toMatchObject({ code: "not_found" });
  });
});
