import { expect, onTestFinished, test } from "vitest";
import { openMemory } from "../../src/index.js";

/** A mistake that only a caller without types can make. */
const untyped = (value: unknown): never => value as never;
const refusal = (pattern: RegExp): object => ({ code: "invalid_input", message: expect.stringMatching(pattern) });

test("arguments of the wrong type are refused with what to give", async () => {
  await expect(openMemory(untyped("chat.db"))).rejects.toMatchObject(refusal(/\{ db: /));

  const memory = await openMemory({ db: ":memory:" });
  onTestFinished(() => memory.close());
  const history = [{ role: "user", content: "Hello" }];
  await expect(memory.view(untyped({ id: "a" }))).rejects.toMatchObject(refusal(/id as a string/));
  await expect(memory.drill(untyped(undefined))).rejects.toMatchObject(refusal(/a memory's id/));
  await expect(memory.fit("a", history, untyped(undefined))).rejects.toMatchObject(refusal(/budget/));
  await expect(memory.fit(untyped(undefined), history, { budget: 100 })).rejects.toMatchObject(refusal(/id/));
});
