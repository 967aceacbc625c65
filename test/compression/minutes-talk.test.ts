import { readFileSync } from "node:fs";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { findMinutes } from "../../src/compression/minutes/find.js";
import { briefly, minutesOf, sentencesOf } from "./minutes-fixture.js";

/** Turns, with " / " between them. */
const talk = (turns: string): string[] =>
  minutesOf(
    turns.split(/\s+\/\s+/).map((turn) => {
      const [, speaker, content = ""] = /^(.+?): (.*)$/s.exec(turn) ?? [];
      return speaker === "user" || speaker === "assistant" ? { role: speaker, content } : { speaker, content };
    }),
  );

describe("decisions", () => {
  it.each([
    ["Ada: So the decision is to freeze the API on June 1.", "D: Freeze the API on June 1."],
    ["Ada: The offsite will be in Lisbon, that's final.", "D: The offsite will be in Lisbon"],
    ["Ada: Fine, then we keep the old scanner until June.", "D: We keep the old scanner until June."],
    ["Ada: How about we move the stocktake to May? / Ben: Good idea, let's do that.", "D: Move the stocktake to May"],
    ["Ada: I move that we raise the dues. / Ben: Seconded. / Ada: Motion carried.", "D: Raise the dues."],
    ["Ada: Alright, Vienna it is. / Ben: Whatever it is.", "D: Vienna it is"],
    ["Ada: Okay, on travel, we're capping hotels at 800 euros.", "D: On travel, we're capping hotels at 800 euros."],
    ["kat: should we roll back to 4.2 / raj: yes lets do that", "D: roll back to 4.2"],
    [
      "Ada: We decided on the oak floor. / Ben: Good. / Ada: We decided on the oak floor.",
      "D: We decided on the oak floor.",
    ],
  ])("finds one in %s", (turns, item) => expect(talk(turns)).toEqual([item]));

  it.each([
    "Ada: I propose we drop the scanner app. / Ben: No, two depots use it. / Cy: Agreed.",
    "Ada: We could repaint the hall. / Ben: Yeah. / Cy: Who has the key?",
    "Ada: Let's go with the glass roof. / Ben: That's too expensive.",
    "Ada: I move that we paint the hut purple. / Ben: The motion fails.",
    "Ada: We could rent a van. / Ben: Or a trailer. / Cy: Let's do that.",
    "Ada: Let's target June 3. / Ben: That is a holiday. / Ada: Let's make it June 10.",
    "Ada: We haven't decided on the logo. / Ben: Have we decided on the font?",
    "Ada: If the grant comes, we'll go with the glass roof.",
    "Ada: We decided not to do it. / Ben: Agreed, Ada!",
    "Ada: Let's move on to the budget. / Ben: Sounds good. / Ada: We will go now to Ms. Ito.",
  ])("finds none in %s", (turns) => expect(talk(turns)).toEqual([]));

  it.each([
    ["We decided to lease the forklift.", "Change of plan: we'll buy the forklift instead."],
    ["Let's go with Redis for the cache.", "We'll use Valkey for the cache."],
    ["Let's go with the blue cover.", "Let's go with the green cover."],
    ["We'll launch on May 4.", "We'll launch on June 8."],
    ["We're going with Northwind.", "Scratch that, we're going with Contoso."],
  ])("lets “%s” give way to “%s”", (first, second) => {
    expect(talk(`Ada: ${first} / Ben: There is news on that. / Ada: ${second}`)).toEqual(talk(`Ada: ${second}`));
    expect(talk(`Ada: ${first}`)).toHaveLength(1);
  });

  it("keeps decisions that only share a word", () => {
    const turns = "Ada: We'll launch on May 4. / Ben: Actually, we stay on Debian until after the launch.";
    expect(talk(turns)).toHaveLength(2);
  });
});

describe("action items", () => {
  it.each([
    ["Ada: Ben, would you order the shelving? / Ben: Will do, by Monday.", "A(Ben|Monday): Order the shelving"],
    [
      "Ada: Can you order the shelving, Ben? / Ben Oke: I'll do it tomorrow.",
      "A(Ben Oke|tomorrow): Order the shelving",
    ],
    ["Ada: Can somebody water the seedlings? / Cy: I can do that.", "A(Cy|): Water the seedlings"],
    ["Ada: Who is going to run the raffle? / Cy: I will. The deadline is the 20th.", "A(Cy|the 20th): Run the raffle"],
    ["Ada: I'll call the bank. / Cy: The bins are full. / Ben: I'll do it.", "A(Ada|): Call the bank."],
    ["Ada: Dana will send the deeds by 3 May.", "A(Dana|3 May): Send the deeds by 3 May."],
    ["Ada: I'll book a table for Friday.", "A(Ada|): Book a table for Friday."],
    [
      "jo: ok ill buy the train tickets tonight / sam: i'll sell a kidney lol",
      "A(jo|tonight): buy the train tickets tonight",
    ],
    ["Ada: So, uh, Ben, you're gonna, um, send the contract. / Ben: Yep.", "A(Ben|): Send the contract."],
    ["Ada: I'll call the insurer. / Ben: I know them, I'll take that over.", "A(Ben|): Call the insurer."],
    [
      "Ada: Ben, please draft the tender by Friday. / Ben: I'm away. Could Cy take it? / Cy: Sure.",
      "A(Cy|Friday): Draft the tender by Friday.",
    ],
    [
      "Cy: I'll run the benchmark. / Ada: Hm. / Ben: Hm. / Cy: Hm. / Ada: Hm. / Ada: Ben will take over the benchmark.",
      "A(Ben|): Run the benchmark.",
    ],
    [
      "Cy: I'll mail the invoices by Friday. / Ada: Could you make it Monday? / Cy: Sure.",
      "A(Cy|Monday): Mail the invoices.",
    ],
    ["Ada: I'll call the bank. / Cy: Who fancies a walk outside? / Ben: I'll do it.", "A(Ada|): Call the bank."],
  ])("finds one in %s", (turns, item) => expect(talk(turns)).toEqual([item]));

  it.each([
    "Ada: Ben, could you draft the letter? / Ben: Sorry, I can't.",
    "Ada: Ben, please draft the letter. / Ben: I'd rather not.",
    "Ada: Ben, could you draft the letter? / Cy: Yes, he is good at that.",
    "Ada: Someone has to fix the gate. / Ben: True.",
    "Ada: Ben, please call the plumber. / Ben: Okay. / Ada: Never mind the plumber, the leak stopped.",
    "Ada: I'll need a holiday after this. / Ben: I'll just share my screen. / Cy: Maybe I'll write a book.",
    "Ada: I'll send it to them. / Ben: Prices will change a lot.",
  ])("finds none in %s", (turns) => expect(talk(turns)).toEqual([]));

  it("records the other messages that an item rests on", () => {
    const lines = sentencesOf([
      { speaker: "Ada", content: "Someone has to fix the gate." },
      { speaker: "Cy", content: "It squeaks." },
      { speaker: "Ben", content: "I'll do it, today." },
    ]);
    expect(findMinutes(lines)).toMatchObject([
      {
        text: "Someone has to fix the gate.",
        omitted: [0, 15],
        minute: { owner: "Ben", due: "today", positions: [2] },
      },
    ]);
  });
});

it("reads German", () => {
  expect(
    talk(`Jo: Wir sollten den Server im Keller lassen. / Eva: Nein, da ist es zu feucht. / Jo: Dann nehmen wir den Dachboden. /
      Eva: Ich rufe am 6. Mai den Anbieter an. / Jo: Paul, kannst du die Kabel bestellen? / Paul: Leider nicht. /
      Jo: Eva, kannst du bitte das Angebot bis Freitag prüfen? / Eva: Mach ich.`),
  ).toEqual([
    "D: Dann nehmen wir den Dachboden.",
    "A(Eva|6. Mai): Ich rufe am 6. Mai den Anbieter an.",
    "A(Eva|Freitag): Das Angebot bis Freitag prüfen",
  ]);
});

it("reads Chinese", () => {
  expect(
    talk(`王伟: 我建议把发布会放在上海。 / 李娜: 不行，太贵了。 / 王伟: 那我们决定在杭州举办发布会。 /
      李娜: 我明天联系场地。 / 王伟: 张强，请你下周一前准备预算表。 / 张强: 没问题。`),
  ).toEqual(["D: 我们决定在杭州举办发布会。", "A(李娜|明天): 明天联系场地。", "A(张强|下周一): 下周一前准备预算表。"]);
});

it("takes nothing from an assistant, a tool or code", () => {
  expect(
    minutesOf([
      { role: "user", content: "Should we use Redis? Can you write the cache layer?" },
      {
        role: "assistant",
        content: "Sure. I'll write the cache layer.\n\nNext steps:\n- Install Valkey\n- [ ] Add tests",
      },
      { role: "user", content: "Let's do that.\n```\nTODO: remove the shim\n```\n// TODO: fix the types" },
      { role: "tool", content: "Decision: cache miss" },
    ]),
  ).toEqual([]);
  const { messages } = JSON.parse(readFileSync("examples/bakery.json", "utf8"));
  expect(minutesOf(messages)).toContain("D: I'm going with Wren & Rye.");
});

it("keeps an item that was found before, until a later one replaces it", () => {
  const [kept, later] = ["Ada: We could launch on May 4. / Ben: Agreed.", "We'll launch on June 8."];
  const turns = [...kept.split(" / "), `Cy: ${later}`].map((turn) => turn.split(": "));
  const lines = sentencesOf(turns.map(([speaker, content = ""]) => ({ speaker, content })));
  const found = findMinutes(lines.slice(0, 2));
  expect(findMinutes(found)).toEqual(found);
  expect(findMinutes([...found, ...lines.slice(2)]).map(briefly)).toEqual([`D: ${later}`]);
});

it("gives well-formed copies of its input, in order, whatever is said", () => {
  const phrase = fc.constantFrom(
    ...`I'll|Ben,|please|can you|send the report|by Friday|make it Monday|we decided to|let's go with|Redis|instead|no|sure|um|
      I'll take it|agreed|\n|.|?|,|\n- [x] |\n## Decisions\n|\nAction items:\n|TODO:|(Ada)|@cy|我来|联系场地|明天|😀|İ`.split(
      "|",
    ),
    "\n| Task | Owner |\n| ",
    "|",
  );
  const content = fc.array(phrase, { minLength: 1, maxLength: 8 }).map((words) => words.join(" "));
  const message = fc.record({ speaker: fc.constantFrom("Ada", "Ben", undefined), content });
  const property = fc.property(fc.array(message, { maxLength: 12 }), (messages) => {
    const lines = sentencesOf(messages);
    const before = structuredClone(lines);
    let last = -1;
    for (const { text, position, offset, omitted = [], minute } of findMinutes(lines)) {
      const index = lines.findIndex((line) => line.position === position && line.offset === offset);
      expect(index).toBeGreaterThan(last);
      last = index;
      expect(text).toBe(lines[index]?.text);
      expect(omitted).toEqual([...new Set(omitted)].filter((at) => at <= text.length).sort((a, b) => a - b));
      expect(omitted.length % 2).toBe(0);
      expect(omitted).not.toEqual([0, text.length]);
      expect(minute.positions).not.toContain(position);
    }
    expect(structuredClone(lines)).toEqual(before);
  });
  fc.assert(property, { seed: 7, numRuns: 500 });
});
