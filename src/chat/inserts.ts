import { randomUUID } from "node:crypto";
import type { Fields } from "../models/chat/parts.js";
import { fenced } from "../text/fence.js";
import { type Counter, costOf } from "./cost.js";
import { type Entry, entryOf, type Turn } from "./turns.js";

/** Providers want the two sides to take turns, so something has to answer an insert that is put before a user's message. */
const NOTED = "Noted.";

/** The messages that we insert into a history, in the shape of the caller's. */
export class Inserts {
  readonly #shape: (text: string) => Fields;

  constructor(
    turns: readonly Turn[],
    private readonly count: Counter,
  ) {
    const users = turns.filter(({ role }) => role === "user").flatMap(({ entries }) => entries.map(({ raw }) => raw));
    const all = (test: (raw: Fields) => unknown): boolean => users.length > 0 && users.every(test);
    if (all((raw) => raw.parts))
      this.#shape = (text) => ({ id: `memory-${randomUUID()}`, parts: [{ type: "text", text }] });
    else if (all((raw) => Array.isArray(raw.content))) this.#shape = (text) => ({ content: [{ type: "text", text }] });
    else this.#shape = (content) => ({ content });
  }

  of(role: string, text: string): Entry {
    return entryOf({ role, ...this.#shape(text) });
  }

  /** An insert that can stand before a message of the role `next`. Anthropic takes a system message only after a user's. */
  before(next: Turn["role"] | undefined, text: string): Entry[] {
    return [this.of("user", text), ...((next ?? "user") === "user" ? [this.of("assistant", NOTED)] : [])];
  }

  /** What an insert costs beyond its text. */
  frameOf(next: Turn["role"] | undefined, wrap: (text: string) => string = fenced): number {
    return costOf(this.before(next, wrap("")), this.count);
  }

  /** A fenced insert of at most `room` tokens, or none. The text is measured in our tokens, and the room in the caller's. */
  async within(
    room: number,
    next: Turn["role"] | undefined,
    write: (size: number) => Promise<string>,
    wrap: (text: string) => string = fenced,
  ): Promise<Entry[]> {
    const frame = this.frameOf(next, wrap);
    for (let size = Math.floor(room - frame); size > 0; ) {
      const text = await write(size);
      const insert = text ? this.before(next, wrap(text)) : [];
      const cost = costOf(insert, this.count);
      if (cost <= room) return insert;
      size = Math.min(size - 1, Math.floor((size * (room - frame)) / (cost - frame)));
    }
    return [];
  }
}
