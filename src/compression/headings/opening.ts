import type { Body, Line, Node, Tally } from "../../models/records.js";
import { excerptsOf, listOf, shownOf } from "../../models/transcript.js";
import { countTokens } from "../../text/tokens.js";
import { isRoot } from "../merges.js";
import { bylineOf } from "./byline.js";
import { mainSubjects } from "./heading.js";
import { sectionsOf } from "./sections.js";
import { abridged, largestOf, sumOf, tallyOf, without } from "./tally.js";

/** All of a summary but its lines. */
export type Opening = Pick<Body, "heading" | "byline" | "sections" | "tally">;

/** A parent whose text is at hand. */
export interface Source {
  node: Node;
  body: Body;
  /** The summary did not cover it before. */
  isNew: boolean;
}

/** A heading takes at most this share of a summary. In a root it comes before the outcome. */
const HEADING_SHARE = { page: 0.2, root: 0.42 };

/** With fewer items than this, the minutes tell too little of what a meeting was about. */
const FULL_MINUTES = 2;
const IN_MINUTES = { named: 1.5, other: 0.4 };

/** For a summary of `size` tokens, whose body was `old`. */
export function openingOf(
  summary: Node,
  size: number,
  sources: readonly Source[],
  old: Body,
  minutes: Line[],
): Opening {
  const parts = sources.map(({ node, body, isNew }) => ({ node, isNew, tally: tallyOf(body) }));
  const sum = (some: typeof parts, ...more: Tally[]): Tally => sumOf([...more, ...some.map(({ tally }) => tally)]);
  const isWhole = sources.length === summary.parentIds.length;
  // What is known of pruned parents is in the old tally, along with the others of its time.
  const added = parts.filter(({ isNew }) => isNew);
  const tally = abridged(isWhole ? sum(parts) : largestOf([sum(parts), sum(added, tallyOf(old))]));
  const subjects = mainSubjects(
    minutes.length >= FULL_MINUTES ? subjectsOfMinutes(tally, minutes) : tally,
    size * HEADING_SHARE[isRoot(summary) ? "root" : "page"],
  );
  const heading = listOf(subjects);
  if (isRoot(summary)) return { tally, heading, byline: bylineOf(tally, summary), sections: undefined };
  const days = new Set(sources.flatMap(({ body }) => excerptsOf(body).map(({ time }) => time?.slice(0, 10)))).size;
  // The last of the old sections would stand over lines that it knows nothing of.
  const sections = isWhole ? sectionsOf(parts, size, days, subjects) : added.length > 0 ? [] : (old.sections ?? []);
  return { tally, heading, byline: undefined, sections: sections.length > 0 ? sections : undefined };
}

/** A meeting is about what it settled: another subject has to come up several times as often. */
function subjectsOfMinutes(tally: Tally, minutes: Line[]): Tally {
  const settled = minutes.map(shownOf).join("\n").toLowerCase();
  const weighed = tally.subjects.map((subject) => ({
    ...subject,
    weight: subject.weight * (settled.includes(subject.text.toLowerCase()) ? IN_MINUTES.named : IN_MINUTES.other),
  }));
  return { ...tally, subjects: weighed };
}

/** An opening without anything that came from some messages. `parents` have lost those already. */
export function openingWithout(
  summary: Node,
  old: Body,
  parents: readonly Body[],
  isGone: (position: number) => boolean,
): Opening {
  if (!old.tally) return {};
  const tally = abridged(largestOf([sumOf(parents.map(tallyOf)), without(old.tally, isGone)]));
  const sections = old.sections
    ?.map((section) => ({ ...section, subjects: section.subjects.filter(({ position }) => !isGone(position)) }))
    .filter(({ period, subjects }) => period || subjects.length > 0);
  const heading = listOf(mainSubjects(tally, countTokens(old.heading ?? "")));
  return { tally, heading, sections, byline: old.byline === undefined ? undefined : bylineOf(tally, summary) };
}

/** The tokens of what stands before a summary's lines. */
export function openingTokens({ heading, byline }: Opening): number {
  const opening = [heading, byline].filter(Boolean).join("\n");
  return opening ? countTokens(`${opening}\n`) : 0;
}
