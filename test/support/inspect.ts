// Ways of looking at a conversation through the public library, none of which counts as an access.
import { countTokens } from "gpt-tokenizer/encoding/o200k_base";
import { expect } from "vitest";
import type { FadingMemory, Memory, Message } from "../../src/index.js";

export function tokensIn(text: string): number {
  return countTokens(text, { disallowedSpecial: new Set() });
}

export function tokensOf(memories: readonly { tokens: number }[]): number {
  return memories.reduce((sum, { tokens }) => sum + tokens, 0);
}

/** An item that the test knows to be there. */
export function nth<Item>(items: readonly Item[], index: number): Item {
  const item = items.at(index);
  if (item === undefined) throw new Error(`There is no item ${index} among ${items.length}.`);
  return item;
}

export async function levelOf(memory: FadingMemory, id: string, level: number): Promise<Memory[]> {
  return (await memory.view(id, { level })).memories;
}

export async function chunksOf(memory: FadingMemory, id: string): Promise<Memory[]> {
  return levelOf(memory, id, 0);
}

export async function peek(memory: FadingMemory, memoryId: string): Promise<Memory> {
  return memory.get(memoryId, { touch: false });
}

/** Every memory with its text, level 0 first. */
export async function memoriesOf(memory: FadingMemory, id: string): Promise<Memory[]> {
  const all: Memory[] = [];
  for (let level = 0; ; level++) {
    const found = await levelOf(memory, id, level);
    if (found.length === 0) return all;
    all.push(...found);
  }
}

/** The live messages, with the pieces of split ones joined. */
export async function messagesOf(memory: FadingMemory, id: string): Promise<Message[]> {
  const messages: Message[] = [];
  for (const { offset, ...piece } of (await chunksOf(memory, id)).flatMap((chunk) => chunk.messages ?? [])) {
    const before = offset ? (messages.pop()?.content ?? "") : "";
    messages.push({ ...piece, content: before + piece.content });
  }
  return messages;
}

export async function restoreAll(memory: FadingMemory, id: string): Promise<void> {
  for (const top of (await memory.view(id)).memories) await memory.restore(top.id, { deep: true });
}

/** Checks all that has to hold of any conversation at any time. */
export async function expectSound(memory: FadingMemory, id: string): Promise<void> {
  const { memories: top, rootId, liveTokens } = await memory.view(id);
  const all = await memoriesOf(memory, id);
  const byId = new Map(all.map((one) => [one.id, one]));
  const faults: string[] = [];
  const check = (holds: unknown, fault: string): unknown => holds || faults.push(fault);
  const chunksBelow = (one: Memory | undefined): (Memory | undefined)[] =>
    one?.level ? one.parentIds.flatMap((parentId) => chunksBelow(byId.get(parentId))) : [one];

  const chunks = all.filter(({ level }) => level === 0);
  expect(top.flatMap(chunksBelow).map((chunk) => chunk?.id)).toEqual(chunks.map((chunk) => chunk.id));
  for (const [i, { span, messages = [], pruned }] of chunks.entries()) {
    const step = span.firstMessage - (chunks[i - 1]?.span.lastMessage ?? -1);
    const mayContinue = pruned || messages.length < span.lastMessage - span.firstMessage + 1 || messages[0]?.offset;
    check(step === 1 || (step === 0 && mayContinue), `chunk ${i} does not start where the one before it ends`);
  }
  check(rootId === (top.length === 1 ? top[0]?.id : null), "rootId does not match the top");
  check(liveTokens === tokensOf(all), "liveTokens is not the sum of the memories' tokens");

  for (const one of all) {
    const name = `level ${one.level}, messages ${one.span.firstMessage} to ${one.span.lastMessage}`;
    const child = byId.get(one.childId ?? "");
    check(one.childId === null || child?.parentIds.includes(one.id), `${name}: its child does not list it`);
    check(one.pruned ? child && !one.pinned : !child?.pruned, `${name}: pruned out of turn`);
    check(one.tokens === tokensIn(one.content), `${name}: tokens does not count content`);
    if (one.level === 0) continue;

    const parents = one.parentIds.map((parentId) => byId.get(parentId));
    const agree = parents.every((parent) => parent?.childId === one.id && parent.level === one.level - 1);
    check(agree, `${name}: a parent has another child`);
    check(one.span.firstMessage === parents[0]?.span.firstMessage, `${name}: starts apart from its parents`);
    check(one.span.lastMessage === parents.at(-1)?.span.lastMessage, `${name}: ends apart from its parents`);
    const below = chunksBelow(one).flatMap((chunk) => chunk ?? []);
    const isSmaller = one.tokens === 0 || one.tokens < tokensOf(below);
    check(isSmaller || below.some((chunk) => chunk.pruned), `${name}: no smaller than its messages`);
    check(one.content.startsWith(one.heading ?? ""), `${name}: does not start with its heading`);
    for (const { text, sourceId, start, end, omitted = [] } of one.lines ?? []) {
      const source = below.find((chunk) => chunk.id === sourceId);
      check(source?.pruned || source?.content.slice(start, end) === text, `${name}: "${text}" is not at its source`);
      const shown = omitted.reduceRight((rest, range) => rest.slice(0, range.start) + rest.slice(range.end), text);
      check(one.content.includes(shown.slice(omitted.length > 0 ? 1 : 0)), `${name}: "${text}" is not in its content`);
    }
  }
  expect(faults).toEqual([]);
}
