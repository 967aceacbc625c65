import type { Hit } from "../../src/models/results.js";
import { clip, type Line, type Span, styled, wrap } from "./text.js";

interface Layout {
  columns: number | undefined;
  withConversation: boolean;
  withQuery: boolean;
}

const SLIGHT_PART = 0.25;
const PIPED_COLUMNS = 100;

/** The text is indented, so that it cannot be taken for a heading. */
export function drawHits(hits: Hit[], layout: Layout): Line[] {
  const room = (layout.columns ?? Number.POSITIVE_INFINITY) - 2;
  return hits.flatMap((hit, index) => [
    ...(index > 0 ? [""] : []),
    heading(hit, layout),
    ...[...snippetLines(hit, room), ...asides(hit, layout)].map((line) => ["  ", line].flat()),
  ]);
}

function heading(hit: Hit, { withConversation }: Layout): Line {
  const { memoryId, time, speaker, conversationId, title, level, passage } = hit;
  const facts = [
    time?.slice(0, 10),
    speaker && clip(speaker, 40),
    withConversation && `in ${conversationId}${title ? ` (${clip(title, 40)})` : ""}`,
    level > 0 && `level ${level}`,
    `passage ${passage}`,
  ];
  return [styled("cyan", memoryId), styled("dim", `  ${facts.filter(Boolean).join(" · ")}`)];
}

function asides(
  { query, archived, restorable, sourceId, score, parts, via }: Hit,
  { withQuery, columns }: Layout,
): Span[] {
  const lines = [
    withQuery && `for "${clip(query, 60)}"`,
    via && `linked to ${via.memoryId} (${via.kind})`,
    restorable && `${archived ? "found" : "the detail is"} in the archive, as ${sourceId}`,
    ...(parts ? sumLines(score, parts, (columns ?? PIPED_COLUMNS) - 2) : []),
  ];
  return lines.flatMap((line) => (line ? [styled("dim", line)] : []));
}

/** The largest parts come first, and the slight ones are added up as one. */
function sumLines(score: number, parts: Record<string, number>, columns: number): string[] {
  const shown = Object.entries(parts)
    .filter(([, value]) => Math.abs(value) >= SLIGHT_PART)
    .sort((a, b) => b[1] - a[1]);
  const rest = shown.reduce((left, [, value]) => left - value, score);
  if (Math.abs(rest) >= 0.005) shown.push(["other", rest]);
  // A line may break between parts, but not inside one.
  const terms = shown.map(([name, value]) => `${value < 0 ? "-" : "+"}~${Math.abs(value).toFixed(2)}~${name}`);
  const sum = `score ${score.toFixed(2)} = ${terms.join(" ").replace(/^\+~/, "") || "0"}`;
  return wrap(sum, columns - 2).map((line, i) => (i > 0 ? "  " : "") + line.replaceAll("~", " "));
}

/** The snippet as one paragraph, with the query's words picked out. */
function snippetLines({ snippet, highlights }: Hit, columns: number): Span[][] {
  // One space for each character, so that the highlights' offsets still hold.
  const flat = snippet.replace(/\s/g, " ");
  let end = 0;
  return wrap(flat, columns).map((line) => {
    let at = flat.indexOf(line, end);
    end = at + line.length;
    const spans: Span[] = [];
    const take = (upTo: number): string => {
      const from = at;
      at = Math.max(from, Math.min(upTo, end));
      return flat.slice(from, at).replace(/ +/g, " ");
    };
    for (const { start, end: stop } of highlights) {
      if (stop > at && start < end) spans.push(take(start), styled("yellow", take(stop)));
    }
    return [...spans, take(end)];
  });
}
