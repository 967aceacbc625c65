import { mainSubjects } from "../../compression/headings/heading.js";
import { sectionsOf } from "../../compression/headings/sections.js";
import { abridged, sumOf } from "../../compression/headings/tally.js";
import { Page } from "../../compression/page.js";
import { select } from "../../compression/select.js";
import type { Excerpt, Mention, Node, Quote, Section } from "../../models/records.js";
import { inOrder, labelsOf, listOf, passagesIn, showsDates } from "../../models/transcript.js";
import type { Draft } from "../../workspace/draft.js";
import type { Ranked } from "../rank/rank.js";
import type { Filter } from "../retrieve/filter.js";
import { addAnswers } from "./answers.js";
import { outlinePool } from "./outline.js";

export interface Older {
  room: number;
  /** No message after this position is wanted. */
  end: number;
  isWanted(quote: Quote): boolean;
  /** The size of the messages that it stands for. Only an outline needs it counted. */
  coveredTokens(): number;
  /** Use and access don't count, since each turn's query changes them. */
  isSteady?: boolean;
  /** Only this period is wanted. */
  period?: Filter;
}

/** Less room than this is not worth an outline. */
const SMALLEST_OUTLINE = 24;
/** Enough to put decisions and action items before any other line. */
const MINUTE_EMPHASIS = 100;
/** The most of an outline that its heading may take. */
const HEADING_SHARE = 0.2;

/** What stands for the messages before the newest: what is pinned, what answers the query, and an outline. */
export async function olderQuotes(draft: Draft, answers: readonly Ranked[], older: Older): Promise<Quote[]> {
  const { room, isWanted, coveredTokens } = older;
  const page = new Page<Quote>(room);
  for (const quote of await quotesOf(draft, await draft.find({ pinned: true }, (node) => node.pinned)))
    if (isWanted(quote)) page.add(quote);
  addAnswers(() => page, answers, isWanted);
  if (answers.length > 0 && page.room < SMALLEST_OUTLINE) return page.finish().chosen;
  const { quotes, parts } = await outlinePool(draft, page.room, older);
  const pool = quotes.filter(isWanted).sort(inOrder);
  const tally = abridged(sumOf(parts.map((part) => part.tally)));
  const days = page.isEmpty ? new Set(pool.map(({ time }) => time?.slice(0, 10))).size : 0;
  const subjects = answers.length > 0 ? [] : mainSubjects(tally, page.room * HEADING_SHARE);
  const sections = subjects.length > 0 && page.isEmpty ? sectionsOf(parts, page.room, days, subjects) : [];
  const lines = showsDates({ sections }) ? pool : pool.map((quote) => ({ ...quote, time: undefined }));
  for (const label of labelsFor(subjects, sections, lines)) page.add(label);
  return select(lines, room, {
    strategy: draft.conversation.strategy,
    coveredTokens: coveredTokens(),
    fixed: page.finish().chosen,
    subjects: tally.subjects,
    stretchOf: ({ memoryId, time = "" }) => memoryId + time.slice(0, 10),
    emphasis: (quote) => (quote.minute ? MINUTE_EMPHASIS : (quote.emphasis ?? 1)),
  });
}

/** An outline opens with its subjects, as a summary does, and a long one is parted by them. */
function labelsFor(subjects: Mention[], sections: Section[], pool: Quote[]): Quote[] {
  const memoryId = pool[0]?.memoryId;
  if (memoryId === undefined || subjects.length === 0) return [];
  const heading: Excerpt = { text: listOf(subjects), position: -1, offset: 0, passage: -1, isLabel: true };
  return [heading, ...labelsOf(sections, pool)].map((label) => ({ ...label, memoryId }));
}

/** The passages of chunks, and the lines of summaries. */
export async function quotesOf(draft: Draft, nodes: Node[]): Promise<Quote[]> {
  await draft.load(nodes);
  const quotes: Quote[] = [];
  for (const node of nodes.toSorted((a, b) => a.level - b.level)) {
    for (const excerpt of passagesIn(await draft.body(node))) quotes.push({ ...excerpt, memoryId: node.id });
  }
  return quotes;
}
