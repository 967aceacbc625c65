import type { Excerpt, Node } from "../../models/records.js";
import { type Period, periodAsked } from "../../models/time.js";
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
  readonly #period?: Period;

  constructor({ speaker, level, since, until, noteTag, hides }: FilterRequest, now: number) {
    this.#hides = hides;
    this.#noteTag = noteTag;
    this.level = level;
    this.#speaker = speaker === undefined ? undefined : nameOf(speaker);
    if ((since ?? until) !== undefined) this.#period = periodAsked({ since, until }, now);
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
  passes(excerpt: Excerpt, chunk: Node): boolean {
    return this.mayShow(excerpt) && (excerpt.time !== undefined || this.#touches(chunk.createdAt, chunk.createdAt));
  }

  /** False if an excerpt's own speaker or time rules it out. */
  mayShow({ speaker, role, time }: Excerpt): boolean {
    const wanted = this.#speaker;
    if (wanted !== undefined && ![speaker, role].some((name) => name && nameOf(name).includes(wanted))) return false;
    return !this.#period || time === undefined || this.#touches(Date.parse(time), Date.parse(time));
  }

  /** How much of a stretch of time lies in the period: 0 for none of it, and 1 for all. */
  shareOf(from: number, to: number): number {
    if (!this.#period) return 1;
    const inside = Math.min(to, this.#period.to) - Math.max(from, this.#period.from);
    return inside < 0 ? 0 : (inside + 1) / (to - from + 1);
  }

  /** A summary without times may cover anything that was stored before it. */
  shareOfMemory({ from, to, level, createdAt }: Node): number {
    return this.shareOf(from ?? (level > 0 ? 0 : createdAt), to ?? createdAt);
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
