// A memory's content is a transcript. These find its messages and lines in it, so that ranges can be shown.

import type { Message } from "../../../src/models/message.js";
import type { Memory } from "../../../src/models/results.js";

export interface Range {
  start: number;
  end: number;
}

export interface Turn extends Range {
  message: Message;
  speaker: string | undefined;
  /** Set on the first message of a day. */
  day: string | undefined;
}

export type Line = NonNullable<Memory["lines"]>[number];

export interface Quote {
  lead: string;
  text: string;
  line: Line;
}

export function readRange(text: string | null): Range | undefined {
  const [, start, end] = /^(\d+)-(\d+)$/.exec(text ?? "") ?? [];
  return Number(start) < Number(end) ? { start: Number(start), end: Number(end) } : undefined;
}

export function writeRange(range: Range | undefined): string | undefined {
  return range && `${range.start}-${range.end}`;
}

/** Where each message stands in the content, in which a date or a speaker is written only when it changes. */
export function turnsOf({ content, messages = [] }: Pick<Memory, "content" | "messages">): Turn[] {
  const turns: Turn[] = [];
  for (const message of messages) {
    const last = turns.at(-1);
    const speaker = message.speaker || message.role;
    const date = message.time?.slice(0, 10);
    const day = date === last?.message.time?.slice(0, 10) ? undefined : date;
    const label = speaker === last?.speaker && (!day || !speaker) ? "" : `${speaker ?? "(unknown)"}: `;
    const lead = (last ? "\n" : "") + (day ? `[${day}]\n` : "") + label;
    // Lines for tool calls and attachments may follow the last message's own words.
    const found = content.indexOf(lead + message.content, last ? last.start + last.message.content.length : 0);
    if (found < 0) continue;
    if (last) last.end = found;
    turns.push({ message, speaker, day, start: found + lead.length, end: content.length });
  }
  return turns;
}

/** A summary's lines as its content shows them, each after the text that leads to it. */
export function quotesOf({ content, lines = [] }: Pick<Memory, "content" | "lines">): Quote[] {
  let at = 0;
  return lines.map((line, i) => {
    const words = withoutOmitted(line);
    // A line that has lost its opening may start with a capital instead.
    const starts = [words, words.charAt(0).toUpperCase() + words.slice(1)].map((text) => content.indexOf(text, at));
    const start = Math.min(...starts.filter((index) => index >= 0));
    if (start === Infinity) return { lead: i === 0 ? "" : "\n", text: words, line };
    const lead = content.slice(at, start);
    at = start + words.length;
    return { lead, text: content.slice(start, at), line };
  });
}

function withoutOmitted({ text, omitted = [] }: Line): string {
  return omitted.reduceRight((rest, { start, end }) => rest.slice(0, start) + rest.slice(end), text);
}
