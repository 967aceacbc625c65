import type { MinutesItem } from "../../src/models/minutes.js";
import { minuteLabel } from "../../src/models/transcript.js";
import { type Line, styled, wrap } from "./text.js";

/** Under a heading for each conversation and day. The text is indented, so that it cannot be taken for one. */
export function drawMinutes(items: readonly MinutesItem[], columns = Number.POSITIVE_INFINITY): Line[] {
  return items.flatMap((item, i) => {
    const before = items[i - 1];
    const heading = before && headingOf(before) === headingOf(item) ? [] : [styled("bold", headingOf(item))];
    const indent = " ".repeat(item.memoryId.length + 4);
    const text = `${minuteLabel(item)}: ${item.text}`.replace(/\s+/g, " ");
    const [first = "", ...rest] = wrap(text, columns - indent.length);
    return [
      ...(before && heading.length > 0 ? [""] : []),
      ...heading,
      ["  ", styled("cyan", item.memoryId), "  ", first],
      ...rest.map((line) => indent + line),
    ];
  });
}

function headingOf({ conversationId, time }: MinutesItem): string {
  return time ? `${conversationId} · ${time.slice(0, 10)}` : conversationId;
}
