import fc from "fast-check";
import { expect, test } from "vitest";
import { messageSchema } from "../../src/models/message.js";

const upTo = (max) => fc.integer({ min: 0, max }).map((number) => String(number).padStart(2, "0"));
const stored = (time) => messageSchema.safeParse({ content: "", time }).data?.time;

test("a message's time reads the same with and without its milliseconds", () => {
  const property = fc.property(upTo(13), upTo(32), upTo(25), upTo(61), upTo(61), (month, day, hour, minute, second) => {
    const time = `2023-${month}-${day}T${hour}:${minute}:${second}`;
    expect(stored(`${time}.000Z`)).toBe(stored(`${time}Z`));
  });
  fc.assert(property, { seed: 1, numRuns: 2000 });
  expect(stored("2023-02-28T09:30:00Z")).toBe("2023-02-28T09:30:00.000Z");
  expect(stored("2023-02-29T09:30:00.000Z")).toBeUndefined();
});
