import type { Mention, Node, Section, Tally } from "../../models/records.js";
import { periodOf } from "../../models/tree.js";
import { periodIn } from "./byline.js";
import { mainSubjects } from "./heading.js";
import { abridged, sumOf } from "./tally.js";

/** A section has about so many tokens, and its label so many subjects. */
const SECTION = { tokens: 140, subjects: 4, labelTokens: 16, most: 6 };
/** A shorter summary is read at a glance. */
const SHORTEST_PARTED = 200;
/** Dates are grouping enough, unless a day has more tokens than this. */
const LONG_DAY_TOKENS = 3000;
/** With less than this for each day, dates would take the room, so the sections name their periods instead. */
const DAY_TOKENS = 28;

/** Parts a text of some tokens into stretches of about one length, each under the subjects that set it apart. */
export function sectionsOf(
  parts: readonly { node: Node; tally: Tally }[],
  tokens: number,
  days: number,
  heading: readonly Mention[],
): Section[] {
  const count = Math.min(parts.length, SECTION.most, Math.round(tokens / SECTION.tokens));
  const isPartedByDays =
    days > 1 && parts.reduce((sum, { node }) => sum + node.coveredTokens, 0) < days * LONG_DAY_TOKENS;
  const hasPeriods = days * DAY_TOKENS > tokens && parts.every(({ node }) => node.from !== null);
  if (tokens < SHORTEST_PARTED || count < 2 || (isPartedByDays && !hasPeriods)) return [];
  const { speakers } = sumOf(parts.map(({ tally }) => ({ ...tally, subjects: [] })));
  const said = [...heading];
  const sections: Section[] = [];
  for (const group of evenly(parts, count)) {
    const nodes = group.map(({ node }) => node);
    const tally = { ...abridged(sumOf(group.map((part) => part.tally))), speakers };
    const subjects = mainSubjects(tally, SECTION.labelTokens, SECTION.subjects, said);
    const period = hasPeriods ? periodIn(periodOf(nodes.flatMap(({ from, to }) => [from, to]))) : undefined;
    const position = nodes[0]?.firstMessage ?? 0;
    if ((period || subjects.length > 0) && position !== sections.at(-1)?.position)
      sections.push({ position, period, subjects });
    said.push(...subjects);
  }
  return sections;
}

/** At most `count` runs of about the same number of tokens. */
function evenly<Part extends { node: Node }>(parts: readonly Part[], count: number): Part[][] {
  const size = parts.reduce((sum, { node }) => sum + node.coveredTokens, 1) / count;
  const groups: Part[][] = Array.from({ length: count }, () => []);
  let covered = 0;
  for (const part of parts) {
    groups[Math.floor((covered + part.node.coveredTokens / 2) / size)]?.push(part);
    covered += part.node.coveredTokens;
  }
  return groups.filter((group) => group.length > 0);
}
