// Decides what of a history is sent, and in what order. The parts that change least come first, for prompt caches.
import { MemoryError } from "../models/errors.js";
import { textOf } from "../models/message.js";
import { speakerOf } from "../models/transcript.js";
import { STEP } from "../recall/assemble/recent.js";
import { type Counter, costOf } from "./cost.js";
import { Inserts } from "./inserts.js";
import { shorten } from "./shorten.js";
import type { Entry, Turn } from "./turns.js";

export interface Arrangement {
  turns: Turn[];
  /** What is left of the budget after the system prompt. */
  room: number;
  recent?: number;
  count: Counter;
  /** Stored messages come before the first turn. */
  hasPast: boolean;
  recalls: boolean;
}

/** The stored past, as text of at most `room` tokens about the messages before a position. */
export interface Past {
  outline(before: number, room: number): Promise<string>;
  recall(before: number, room: number): Promise<string>;
}

/** Of the room that the newest turns leave, the share for answers to the query. They also get what those don't use. */
const RECALL_SHARE = 0.3;
/** The share of the room that the request behind a long run of tool calls may take. */
const REQUEST_SHARE = 0.25;
const OMITTED = "[Earlier messages are left out.]";

export async function arrange(arrangement: Arrangement, past: Past): Promise<Entry[]> {
  const { turns, room, count, hasPast, recalls, recent = room / 2 } = arrangement;
  const last = turns.at(-1);
  if (isWhole(arrangement)) return entriesOf(turns);

  const inserts = new Inserts(turns, count);
  if (!last) return inserts.within(room, "assistant", (size) => past.outline(Infinity, size));
  const most = room - costOf(inserts.before("user", OMITTED), count);
  const request = entriesOf(requestBehind(turns, turns.length - 1, room * REQUEST_SHARE, count));
  if (costOf([...request, ...last.entries], count) > most) {
    const needsOpening = request.length === 0 && last.role !== "user" && (turns.length > 1 || hasPast);
    return alone(last, needsOpening ? inserts.before(last.role, OMITTED) : request, inserts, arrangement);
  }
  const recentRoom = Math.min(recent, most);
  const start = steadyStart(turns, recentRoom, count);
  const [first = last, ...rest] = turns.slice(start);
  const spent = costOf(entriesOf([first, ...rest]), count);
  const shown = [...requestBehind(turns, start, Math.min(room * REQUEST_SHARE, most - spent), count), first, ...rest];
  const free = room - costOf(entriesOf(shown), count);

  // The outline's room doesn't follow how full the recent part is, so the outline stays the same from turn to turn.
  const steadyRoom = (free - Math.max(0, recentRoom - spent)) * (recalls ? 1 - RECALL_SHARE : 1);
  const outline = await inserts.within(steadyRoom, shown[0]?.role, (size) => past.outline(first.position, size));
  const opening = outline.length > 0 ? outline : inserts.before(shown[0]?.role, OMITTED);
  const asking = shown.findLastIndex(({ role }) => role === "user");
  const recallRoom = recalls && asking >= 0 ? free - costOf(opening, count) : 0;
  const recalled = await inserts.within(recallRoom, "user", (size) => past.recall(first.position, size));
  return [...opening, ...shown.flatMap(({ entries }, i) => (i === asking ? [...recalled, ...entries] : entries))];
}

/** Whether all of the conversation is sent as it is. */
export function isWhole({ turns, room, count, hasPast }: Arrangement): boolean {
  return !hasPast && fittingStart(turns, room, count) === 0;
}

function entriesOf(turns: readonly Turn[]): Entry[] {
  return turns.flatMap(({ entries }) => entries);
}

/** The earliest turn from which on all fit. */
function fittingStart(turns: readonly Turn[], room: number, count: Counter): number {
  let spent = 0;
  const over = turns.findLastIndex(({ entries }) => {
    spent += costOf(entries, count);
    return spent > room;
  });
  return over + 1;
}

/** The first turn that is kept: where the running count of tokens passes a round number. The last is always kept. */
function steadyStart(turns: readonly Turn[], room: number, count: Counter): number {
  const start = Math.min(fittingStart(turns, room, count), turns.length - 1);
  const stepOf = (i: number): number => Math.floor((turns[i]?.tokensBefore ?? -1) / Math.max(1, room * STEP));
  const steady = turns.findIndex((_, i) => i >= start && stepOf(i) > stepOf(i - 1));
  return steady < 0 ? start : steady;
}

/**
 * When only tool calls are kept, the user's message that led to them is kept too. So is the first reply if it has
 * thinking, since Anthropic wants an unfinished turn to start with that.
 */
function requestBehind(turns: readonly Turn[], start: number, room: number, count: Counter): Turn[] {
  const at = turns.findLastIndex(({ role }) => role === "user");
  const [request, reply] = at >= 0 && at < start ? turns.slice(at, start) : [];
  const entries =
    request && (costOf(request.entries, count) <= room ? request.entries : shorten(request.entries, room, count));
  if (!request || !entries) return [];
  const thinks = reply?.entries[0]?.read[0]?.reasoning && reply.entries.length > 1;
  const round = thinks ? shorten(reply.entries, room - costOf(entries, count), count) : undefined;
  return [{ ...request, entries }, ...(reply && round ? [{ ...reply, entries: round }] : [])];
}

/** The last turn takes all the room that its opening leaves: shortened or, where its shape can't be kept, told as text. */
function alone(last: Turn, opening: Entry[], inserts: Inserts, { room, count }: Arrangement): Entry[] {
  const entries = shorten(last.entries, room - costOf(opening, count), count);
  if (entries) return [...opening, ...entries];
  const told = last.entries.flatMap(({ read }) => read.map((said) => `${speakerOf(said) ?? "user"}: ${textOf(said)}`));
  const text = shorten([inserts.of("user", told.join("\n"))], room, count);
  if (text) return text;
  throw new MemoryError("invalid_input", "The budget leaves no room for the last message, even shortened. Raise it.");
}
