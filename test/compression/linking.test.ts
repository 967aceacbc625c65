import { expect, test } from "vitest";
import type { FadingMemory, Message } from "../../src/index.js";
import { chunksOf, nth } from "../support/inspect.js";
import { openWithChat } from "../support/store.js";
import { every } from "../support/talk.js";

const daily = (...contents: string[]): Message[] => contents.map((content, i) => ({ content, ...every(24 * 60)(i) }));
const references = async (memory: FadingMemory) => (await chunksOf(memory, "chat")).map((one) => one.referenceCount);

test.each(["Okonkwo", "https://example.com/plans/7", "src/billing/invoice.ts", "INC-4821"])(
  "a return to %s refers to the chunk that named it, and slows its decay",
  async (anchor) => {
    const messages = daily(`we talked about ${anchor} today`, "nothing much happened", `any news of ${anchor} yet`);
    const [atOnce, appended] = [await openWithChat(messages), await openWithChat(messages.slice(0, 2))];
    await appended.memory.append("chat", { messages: messages.slice(2) });
    for (const { memory, clock } of [atOnce, appended]) {
      expect(await references(memory)).toEqual([1, 0, 0]);
      clock.pass(7);
      const chunks = await chunksOf(memory, "chat");
      expect(nth(chunks, 0).strength).toBeGreaterThan(nth(chunks, 1).strength);
    }
  },
);

test("common words refer to nothing", async () => {
  const { memory } = await openWithChat(daily("The garden needs water.", "Fine.", "The garden needs water again."));
  expect(await references(memory)).toEqual([0, 0, 0]);
});

test("forgetting the later memory takes its reference back, once", async () => {
  const { memory, chunks } = await openWithChat(daily("see INC-4821", "close INC-4821", "reopen INC-4821"));
  for (let i = 0; i < 2; i++) await memory.forget({ memoryId: nth(chunks, 2).id });
  expect(await references(memory)).toEqual([1, 0, 0]);
});
