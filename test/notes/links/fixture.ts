import { expect } from "vitest";
import type { FadingMemory, NoteRequest } from "../../../src/index.js";

/** Remembers each by itself, and returns their ids. */
export async function write<const Notes extends (string | NoteRequest)[]>(
  memory: FadingMemory,
  ...notes: Notes
): Promise<{ [Index in keyof Notes]: string }> {
  const ids: string[] = [];
  for (const note of notes) ids.push(...(await memory.remember(note)).notes.map(({ id }) => id));
  return ids as { [Index in keyof Notes]: string };
}

export function fact(subject: string, relation: string, object: string, more: NoteRequest = {}): NoteRequest {
  return { subject, relation, object, ...more };
}

export async function linksFrom(memory: FadingMemory, memoryId: string): Promise<Record<string, string>> {
  const { links } = await memory.links({ memoryId });
  return Object.fromEntries(links.filter(({ fromId }) => fromId === memoryId).map(({ toId, kind }) => [toId, kind]));
}

/** Checks that each memory counts exactly the links that end at it, and returns how many there are. */
export async function expectCounted(memory: FadingMemory): Promise<number> {
  let all = 0;
  for (const { id } of (await memory.list()).conversations) {
    for (const { id: memoryId, referenceCount } of (await memory.tree(id)).memories) {
      const { links } = await memory.links({ memoryId, limit: 1000 });
      expect(links.filter(({ toId }) => toId === memoryId)).toHaveLength(referenceCount);
      all += referenceCount;
    }
  }
  return all;
}
