import { expect, test } from "vitest";
import type { Message } from "../../src/index.js";
import { expectSound, tokensIn } from "../support/inspect.js";
import { openTestStore, openWithChat } from "../support/store.js";
import { Talk } from "../support/talk.js";

const ASIDE = "oh and it was kind of a nice day, i guess.";

/** A conversation in which a passage that no summary would choose has been used. A backup can say so directly. */
async function openWithUsedAside() {
  const source = await openWithChat(new Talk().messages(100).toSpliced(30, 0, { speaker: "Ana", content: ASIDE }));
  await source.memory.compress("chat");
  const backup = JSON.parse(await source.memory.export({ format: "json" }));
  for (const node of backup.conversations[0].memories) {
    const piece = node.pieces?.find(({ content }: Message) => content === ASIDE);
    if (piece) node.uses = { [piece.passage]: { weight: 1, at: node.createdAt } };
  }
  const store = await openTestStore();
  await store.memory.import({ data: Buffer.from(JSON.stringify(backup)) });
  const summary = async () => (await store.memory.view("chat")).summary;
  expect(await summary()).not.toContain(ASIDE);
  return { ...store, summary };
}

test("a used passage moves up as the memories around it are pruned, and fades there in turn", async () => {
  const { memory, clock, summary } = await openWithUsedAside();
  clock.pass(100);
  await memory.decay({ threshold: 0.9 });
  expect((await memory.stats()).memories).toBe(1);
  expect(await summary()).toContain(ASIDE);
  await expectSound(memory, "chat");
  clock.pass(3650);
  await memory.decay();
  expect(await summary()).not.toContain(ASIDE);
});

test("a used passage gives way to a cap that has no room for it", async () => {
  const { memory, summary } = await openWithUsedAside();
  const maxTokens = tokensIn(await summary());
  expect(await memory.decay({ maxTokens })).toMatchObject({ capMet: true });
  expect(await summary()).not.toContain(ASIDE);
});
