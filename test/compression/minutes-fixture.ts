import { linesOf } from "../../src/compression/lines.js";
import { findMinutes } from "../../src/compression/minutes/find.js";
import type { Message } from "../../src/index.js";
import { readText } from "../../src/ingest/text.js";
import type { Line } from "../../src/models/records.js";
import { shownOf } from "../../src/models/transcript.js";
import { newNode } from "../../src/models/tree.js";

export function sentencesOf(messages: readonly Message[]): Line[] {
  const pieces = messages.map((message, position) => ({ ...message, position, passage: position, tokens: 0 }));
  return linesOf(newNode("chat", 0, 0), { pieces });
}

/** An item on one line: "D: text", or "A(owner|due): text". */
export function briefly(line: Line): string {
  const { kind, owner = "", due = "" } = line.minute ?? {};
  return `${kind === "decision" ? "D" : `A(${owner}|${due})`}: ${shownOf(line)}`;
}

/** The minutes of messages, or of a text as `add` would read it. */
export function minutesOf(source: string | readonly Message[]): string[] {
  const messages = typeof source === "string" ? readText(source.replace(/^ +/gm, "").trim()) : source;
  return findMinutes(sentencesOf(messages)).map(briefly);
}
