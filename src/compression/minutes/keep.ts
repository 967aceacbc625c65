// How minutes get into summaries.
import type { Body, Line, Node } from "../../models/records.js";
import { holdsPassage } from "../../models/tree.js";
import { shorten } from "../../text/shorten.js";
import type { Source } from "../headings/opening.js";
import { CONTEXT, contextsOf, mannerIn } from "../scoring/context.js";
import { findMinutes } from "./find.js";

/** The items that a summary has to hold. `lines` are those of its `sources`. */
export function minutesFor(summary: Node, lines: Line[], sources: readonly Source[], old: Body): Line[] {
  const isWhole = sources.length === summary.parentIds.length;
  // An item may have been settled in a parent that is pruned by now, so what was found before is not sought again.
  const added = sources.filter(({ isNew }) => isNew).map(({ node }) => node);
  const sought =
    isWhole || !old.lines?.some(({ minute }) => minute)
      ? lines
      : lines.filter((line) => added.some((node) => holdsPassage(node, line.passage)));
  const known = isWhole ? [] : (old.lines ?? []).filter(({ minute }) => minute);
  const found = findMinutes([...known, ...(summary.level === 1 ? sought : sought.filter(({ minute }) => minute))]);
  const [context = 0] = contextsOf(lines);
  return found.map((line) => ({
    ...line,
    omitted: line.context === undefined ? shorten(line.text, mannerIn(context), line.omitted) : line.omitted,
    context: line.context ?? context,
  }));
}

/** Under any strategy, what people decided is what their talk came to. With an assistant, other cues do as well. */
export function withDecisionsMarked(lines: Line[]): Line[] {
  if (lines.some(({ role }) => role === "assistant")) return lines;
  const decisions = findMinutes(lines).filter(({ minute }) => minute.kind === "decision");
  const places = new Set(decisions.map(({ position, offset }) => `${position} ${offset}`));
  const contexts = places.size > 0 ? contextsOf(lines) : [];
  return lines.map((line, i) =>
    places.has(`${line.position} ${line.offset}`)
      ? { ...line, context: (contexts[i] ?? 0) | CONTEXT.isDecision }
      : line,
  );
}
