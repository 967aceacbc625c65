import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import type { Message } from "../../src/index.js";
import { expectSound, levelOf, memoriesOf, nth, tokensOf } from "../support/inspect.js";
import { openTestStore, openWithChat } from "../support/store.js";
import { every, Talk } from "../support/talk.js";
import { isStored } from "../support/traces.js";

const BAKERY: Message[] = JSON.parse(readFileSync("examples/bakery.json", "utf8")).messages;

function said(transcript: string): Message[] {
  return transcript.split("\n").map((line) => {
    const [speaker, ...words] = line.trim().split(": ");
    return { speaker, content: words.join(": ") };
  });
}

async function compressed(content: number | Message[], options = {}) {
  const store = await openWithChat(content, options);
  await store.memory.compress("chat");
  const root = nth((await store.memory.view("chat")).memories, 0);
  const page = await levelOf(store.memory, "chat", root.level - 1);
  return { ...store, root, page, text: page.map(({ content }) => content).join("\n") };
}

test("a root says what about, who, when and how it ended, and the page below tells the way there", async () => {
  const { memory, root, text } = await compressed(BAKERY);
  expect(root.heading).toMatch(/bakery/i);
  expect(root.content).toMatch(/^.+\nuser, assistant; Jan–Oct 2025\nuser: .*We opened\./);
  for (const event of [
    "signed the lease",
    "Loan approved",
    "Failed the health inspection",
    "We opened.",
    "assistant: ",
  ])
    expect(text).toContain(event);
  await expectSound(memory, "chat");
});

test("a heading is up to eight phrases that were said, and no month, praise or speaker", async () => {
  const { memory } = await compressed(BAKERY);
  const all = BAKERY.map(({ content }) => content.toLowerCase()).join("\n");
  for (const { heading } of (await memoriesOf(memory, "chat")).filter(({ level }) => level > 0)) {
    const subjects = String(heading).toLowerCase().split(", ");
    expect(subjects.length).toBeLessThanOrEqual(8);
    for (const subject of subjects) expect(all).toContain(subject);
    expect(heading).not.toMatch(/\b(?:june|july|august|good|great|user|assistant)\b/i);
  }
});

test.each([90, 200, 420, 1900])("the level under the root of %i messages is a page", async (count) => {
  const { root, page } = await compressed(count);
  expect(root.tokens).toBeLessThanOrEqual(64);
  expect(tokensOf(page)).toBeGreaterThanOrEqual(300);
});

test("a long summary of one day is parted by subjects, shows its gaps, and passes no stretch over", async () => {
  const { memory } = await compressed(120);
  const summary = nth(await levelOf(memory, "chat", 1), 0);
  expect(summary.content.match(/^\[\p{L}.*\]$/gmu)?.length).toBeGreaterThan(1);
  expect(summary.content).toContain(" …");
  const counts = summary.parentIds.map((id) => summary.lines?.filter(({ sourceId }) => sourceId === id).length ?? 0);
  expect(Math.min(...counts) > 0 || Math.max(...counts) <= 4).toBe(true);
});

test("a summary of more days than it has room to date names its periods", async () => {
  const { text } = await compressed(new Talk().messages(400, every(600)));
  expect(text).toMatch(/^\[Mar–\w+ 2024: .+\]$/m);
  expect(text).not.toMatch(/\[2024-/);
});

const FILLER = said(Array(12).fill("Ana: Yeah, okay, sounds good to me.\nBen: Right, thanks a lot.").join("\n"));

test("a sentence that leans on another comes with it, or not at all", async () => {
  const talk = said(`Ana: I interviewed two plumbers for the kitchen.
    Ben: Fine.
    Ana: He quoted 4,300 euros for the Valmont boiler in Tarnow.
    Ben: What do the tiles and the labour come to?
    Ana: So 9,150.`);
  const { text } = await compressed([...FILLER, ...talk, ...FILLER]);
  expect(text).toContain("two plumbers");
  expect(text).not.toContain("He quoted");
  expect(text.includes("9,150")).toBe(text.includes("labour come to?\nAna: "));
});

test("a later value beats the one that it replaced", async () => {
  const [old, latest] = said(
    "Ana: The staging server listens on port 8080.\nAna: The staging server listens on port 9443.",
  );
  const { root } = await compressed([old, ...FILLER, latest, ...FILLER] as Message[]);
  expect(root.content).toContain("9443");
  expect(root.content).not.toContain("8080");
});

test("keeps what an assistant recommended, and none of its padding or markup", async () => {
  const messages = ["tent", "stove", "rucksack", "lamp", "jacket", "kayak"].flatMap((thing, i): Message[] => [
    { role: "user", content: `Which ${thing} should I buy for my trip to Norway?` },
    {
      role: "assistant",
      content: `Certainly! Let's break this down.\n\n### Options\n${new Talk(i).sentences(9)}\n\nI recommend the **Fjell ${i + 2}** ${thing}. Feel free to ask more!`,
    },
  ]);
  const { text } = await compressed(messages);
  expect(text).toMatch(/I recommend the Fjell \d/);
  expect(text).not.toMatch(/Certainly|break this down|Feel free|\*\*|#/);
});

test.each([
  [
    "texting",
    `sam: my car died on the motorway\nlee: omg\nsam: garage says the gearbox is gone\nlee: btw did u see the game\nsam: nah
    lee: u could get a used van\nsam: maybe\nlee: whats for dinner\nsam: toast lol\nsam: the van at the garage is 3200
    lee: thats not bad for a van\nsam: ok i bought the van\nlee: congrats!!`,
    /van/i,
    "i bought the van",
  ],
  [
    "German",
    `Eva: Guten Morgen! Bei uns regnet es schon wieder.\nUdo: Das Hotel in Bozen kostet 140 Euro, die Hütte am See nur 90 Euro.
    Eva: Die Hütte hat aber keine Dusche, und das Hotel liegt am Bahnhof.\nUdo: Dann nehmen wir das Hotel in Bozen.
    Eva: Meine Schwester hat übrigens einen neuen Hund.`,
    /Hotel/,
    "Dann nehmen wir das Hotel in Bozen.",
  ],
  [
    "Chinese",
    `小周: 早上好！今天天气真不错。\n阿芳: 城东的办公室每月两万元，城西的仓库每月一万元。\n小周: 仓库离地铁太远了，办公室的位置比较方便。
    阿芳: 那就定城东的办公室。\n小周: 对了，我邻居养了一只鹦鹉。`,
    /办公室/,
    "那就定城东的办公室。",
  ],
])("a root finds the subject and the outcome in %s", async (_, transcript, subject, outcome) => {
  const { root } = await compressed(said(transcript));
  expect(root.heading).toMatch(subject);
  expect(root.content).toContain(outcome);
});

test("a pin leaves the root as it was", async () => {
  const { memory, root, chunks } = await compressed(BAKERY);
  await memory.pin(nth(chunks, 3).id);
  await memory.decay();
  const pinned = nth((await memory.view("chat")).memories, 0);
  expect(pinned.heading).toBe(root.heading);
  expect(pinned.content).toContain("We opened.");
});

test("every conversation has a gist, speakers and dates of its own, which follow it as it grows", async () => {
  const { memory } = await openTestStore();
  const messages = [{ speaker: "Ana", content: "The launch moved to 12 May.", time: "2024-03-01T09:00:00.000Z" }];
  const times = { from: "2024-03-01T09:00:00.000Z", to: "2024-03-01T09:00:00.000Z" };
  expect(await memory.add({ id: "chat", messages })).toMatchObject({
    gist: "The launch moved to 12 May.",
    speakers: ["Ana"],
    ...times,
  });
  await memory.append("chat", { messages: BAKERY });
  await memory.append("chat", { messages: [{ speaker: "Zed", content: "Hi." }] });
  const [listed] = (await memory.list()).conversations;
  expect(listed).toMatchObject({
    gist: expect.stringMatching(/oven/i),
    from: times.from,
    to: expect.stringMatching(/^2025-10-27/),
  });
  expect(listed?.speakers.toSorted()).toEqual(["Ana", "Zed", "assistant", "user"]);
});

test.each([true, false])("forgetting reaches headings, gists and speakers (archive: %s)", async (archive) => {
  const secret = { speaker: "Quillon", content: "We signed for the zebrafish tank, and the zebrafish tank is here." };
  const messages = new Talk().messages(200).flatMap((message, i) => (i % 10 === 0 ? [message, secret] : [message]));
  const store = await compressed(messages);
  const { memory } = store;
  await memory.decay({ maxTokens: 0, archive });
  expect(await memory.view("chat")).toMatchObject({
    gist: expect.stringMatching(/zebrafish/i),
    speakers: expect.arrayContaining(["Quillon"]),
  });
  for (const matching of ["zebrafish", "quillon"]) await memory.forget({ matching });
  expect(JSON.stringify([await memory.view("chat"), await memory.export({ format: "json" })])).not.toMatch(
    /zebrafish|quillon/i,
  );
  expect(await isStored(store, "ebrafish")).toBe(false);
  expect((await memory.view("chat")).speakers.toSorted()).toEqual(["Ana", "Ben"]);
});

const MEETING = said(`Ana: Let's go with the blue kiln.
  Ben: Agreed.
  Ana: Ben, can you order the glaze by Friday?
  Ben: Actually, I'm away. Could Cleo take it?
  Cleo: Yes, I can take it.`);

test("another strategy rewrites the summaries, from the archive too, and forgetting undoes an item", async () => {
  const { memory, messages } = await compressed([...FILLER, ...MEETING, ...FILLER]);
  await memory.decay({ maxTokens: 0 });
  await memory.add({ id: "chat", messages, strategy: "meeting" });
  await memory.decay({ maxTokens: 0, archive: false, purgeArchive: true });
  const summary = async () => (await memory.view("chat")).summary;
  expect(await summary()).toMatch(/\nDecision: .*blue kiln\.\nAction \(Cleo\): Order the glaze by Friday$/);
  await memory.forget({ matching: "cleo" });
  expect(await summary()).toContain("blue kiln");
  expect(await memory.export({ format: "json" })).not.toContain("Cleo");
});
