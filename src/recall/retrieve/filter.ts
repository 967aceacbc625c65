import type { Excerpt, Node } from "../../models/records.js";
import { DAY, parseMoment } from "../../models/time.js";
import { wordsOf } from "../../text/terms.js";

export interface FilterRequest {
  speaker?: string;
  level?: number;
  since?: string;
  until?: string;
  /** Only notes that have this tag themselves. */
  noteTag?: string;
  /** Whether a whole conversation is left out. */
  hides?: (conversationId: string) => boolean;
}

/** Which passages may answer a query. */
export class Filter {
  readonly level?: number;
  readonly #speaker?: string;
  readonly #noteTag?: string;
  readonly #hides: FilterRequest["hides"];
  readonly #period?: { from: number; to: number };

  constructor({ speaker, level, since, until, noteTag, hides }: FilterRequest, now: number) {
    this.#hides = hides;
    this.#noteTag = noteTag;
    this.level = level;
    this.#speaker = speaker === undefined ? undefined : nameOf(speaker);
    if (since === undefined && until === undefined) return;
    const restOfDay = /^\d{4}-\d\d-\d\d$/.test(until?.trim() ?? "") ? DAY - 1 : 0;
    this.#period = {
      from: since === undefined ? -Infinity : parseMoment(since, now, -1),
      to: until === undefined ? Infinity : parseMoment(until, now, -1) + restOfDay,
    };
  }

  get isOpen(): boolean {
    return this.level === undefined && this.#speaker === undefined && this.#noteTag === undefined && !this.#period;
  }

  /** False if nothing in a chunk can pass, so that it need not be read. */
  mayPass({ from, to, createdAt, conversationId, tags }: Node): boolean {
    if (this.#noteTag !== undefined && !tags.includes(this.#noteTag)) return false;
    if (this.#hides?.(conversationId)) return false;
    return from === null || to === null ? this.#touches(createdAt, createdAt) : this.#touches(from, to);
  }

  /** A message without a time of its own counts as said when it was stored. */
  passes({ speaker, role, time }: Excerpt, chunk: Node): boolean {
    const wanted = this.#speaker;
    if (wanted !== undefined && ![speaker, role].some((name) => name && nameOf(name).includes(wanted))) return false;
    if (!this.#period) return true;
    const said = time === undefined ? chunk.createdAt : Date.parse(time);
    return this.#touches(said, said);
  }

  #touches(from: number, to: number): boolean {
    return !this.#period || (from <= this.#period.to && to >= this.#period.from);
  }
}

/** Spaces at both ends let "ana" find "Ana Lopez" but not "Diana". */
function nameOf(name: string): string {
  const plain = name.normalize("NFKD").replace(/\p{M}/gu, "").toLowerCase();
  return ` ${wordsOf(plain).join(" ") || plain} `;
}
