import { expect, test } from "vitest";
import { expectSound, messagesOf, nth, restoreAll } from "../support/inspect.js";
import { openTestStore, openWithChat, type TestStore } from "../support/store.js";
import { every, Talk } from "../support/talk.js";

async function openWorn() {
  const messages = new Talk().messages(100, (i) => ({ id: `m${i}`, ...every(20)(i) }));
  const store = await openWithChat(messages);
  const { memory, clock, chunks } = store;
  await memory.add({
    id: "chat",
    title: "Plans",
    tags: ["home"],
    messages: messages.with(5, { id: "m5", content: "Edited." }),
  });
  await memory.mark(nth(chunks, 1).id, { pinned: true, tags: ["keep"] });
  await memory.drill(nth(chunks, 2).id);
  await memory.forget({ matching: nth(messages, 50).content });
  clock.pass(40);
  await memory.decay({ threshold: 0.1 });
  const backup = await memory.export({ format: "json" });
  return { ...store, backup, file: { data: Buffer.from(backup) } };
}

test("a backup brings back the tree, its marks and its archive, and fades on as the original does", async () => {
  const original = await openWorn();
  const copy = await openTestStore();
  copy.clock.time = original.clock.time;
  await copy.memory.import(original.file);
  expect(await copy.memory.export({ format: "json" })).toBe(original.backup);
  const future = async ({ memory, clock }: TestStore) => {
    clock.pass(400);
    const cycle = await memory.decay({ threshold: 0.1 });
    await restoreAll(memory, "chat");
    return { cycle, messages: await messagesOf(memory, "chat") };
  };
  expect(await future(copy)).toEqual(await future(original));
});

test("reading a backup into the store that it came from changes nothing", async () => {
  const { memory, backup, file } = await openWorn();
  expect((await memory.import(file)).conversations).toMatchObject([{ added: 0, replaced: 0 }]);
  expect(await memory.export({ format: "json" })).toBe(backup);
});

test("a backup can be read in as a second copy under another id", async () => {
  const { memory, file } = await openWorn();
  await memory.import(file, { id: "copy" });
  expect((await memory.view("copy")).summary).toBe((await memory.view("chat")).summary);
  for (const id of ["chat", "copy"]) await expectSound(memory, id);
});

test("refuses a backup whose tree is damaged, and stores nothing", async () => {
  const backup = JSON.parse((await openWorn()).backup);
  backup.conversations[0].memories.pop();
  const { memory } = await openTestStore();
  await expect(memory.import({ data: Buffer.from(JSON.stringify(backup)) })).rejects.toThrow(/damaged/);
  expect((await memory.stats()).conversations).toBe(0);
});
