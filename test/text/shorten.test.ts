import fc from "fast-check";
import { expect, test } from "vitest";
import { shownOf } from "../../src/models/transcript.js";
import { shorten } from "../../src/text/shorten.js";

function short(text, language = "english") {
  return shownOf({ text, omitted: shorten(text, { language, isSpoken: true }) });
}

test.each([
  ["Okay, so um we we need a a bigger b battery.", "We need a bigger battery."],
  ["It is, you know, the cheaper one.", "It is, the cheaper one."],
  ["I have some great news - I got the job and it was amazing!", "I got the job!"],
  ["My build fails on Node 20, can you help me with that?", "My build fails on Node 20"],
  ["ok so the studio had mould lol", "the studio had mould"],
  ["## **Step two**: run `npm test`", "Step two: run npm test"],
  ["- [ ] See [the plan](https://example.com/a) <b>first</b>", "See the plan(https://example.com/a) first"],
  ["\u001b[31mError:\u001b[0m disk full\u001b]0;title\u0007", "Error: disk full"],
])("shortens %j", (text, expected) => {
  expect(short(text)).toBe(expected);
});

test.each([
  "No no, we never signed it.",
  "The bolt is 5 mm wide, and the code is one one two.",
  "So many people came.",
  "Do you know the way to Walla Walla?",
  "We ship on Friday, and it's great unless it rains.",
  "I saw the show and it was amazing in Leeds.",
  "The glob src/**/*.ts gives 2**8 files.",
])("leaves %j whole", (text) => {
  expect(short(text)).toBe(text);
});

test("takes no German word for an English sound", () => {
  expect(short("Also, ähm er kommt um acht.", "german")).toBe("Er kommt um acht.");
});

test("never drops a negation, number, name or condition, and only ever leaves words out", () => {
  const kept = ["not", "no", "never", "don't", "if", "unless", "12", "3.5", "seven", "Marta", "Leeds"];
  const others =
    "um uh so well okay, and but the the we we it was great amazing news - you know, I mean like, lol can you help me?";
  const words = fc.array(fc.constantFrom(...kept, ...others.split(" ")), { minLength: 1, maxLength: 14 });
  const holds = fc.property(words, (said) => {
    const shown = short(said.join(" ")).toLowerCase().split(" ");
    const lower = kept.map((word) => word.toLowerCase());
    const protectedIn = (list) => list.map((word) => word.toLowerCase()).filter((word) => lower.includes(word));
    expect(protectedIn(shown)).toEqual(protectedIn(said));
  });
  fc.assert(holds, { seed: 3, numRuns: 2000 });
});
