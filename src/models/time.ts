import { MemoryError } from "./errors.js";

export const MINUTE = 60_000;
const HOUR = 60 * MINUTE;
export const DAY = 24 * HOUR;

/** The last moment that ISO 8601 writes with four digits of year. It stands for "never". */
export const NEVER = Date.UTC(9999, 11, 31);

const UNITS: Record<string, number> = {
  ms: 1,
  s: 1000,
  m: MINUTE,
  h: HOUR,
  d: DAY,
  w: 7 * DAY,
  mo: 30 * DAY,
  y: 365 * DAY,
};

const ISO_TIME = /^(\d{4}-\d\d-\d\d)(?:[T ](\d\d:\d\d(?::\d\d(?:\.\d+)?)?) ?(Z|[+-]\d\d:?\d\d)?)?$/i;

/** The milliseconds in a span such as `90d`, or undefined if the text is not one. */
export function readSpan(text: string): number | undefined {
  const [, count, unit = ""] = /^\+?(\d+(?:\.\d+)?) ?([a-z]{1,2})$/.exec(text.trim().toLowerCase()) ?? [];
  const size = UNITS[unit];
  return size && Math.round(Number(count) * size);
}

/** An ISO 8601 date or time, in UTC unless it names a zone; undefined if the text is not one. */
export function readTime(text: string): number | undefined {
  const [, date, clock = "00:00", zone = "Z"] = ISO_TIME.exec(text.trim()) ?? [];
  const time = Date.parse(`${date}T${clock}${zone.toUpperCase()}`);
  // Date.parse rolls 30 February over into March.
  return Number.isNaN(time) || isoDate(Date.parse(`${date}`)) !== date ? undefined : time;
}

/** A date, or a span counted from now: forwards by default, backwards with a `direction` of -1. */
export function parseMoment(text: string, now: number, direction: 1 | -1 = 1): number {
  const span = readSpan(text);
  const time = span === undefined ? readTime(text) : Math.max(0, Math.min(NEVER, now + direction * span));
  if (time !== undefined) return time;
  throw new MemoryError("invalid_input", `"${text}" is not a date or a span. Write one like 2025-06-30 or 90d.`);
}

/** Both ends belong to it. */
export interface Period {
  from: number;
  to: number;
}

/** Spans are counted back from now, and an `until` that is a date takes in all of that day. */
export function periodAsked({ since, until }: { since?: string; until?: string }, now: number): Period {
  const restOfDay = /^\d{4}-\d\d-\d\d$/.test(until?.trim() ?? "") ? DAY - 1 : 0;
  return {
    from: since === undefined ? -Infinity : parseMoment(since, now, -1),
    to: until === undefined ? Infinity : parseMoment(until, now, -1) + restOfDay,
  };
}

export function iso(time: number): string {
  return new Date(time).toISOString();
}

export function isoOrNull(time: number | null): string | null {
  return time === null || time >= NEVER ? null : iso(time);
}

export function isoDate(time: number): string {
  return iso(time).slice(0, 10);
}

/** Two ISO times as "2025-03-04 to 2025-06-30", or as one date if they share it. */
export function days({ from, to }: { from: string; to: string }): string {
  return [...new Set([from.slice(0, 10), to.slice(0, 10)])].join(" to ");
}
