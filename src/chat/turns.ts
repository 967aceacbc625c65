// A history as its caller holds it, in pieces that can be left out without breaking a provider's rules.
import { type Fields, fieldsOf } from "../models/chat/parts.js";
import { readChatMessage } from "../models/chat/read.js";
import type { Message } from "../models/message.js";

/** One of the caller's messages, and what it says. */
export interface Entry {
  raw: Fields;
  read: Message[];
}

/** Where something starts in the conversation. */
export interface Start {
  position: number;
  tokensBefore: number;
}

/** A message or, if that calls tools, the message and those that hold the results. */
export interface Turn extends Start {
  entries: Entry[];
  /** Who opens it. */
  role: "user" | "assistant" | "system";
}

const ID_FIELDS = ["tool_use_id", "toolCallId", "id"];

export function entryOf(raw: unknown): Entry {
  return { raw: fieldsOf(raw), read: readChatMessage(raw) };
}

/** No provider takes a call without its result, or a result without its call, so those are left out. */
export function turnsOf(history: readonly (Entry & Start)[]): Turn[] {
  const rounds: (Start & { entries: Entry[] })[] = [];
  let isOpen = false;
  for (const { position, tokensBefore, ...entry } of history) {
    const isAnswer = entry.read[0]?.role === "tool";
    if (isAnswer && isOpen) rounds.at(-1)?.entries.push(entry);
    else rounds.push({ position, tokensBefore, entries: [entry] });
    isOpen = isAnswer ? isOpen && entry.read.at(-1)?.role === "tool" : entry.read.some(({ toolCalls }) => toolCalls);
  }
  return rounds.flatMap((round): Turn[] => {
    const entries = paired(round.entries);
    const role = entries[0]?.read[0]?.role ?? "user";
    return entries.length > 0 ? [{ ...round, entries, role: role === "tool" ? "user" : role }] : [];
  });
}

function paired(round: Entry[]): Entry[] {
  const messages = round.flatMap(({ read }) => read);
  const calls = new Set(messages.flatMap(({ toolCalls = [] }) => toolCalls.map(({ id }) => id)));
  const results = new Set(messages.flatMap(({ role, toolCallId = "" }) => (role === "tool" ? [toolCallId] : [])));
  const lone = new Set([...calls, ...results].filter((id) => calls.has(id) !== results.has(id)));
  return lone.size === 0 || round.some(isUnderWay) ? round : round.flatMap((entry) => without(entry, lone));
}

/** The AI SDK has to be given a call that was just approved or denied, and so has a provider that runs one itself. */
function isUnderWay({ raw }: Entry): boolean {
  return [raw.content, raw.parts]
    .flat()
    .map(fieldsOf)
    .some(
      (part) => part.type === "tool-approval-response" || part.state === "approval-responded" || part.providerExecuted,
    );
}

function without(entry: Entry, ids: ReadonlySet<string>): Entry[] {
  const isLone = ({ role, toolCallId = "", toolCalls = [] }: Message): boolean =>
    (role === "tool" && ids.has(toolCallId)) || toolCalls.some(({ id }) => ids.has(id));
  if (!entry.read.some(isLone)) return [entry];
  if (entry.read.every((message) => message.role === "tool" && isLone(message))) return [];

  const { function_call, ...raw } = entry.raw;
  for (const key of ["content", "parts", "tool_calls", "toolCalls"]) {
    const list = raw[key];
    if (!Array.isArray(list)) continue;
    const left = list.filter((part) => {
      const fields = fieldsOf(fieldsOf(part).toolInvocation ?? part);
      return !ID_FIELDS.some((field) => ids.has(fields[field] as string));
    });
    if (left.length > 0 || !key.startsWith("tool")) raw[key] = left;
    else delete raw[key];
  }
  const read = readChatMessage({ content: null, ...raw });
  const saysMore = read.some((left) => left.content || left.toolCalls || left.attachments || left.role === "tool");
  return saysMore ? [{ raw, read }] : [];
}
