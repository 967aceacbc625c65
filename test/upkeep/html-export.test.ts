import { parseHTML } from "linkedom";
import { expect, test } from "vitest";
import { nth } from "../support/inspect.js";
import { openTestStore, openWithChat } from "../support/store.js";

test("every line of a summary links to the passage that holds its words", async () => {
  const { memory } = await openWithChat(100);
  await memory.compress("chat");
  const before = await memory.tree("chat");
  const { document } = parseHTML(await memory.export({ conversationId: "chat", format: "html" }));
  expect(document.querySelectorAll(".memory")).toHaveLength(before.memories.length);
  const links = [...document.querySelectorAll("a")];
  expect(links.length).toBeGreaterThan(3);
  for (const link of links) {
    const passage = document.getElementById(link.getAttribute("href")?.slice(1) ?? "");
    expect(passage?.textContent).toContain(link.textContent);
    expect(link.closest(".memory")?.contains(passage)).toBe(true);
  }
  expect(await memory.tree("chat")).toEqual(before);
});

test("pruned memories are outlines without their text, and lines lead to them", async () => {
  const { memory, clock, chunks } = await openWithChat(100);
  clock.pass(3650);
  const { pruned } = await memory.decay({ threshold: 0.1 });
  const { document } = parseHTML(await memory.export({ format: "html" }));
  expect(document.querySelectorAll(".pruned")).toHaveLength(pruned);
  expect(document.querySelectorAll(".pruned .text")).toHaveLength(0);
  expect(document.getElementById(nth(chunks, 0).id)?.textContent).toMatch(/archive/);
  const target = document.querySelector("a")?.getAttribute("href")?.slice(1) ?? "";
  expect(document.getElementById(target)?.textContent).toMatch(/^Pruned/);
});

test("stored text stays text, wherever it stands", async () => {
  const { memory } = await openTestStore();
  const text = `"></title><script>alert(1)</script><img src=x onerror=alert(1)><a href="javascript:alert(1)">&amp;`;
  await memory.add({ id: text, title: text, tags: [text], messages: [{ speaker: text, content: text }] });
  const { document } = parseHTML(await memory.export({ conversationId: text, format: "html" }));
  expect(document.querySelectorAll("script, img, a")).toHaveLength(0);
  expect(document.querySelector("h1")?.textContent).toBe(text);
  expect(document.querySelector(".text")?.textContent).toBe(`${text}: ${text}`);
  expect(document.querySelector("meta[http-equiv]")?.getAttribute("content")).toMatch(/^default-src 'none'/);
});

test.each(["html", "markdown"] as const)("%s counts messages from 1", async (format) => {
  const { memory } = await openTestStore();
  await memory.add({ text: "Ana: Is it lit?\nBen: Yes." });
  await memory.add({ text: "Ana: Good night." });
  const text = await memory.export({ format });
  expect(text).toContain("messages 1 to 2");
  expect(text).toMatch(/message 1\b/);
});
