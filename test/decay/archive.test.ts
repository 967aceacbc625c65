import { readdir, readFile, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { expect, test } from "vitest";
import { chunksOf, expectSound, messagesOf, nth } from "../support/inspect.js";
import { openWithChat } from "../support/store.js";

test("restore returns a memory exactly, at full strength, with the path above it and nothing else", async () => {
  const { memory, clock, chunks } = await openWithChat(100);
  const { id, content, messages } = nth(chunks, 1);
  clock.pass(3650);
  await memory.decay({ threshold: 0.1 });
  expect(await memory.restore(id)).toMatchObject({ content, messages, strength: 1, pruned: false, restored: 2 });
  expect(await memory.decay({ threshold: 0.1 })).toMatchObject({ pruned: 0 });
  await expectSound(memory, "chat");
});

test("without the archive, pruned text is gone for good", async () => {
  const { memory, chunks } = await openWithChat(30);
  await memory.decay({ maxTokens: 0, archive: false });
  expect((await memory.stats()).archiveBytes).toBe(0);
  await expect(memory.restore(nth(chunks, 0).id)).rejects.toMatchObject({ code: "not_restorable" });
});

test("a purge empties the archive, or only its older part", async () => {
  const { memory, clock, messages } = await openWithChat(30);
  const { pruned } = await memory.decay({ maxTokens: 0 });
  clock.pass(40);
  await memory.add({ id: "newer", messages });
  await memory.decay({ maxTokens: 0 });
  for (const dryRun of [true, false])
    expect(await memory.decay({ purgeArchive: true, olderThan: "30d", dryRun })).toMatchObject({ purged: pruned });
  expect(nth(await chunksOf(memory, "chat"), 0).restorable).toBe(false);
  expect(nth(await chunksOf(memory, "newer"), 0).restorable).toBe(true);
  await memory.decay({ purgeArchive: true });
  expect((await memory.stats()).archiveBytes).toBe(0);
});

test("exportTo writes out all that is pruned, and nothing in a dry run", async () => {
  const { memory, folder, messages } = await openWithChat(30);
  const exportTo = join(folder, "out");
  await memory.decay({ maxTokens: 0, dryRun: true }, { exportTo });
  expect(await readdir(folder)).not.toContain("out");
  await memory.decay({ maxTokens: 0, archive: false }, { exportTo });
  const written = await readFile(join(exportTo, nth(await readdir(exportTo), 0)), "utf8");
  for (const { content } of messages) expect(written).toContain(content);
});

test("prunes nothing if exportTo can't be written", async () => {
  const { memory, folder, messages } = await openWithChat(30);
  const exportTo = join(folder, "a-file");
  await writeFile(exportTo, "");
  await expect(memory.decay({ maxTokens: 0, archive: false }, { exportTo })).rejects.toMatchObject({ code: "storage" });
  expect(await messagesOf(memory, "chat")).toEqual(messages);
});
