import { describe, expect, test } from "vitest";
import { openMemory } from "../../src/index.js";
import { passageCuts, sentencesOf } from "../../src/text/sentences.js";

/** Some lines that matter, spread through small talk. */
function amid(chatter, facts, speakers = ["A", "B"]) {
  return facts
    .flatMap((fact, i) => [...Array.from({ length: 30 }, (_, k) => chatter[(i + k) % chatter.length]), fact])
    .map((content, i) => ({ speaker: speakers[i % speakers.length], content }));
}

async function summarise(messages, strategy = "balanced") {
  const memory = await openMemory({ db: ":memory:" });
  const { id } = await memory.add({ messages, strategy });
  await memory.compress(id);
  const [first, root] = [await memory.view(id, { level: 1 }), await memory.view(id)];
  await memory.close();
  return { summary: first.summary, root: root.summary };
}

describe("balanced", () => {
  test.each([
    [
      "English",
      ["Oh wow, that's really great to hear!", "Yeah, thanks, how are you doing?", "Sounds good, talk to you soon."],
      ["I signed the lease on Tuesday for $1,850 a month.", "My notes are at https://example.com/a/b?c=1 now."],
    ],
    [
      "German",
      ["Ja, das ist wirklich schön zu hören.", "Danke, und wie geht es dir so?", "Na gut, dann bis später mal."],
      ["Ich ziehe am 14. März nach Lübeck um.", "Meine Miete beträgt dort 940 Euro im Monat."],
    ],
    [
      "Russian",
      ["Да, это очень хорошо, спасибо.", "Ну а как у тебя дела вообще?", "Ладно, тогда до скорого."],
      ["Я вчера купила билеты в Казань на 12 мая.", "Мой поезд уходит с Казанского вокзала в 23:08."],
    ],
    [
      "Chinese",
      ["是啊，真的太好了。", "谢谢你，你最近怎么样？", "好的，那就这样吧。"],
      ["我们周五去北京开会，预算是三万元。", "我下个月要搬到杭州西湖区。"],
    ],
    [
      "Japanese",
      ["そうですね、よかったですね。", "ありがとう、そちらはどうですか？", "はい、ではまたあとで。"],
      ["私は来週の金曜日に京都へ出張します。", "新しい事務所の家賃は月18万円に決めました。"],
    ],
  ])("keeps whole facts over small talk in %s", async (_, chatter, facts) => {
    const { summary } = await summarise(amid(chatter, facts));
    for (const fact of facts) expect(summary).toContain(fact);
  });

  test("dates and attributes its lines", async () => {
    const messages = amid(
      ["Oh wow, that's really great to hear!"],
      ["I adopted a greyhound from the Eastside shelter."],
    );
    const { root, summary } = await summarise(
      messages.map((message) => ({ ...message, time: "2024-05-06T10:00:00Z" })),
    );
    expect(root).toContain("A, B; 6 May 2024\n");
    expect(summary).toContain("\n[2024-05-06]\n");
    expect(root).toMatch(/A: .*I adopted a greyhound from the Eastside shelter\./s);
  });
});

test("a meeting fades to its decisions and action items, where a chat would keep the stories", async () => {
  const stories = ["Lisbon", "Kyoto", "Tromsø", "Oaxaca", "Tbilisi", "Zanzibar"].map(
    (place, i) => `I went kayaking near ${place} last year with ${i + 3} cousins.`,
  );
  const outcomes = [
    "We agreed to move the release to the second quarter.",
    "Finance will send the new budget by Friday.",
  ];
  const messages = amid(["Yeah, okay.", "Mm-hmm, right."], [...stories.slice(0, 3), ...outcomes, ...stories.slice(3)]);
  const [meeting, chat] = [await summarise(messages, "meeting"), await summarise(messages)];
  expect(meeting.root).toContain(`Decision: ${outcomes[0]}\nAction (Finance): Send the new budget by Friday.`);
  expect(meeting.root).not.toContain("kayaking");
  expect(chat.summary).toContain("kayaking");
});

test("a coding session keeps the task, command, error and outcome, and none of the bulk output", async () => {
  const bulk = Array.from({ length: 150 }, (_, i) => `compiled module chunk-${i * 37}.bundle in ${i + 11} ms`).join(
    "\n",
  );
  const { summary } = await summarise(
    [
      { role: "user", content: "Make the date parser in src/dates/parse.ts accept leap days." },
      { role: "assistant", content: "", toolCalls: [{ id: "1", name: "bash", arguments: "npm test -- dates" }] },
      { role: "tool", toolCallId: "1", content: `${bulk}\nRangeError: 2024-02-29 is out of range\n${bulk}` },
      { role: "assistant", content: "I fixed the leap year check in daysInMonth, and all 42 tests pass." },
    ],
    "code",
  );
  for (const kept of ["src/dates/parse.ts", "npm test -- dates", "RangeError: 2024-02-29", "42 tests pass"]) {
    expect(summary).toContain(kept);
  }
  expect(summary).not.toContain("compiled module");
});

describe("sentences", () => {
  const split = (text) => sentencesOf(text).map(({ start, end }) => text.slice(start, end));

  test.each([
    ["Dr. Lee paid $3.50, e.g. in cash. Then we left!", ["Dr. Lee paid $3.50, e.g. in cash.", "Then we left!"]],
    ["See https://example.com/a.b?c=1. Or src/a.ts.", ["See https://example.com/a.b?c=1.", "Or src/a.ts."]],
    ["1. Buy flour\n2. Bake", ["1. Buy flour", "2. Bake"]],
    ["今天下雨。明天呢？", ["今天下雨。", "明天呢？"]],
  ])("splits %j", (text, sentences) => {
    expect(split(text)).toEqual(sentences);
  });

  test("never cuts an emoji in two", () => {
    const text = `a${"😀".repeat(3000)}`;
    const cuts = passageCuts(text);
    expect(cuts.length).toBeGreaterThan(2);
    for (const cut of cuts) expect(text.slice(cut, cut + 2)).toBe("😀");
  });
});
