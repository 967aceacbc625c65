import fc from "fast-check";
import { expect, it } from "vitest";
import type { Message } from "../../src/index.js";
import { countTokens } from "../../src/text/tokens.js";
import { DAY, openTestStore } from "../support/store.js";
import { Talk } from "../support/talk.js";

const user = (content: string, day?: string): Message => ({ role: "user", content, time: day && `${day}T10:00:00Z` });
const textOf = ({ messages }: { messages: Message[] }) => messages.map(({ content }) => content).join("\n");

async function household() {
  const store = await openTestStore();
  const { memory } = store;
  await memory.add({
    id: "move",
    title: "The move",
    tags: ["home"],
    messages: [user("The piano goes to Leeds.", "2024-04-02")],
  });
  await memory.add({ id: "tuning", messages: [user("The piano was tuned for 90 pounds.", "2024-03-05")] });
  await memory.add({ id: "bobs", agent: "bob", messages: [user("Call me Bob. My piano is a Bechstein.")] });
  await memory.remember("The piano stool is in the attic.");
  await memory.remember({ subject: "Bob's piano", relation: "costs", object: "a fortune" }, { agent: "bob" });
  return store;
}

it("answers come from every conversation and note, grouped, dated and oldest first", async () => {
  const { memory } = await household();
  const { text, memoryIds } = await memory.context({ budget: 500, query: "piano" });
  expect(text).toBe(
    [
      "## tuning\n[2024-03-05]\nuser: The piano was tuned for 90 pounds.",
      "## The move\n[2024-04-02]\nuser: The piano goes to Leeds.",
      "## Notes\n[2025-01-01]\nThe piano stool is in the attic.",
    ].join("\n\n"),
  );
  for (const id of memoryIds) expect((await memory.get(id, { touch: false })).accessCount).toBe(1);
});

it("a tag, a period or an agent narrows it", async () => {
  const { memory } = await household();
  const headings = async (scope: object) =>
    (await memory.context({ budget: 500, query: "piano", ...scope })).text.match(/(?<=^## ).*/gm);
  expect(await headings({ tag: "home" })).toEqual(["The move"]);
  expect(await headings({ until: "2024-03-31" })).toEqual(["tuning"]);
  expect((await headings({ agent: "bob" })).sort()).toEqual(["Notes", "bobs (2025-01-01)"]);
});

it("an account of a month holds that month alone, even from the middle of a long conversation", async () => {
  const { memory } = await household();
  const year = new Talk(3).messages(900).map((message, i) => ({
    ...message,
    time: new Date(Date.UTC(2024, 0, 1) + (i * DAY) / 3).toISOString(),
  }));
  await memory.add({ id: "year", messages: year });
  await memory.compress("year");
  const { text } = await memory.context({ budget: 600, since: "2024-03-01", until: "2024-03-31" });
  expect(text).toContain("tuned for 90 pounds");
  expect(text).toContain("## year");
  expect(countTokens(text)).toBeGreaterThan(400);
  expect(text).not.toMatch(/Leeds|attic|2024-(?!03)|\b(?:Jan|Feb|Apr)\b/);
  expect((await memory.context({ budget: 600, query: "What happened in March?" })).text).toBe(text);
});

it("an account says how many conversations it has no room for", async () => {
  const { memory } = await openTestStore();
  for (let i = 0; i < 12; i++) await memory.add({ id: `c${i}`, messages: new Talk(i).messages(10) });
  const { text } = await memory.context({ budget: 300 });
  expect(text).toContain(`left out for lack of room: ${12 - text.match(/^## /gm).length})`);
});

it("fit with across knows the allergy and the facts, and nothing of another agent", async () => {
  const { memory } = await household();
  await memory.add({ id: "dinner", messages: [user("I'm severely allergic to peanuts.")] });
  await memory.remember({ subject: "user", relation: "lives in", object: "York" });
  const question = [user("What am I allergic to? And where is my piano?")];
  expect((await memory.fit("next", question, { budget: 1000 })).messages).toEqual(question);

  const own = await memory.fit("next", question, { budget: 1000, across: true });
  expect(own.messages[0].content).toMatch(/^The user's standing requests.*\n- I'm severely allergic to peanuts.$/);
  expect(textOf(own)).toMatch(/York.*Leeds/s);
  expect(textOf(own)).not.toMatch(/Bob|Bechstein/);
  expect(own.messages.at(-1)).toBe(question[0]);
  own.messages.forEach(({ role }, i) => {
    expect(role).toBe(i % 2 ? "assistant" : "user");
  });

  const bobs = textOf(await memory.fit("other", question, { budget: 1000, across: true, agent: "bob" }));
  expect(bobs).toMatch(/Call me Bob.*fortune.*Bechstein/s);
  expect(bobs).not.toMatch(/peanuts|York|Leeds/);
});

it("the profile has an owner's pins and current facts alone", async () => {
  const { memory } = await household();
  for (const id of ["move", "bobs"]) await memory.pin((await memory.view(id)).memories[0].id);
  const [own, bobs] = [await memory.profile(), await memory.forAgent("bob").profile()];
  expect(own).toMatchObject({ instructions: [], pins: [{ conversationId: "move" }], facts: [] });
  expect(bobs).toMatchObject({
    instructions: [{ text: "Call me Bob." }],
    pins: [{ conversationId: "bobs" }],
    facts: [{ object: "a fortune" }],
  });
  expect((await memory.context({ budget: 400, query: "weather" })).text).toContain("Leeds");
});

it("no budget is ever exceeded", async () => {
  const { memory } = await household();
  for (let i = 0; i < 5; i++)
    await memory.add({ id: `c${i}`, messages: [user(`Always list item${i} first.`), ...new Talk(i).messages(60)] });
  const history = [...new Talk(9).messages(30).map(({ content }) => user(content)), user("Which ferry, which piano?")];
  const holds = async (budget: number, query?: string) => {
    const { text, tokens } = await memory.context({ budget, query, touch: false });
    expect([countTokens(text), tokens <= budget]).toEqual([tokens, true]);
    const fitted = await memory.fit("chat", history, { budget: budget + 40, across: true, touch: false });
    expect(fitted.tokens).toBeLessThanOrEqual(budget + 40);
  };
  const query = fc.constantFrom(undefined, "piano", "ferry budget");
  await fc.assert(fc.asyncProperty(fc.integer({ min: 1, max: 900 }), query, holds), { seed: 15, numRuns: 40 });
});
