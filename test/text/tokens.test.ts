import fc from "fast-check";
import { countTokens as reference } from "gpt-tokenizer/encoding/o200k_base";
import { expect, test } from "vitest";
import { featuresOf } from "../../src/text/features.js";
import { readWord, termsOf, wordsOf } from "../../src/text/terms.js";
import { countTokens, truncate } from "../../src/text/tokens.js";

const parts = "a,The,'s,7,2024, ,  ,\n,\r\n,\t,.,. ,:,/,?!,é,я,北京,😀,\u00a0,\u3000,\u0085,\ufeff,<|endoftext|>".split(
  ",",
);
const text = fc.array(fc.constantFrom(...parts), { size: "medium" }).map((chosen) => chosen.join(""));

test("counts the same as the tokenizer does on the whole text", () => {
  const agrees = (sample) => countTokens(sample) === reference(sample, { disallowedSpecial: new Set() });
  fc.assert(fc.property(text, agrees), { seed: 1, numRuns: 2000 });
});

test("finds the same terms as reading word by word does", () => {
  const byWord = (sample) => wordsOf(sample).flatMap((word) => readWord(word).terms);
  fc.assert(
    fc.property(text, (sample) => {
      expect(termsOf(sample)).toEqual(byWord(sample));
    }),
    { seed: 1, numRuns: 1000 },
  );
});

test("stays right when more distinct words come than are remembered", () => {
  const known = "The rent is 1,450 a month, said Okonkwo.";
  const read = () => [countTokens(known), termsOf(known), featuresOf(known)];
  const before = read();
  for (let round = 0; round < 3; round++) {
    const numbers = Array.from({ length: 130_000 }, (_, i) => String(1_000_000 + round * 130_000 + i));
    // Each is a space and three groups of digits.
    expect(countTokens(` ${numbers.join(" ")}`)).toBe(numbers.length * 4);
    expect(termsOf(numbers.slice(-3).join(" "))).toEqual(numbers.slice(-3));
    expect(read()).toEqual(before);
  }
});

test("truncates to a start of the text", () => {
  expect(truncate("one two three four five", 3)).toBe("one two three");
  expect(truncate("short", 3)).toBe("short");
});
