// Replies are read by a model, so they are short text with the ids that the next call needs.

import type { Topic } from "../../models/catalogue.js";
import { withDocuments } from "../../models/documents.js";
import { MemoryError } from "../../models/errors.js";
import { abridge } from "../../models/message.js";
import type { MinutesItem } from "../../models/minutes.js";
import type { AddResult, Conversation, Hit, Memory } from "../../models/results.js";
import { days } from "../../models/time.js";
import { minuteLabel } from "../../models/transcript.js";
import { fenced } from "../../text/fence.js";
import { truncate } from "../../text/tokens.js";

/** The most stored text in one reply: four times a usual top, and little enough that clients pass it on whole. */
export const REPLY_TOKENS = 8000;
/** Enough to tell conversations apart, so that a page of them fits a reply. */
const LABEL_CHARACTERS = 80;

/** Stored text, labelled as history and cut to size. A tool that takes an offset passes it, and can be read on. */
export function recalled(text: string, offset?: number): string {
  if (offset && offset >= text.length) {
    throw new MemoryError("invalid_input", `offset: the text ends at ${text.length}. Start again from 0.`);
  }
  const rest = text.slice(offset);
  const shown = truncate(rest, REPLY_TOKENS);
  if (shown === rest) return fenced(shown);
  const next =
    offset === undefined ? "Ask for less." : `For the rest, call again with offset ${offset + shown.length}.`;
  return `${fenced(shown)}\nThis was cut at ${REPLY_TOKENS} tokens. ${next}`;
}

export function conversationLine(conversation: Conversation): string {
  const { id, title, gist, tags, agent, messageCount, speakers, from, to, updatedAt } = conversation;
  return facts(
    `conversation ${JSON.stringify(id)}`,
    title && `title: ${abridge(title, LABEL_CHARACTERS)}`,
    gist && `about: ${abridge(gist, LABEL_CHARACTERS)}`,
    tags.length > 0 && `tags: ${abridge(tags.join(", "), LABEL_CHARACTERS)}`,
    agent && `agent: ${abridge(agent, LABEL_CHARACTERS)}`,
    `messages: ${messageCount}`,
    speakers.length > 0 && `speakers: ${abridge(speakers.join(", "), LABEL_CHARACTERS)}`,
    from && to && `said ${days({ from, to })}`,
    `updated ${updatedAt.slice(0, 10)}`,
  );
}

export function topicBlock(topic: Topic, withMemories: boolean): string {
  const line = facts(topic.subject, `conversations: ${topic.conversations.length}`, days(topic));
  if (!withMemories) return line;
  const memories = topic.memories.map((one) =>
    facts(`memory ${one.id}`, `level ${one.level}`, `conversation ${JSON.stringify(one.conversationId)}`, days(one)),
  );
  return [`## ${line}`, ...memories].join("\n");
}

export function memoryLine({ id, level, span, strength, pinned, pruned, restorable, note }: Memory): string {
  return facts(
    `memory ${id}`,
    `level ${level}`,
    `messages ${span.firstMessage}-${span.lastMessage}`,
    pruned ? `pruned, ${restorable ? "restorable" : "not restorable"}` : `strength ${strength.toFixed(2)}`,
    pinned && "pinned",
    note && `${note.status} ${note.kind}`,
  );
}

export function memoryBlock(memory: Memory): string {
  return `## ${memoryLine(memory)}${memory.content && `\n${memory.content}`}`;
}

/** With the whole of each document that a tool call in it wrote. */
export function wholeMemoryBlock(memory: Memory): string {
  return memoryBlock({ ...memory, content: withDocuments(memory) });
}

export function hitBlock({
  memoryId,
  conversationId,
  level,
  time,
  speaker,
  snippet,
  sourceId,
  archived,
  restorable,
  via,
}: Hit): string {
  const heading = facts(
    `memory ${memoryId}`,
    `level ${level}`,
    `conversation ${JSON.stringify(conversationId)}`,
    via && `no match, but linked to ${via.memoryId}`,
    time?.slice(0, 10),
    archived && "found in the archive",
    restorable && `restore ${sourceId} for the detail`,
  );
  return `## ${heading}\n${speaker ? `${speaker}: ` : ""}${snippet}`;
}

export function minutesLine(item: MinutesItem): string {
  return facts(
    `memory ${item.memoryId}`,
    `conversation ${JSON.stringify(item.conversationId)}`,
    item.time?.slice(0, 10),
    `${minuteLabel(item)}: ${item.text}`.replace(/\s+/g, " "),
  );
}

export function addedReply({ id, added, replaced, messageCount }: AddResult): string {
  return JSON.stringify({ id, added, replaced, messageCount });
}

function facts(...items: (string | false | null | undefined)[]): string {
  return items.filter(Boolean).join(" | ");
}
