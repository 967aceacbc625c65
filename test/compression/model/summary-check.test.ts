import { describe, expect, test } from "vitest";
import type { Complete } from "../../../src/index.js";
import { whyNoSummary } from "../../../src/providers/summary-check.js";
import { nth } from "../../support/inspect.js";
import { openTestStore, openWithChat } from "../../support/store.js";
import { Talk } from "../../support/talk.js";
import { PROSE, proseOf } from "./mock.js";

const ENGLISH = `user: My bicycle chain keeps slipping on hills, and I have to ride to Leeds on Sunday. Please help.
assistant: A slipping chain is usually stretched. Try a gauge, and if it shows over 0.75, replace the cassette too.
user: It shows 1.0. The shop wants 85 pounds for both, so I'll let them do it tomorrow.`;
const GERMAN = `Lena: Sollen wir im Urlaub nach Rügen oder in den Harz fahren? Bitte sag es mir heute.
Murat: An der Ostsee ist die Ferienwohnung zu teuer, und wandern wollte ich schon lange.
Lena: Gut, dann buche ich die Hütte in Braunlage für 640 Euro.`;
const CHINESE = `小王：我们下个月搬家，是租望京的两居室，还是通州的三居室？
小李：通州离公司太远了，每天上班要两个小时。
小王：那就定望京吧，房租每月八千，我明天去签合同。`;
const OUTAGE = `user: The server fails every request with a timeout error.
assistant: That error means the model takes too long to load. Raise the timeout on the server.`;
const LONG = `${ENGLISH}\n${new Talk().paragraphs(50)}\n${OUTAGE}`;

describe("a reply", () => {
  test.each([
    ["a paraphrase", ENGLISH, "A worn drivetrain made the bike skip, so a mechanic will swap chain and cassette."],
    ["a short root", ENGLISH, "Bicycle repair."],
    ["one detail of a long source", LONG, "The cassette is replaced before the ride to Leeds."],
    ["what somebody asked for", ENGLISH, "The user wants a fix for a slipping chain."],
    ["talk of errors", OUTAGE, "Requests to the server failed, and the assistant recommended a longer timeout."],
    ["German", GERMAN, "Die beiden entschieden sich aus Kostengründen gegen das Meer und für Braunlage."],
    ["a German compound", GERMAN, "Urlaubsplanung: Es geht zum Wandern."],
    ["English about German", GERMAN, "Lena and Murat settled on a cabin in the mountains."],
    ["Chinese", CHINESE, "两人商量租房，因通勤时间长，最终选定望京。"],
    ["a short Chinese root", CHINESE, "搬家计划已确定。"],
  ])("is taken if it is %s", (_, source, reply) => {
    expect(whyNoSummary(reply, source, source)).toBeUndefined();
  });

  test.each([
    [ENGLISH, "Please provide the text, and I can help."],
    [ENGLISH, "Roses are red, violets are blue, the moon is a lantern that shines upon you."],
    [LONG, "The server is busy. Please try your request again later."],
    [LONG, "Something went wrong."],
    [LONG, "Two people exchange views on a number of things."],
    [GERMAN, "Leider kann ich bei dieser Anfrage nicht helfen."],
    [CHINESE, "抱歉，我们无法处理这个请求。"],
  ])("is refused if it shares almost nothing with its source (%#)", (source, reply) => {
    expect(whyNoSummary(reply, source, source)).toMatch(/shares almost nothing/);
  });

  test.each([
    "**Reasoning:** the chain slips, the cassette is worn, the ride is to Leeds.",
    "Okay, so the user has a bicycle chain that slips. What matters most?",
    "The chain and the cassette are the main things. I need to summarize that briefly.",
  ])("is refused if it thinks aloud, even about its source: %s", (reply) => {
    expect(whyNoSummary(reply, ENGLISH, ENGLISH)).toMatch(/thinks aloud/);
  });

  test("may repeat instructions that the conversation itself quotes", () => {
    const rule = "Copy names, numbers and dates exactly as they stand.";
    const source = `Ana: Our style guide says this. ${rule}`;
    expect(whyNoSummary(`Ana quoted the guide: ${rule}`, source, `${rule}\n${source}`)).toBeUndefined();
  });
});

test.each<[RegExp, Complete]>([
  [/shares almost nothing.*Lisbon/, async () => "The capital of Portugal is Lisbon."],
  [/repeats its instructions/, async ({ system }) => `${PROSE} ${system.split("\n")[1]}`],
  [/repeats its instructions/, async ({ prompt }) => prompt.slice(0, 120)],
  [/thinks aloud/, async () => "Let me summarise what Ana and Ben said."],
  [/replied with an error/, async () => "Error calling the backend: Ana and Ben not found"],
])("a reply is not stored, and is tried again later, when it %s", async (cause, first) => {
  const replies = [first];
  const summarizer: Complete = (request) => replies.shift()?.(request) ?? Promise.resolve(PROSE);
  const { memory, clock } = await openWithChat(4, { summarizer, modelsInBackground: false });
  await memory.compress("chat");
  const root = async () => nth((await memory.view("chat")).memories, 0);
  const before = await root();
  expect(await memory.summarize()).toMatchObject({ pending: 1, failures: [expect.stringMatching(cause)] });
  expect(await root()).toEqual(before);
  clock.pass(1);
  await memory.summarize();
  expect(proseOf(await root())).toBe(PROSE);
});

test("a digest that is no summary of its notes is not stored", async () => {
  const summarizer = async () => "Your trial has expired.";
  const { memory } = await openTestStore({ summarizer, modelsInBackground: false });
  const { notes } = await memory.remember({ content: "The boiler was serviced in March." });
  const digest = memory.digest({ name: "House", memoryIds: notes.map(({ id }) => id) });
  await expect(digest).rejects.toThrow(/wrote no summary: it shares almost nothing/);
  expect(await memory.export({ format: "json" })).not.toContain("trial");
});
