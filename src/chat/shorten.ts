// A turn that is larger than the budget keeps its shape, and loses the middle of its longest texts.
import { type Fields, fieldsOf, readParts } from "../models/chat/parts.js";
import { type Counter, costOf } from "./cost.js";
import { type Entry, entryOf } from "./turns.js";

const MARK = "\n[… shortened …]\n";
/** The share of a shortened text that comes from its start. A question or an error is often at its end. */
const HEAD_SHARE = 0.6;
/** Hardly any text has more, and looking no further keeps a huge message quick. */
const MOST_CHARACTERS_PER_TOKEN = 8;
const THINKING = /^(?:thinking|redacted_thinking|reasoning)$/;

/** Undefined if it can't be done. Thinking is signed and arguments are JSON, so neither is cut. */
export function shorten(entries: readonly Entry[], room: number, count: Counter): Entry[] | undefined {
  for (const keepsFiles of [true, false]) {
    const cutTo = (length: number): Entry[] => entries.map(({ raw }) => entryOf(cutPart(raw, length, keepsFiles)));
    let [fits, fails] = [0, room * MOST_CHARACTERS_PER_TOKEN];
    if (costOf(cutTo(fits), count) > room) continue;
    while (fails - fits > 1) {
      const length = Math.floor((fits + fails) / 2);
      if (costOf(cutTo(length), count) <= room) fits = length;
      else fails = length;
    }
    return cutTo(fits);
  }
  return undefined;
}

/** Cuts a message, or one of its parts. */
function cutPart(part: Fields, length: number, keepsFiles: boolean): Fields {
  if (THINKING.test(String(part.type))) return part;
  const [read] = part.role === undefined && part.type ? readParts([part], () => {}) : [];
  if (read?.attachments && !keepsFiles) return { type: "text", text: "[… attachment left out …]" };
  if (part.type === "document" && read?.text) return { type: "text", text: cutText(read.text, length) };
  const cut = { ...part };
  for (const key of ["content", "text", "parts", "value", "errorText"]) {
    const value = part[key];
    if (typeof value === "string") cut[key] = cutText(value, length);
    else if (Array.isArray(value)) cut[key] = value.map((inner) => cutPart(fieldsOf(inner), length, keepsFiles));
  }
  if (part.output === undefined) return cut;
  // The AI SDK keeps a tool's result as data, which is no longer that once it is cut.
  if (fieldsOf(part.output).type === "content")
    return { ...cut, output: cutPart(fieldsOf(part.output), length, keepsFiles) };
  const { content = "", isError } = read?.result ?? {};
  const value = cutText(content, length);
  if (value === content) return cut;
  return { ...cut, output: part.type === "tool-result" ? { type: isError ? "error-text" : "text", value } : value };
}

function cutText(text: string, length: number): string {
  if (text.length <= length + MARK.length) return text;
  const head = Math.ceil(length * HEAD_SHARE);
  const [start, end] = [text.slice(0, head), text.slice(text.length - (length - head))];
  return (start.replace(/[\ud800-\udbff]$/, "") + MARK + end.replace(/^[\udc00-\udfff]/, "")).trim();
}
