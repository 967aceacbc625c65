// The stretches of time that a query names: "in March 2024", "last week", "on 3 May". All in UTC, as dates are shown.
import { createRequire } from "node:module";
import type { ParsedResult } from "chrono-node/en";
import { DAY, iso, NEVER } from "../../models/time.js";
import { dayFacet, monthFacet } from "../../text/facets.js";

/** From a midnight up to, but without, another. */
export interface Period {
  from: number;
  to: number;
  /** The words that name it. */
  text: string;
}

type Stretch = Omit<Period, "text">;

type Moment = ParsedResult["start"];

/** Most queries have none of these, and never load the date parser. */
const MAY_NAME_A_TIME = /\d{4}|\d\/\d|day\b|\b(?:ago|last|past|this|jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)/i;
/** What the parser takes for a time, though it is more often a plain word or a duration. */
const DOUBTFUL = /^(?:now|may|march|mar|sat|sun|wed|(?:for|in|within|after) .*(?:day|week|month|year)s?)$/;
const BARE_YEAR = /\b(?:in|during|of) ((?:19|20)\d\d)\b/gi;
/** A date without a year stands for that date in each of this many years. */
const YEARS_BACK = 8;
/** A period longer than this is looked up by its months. */
const MOST_DAYS = 20;
const MOST_FACETS = 60;

export function periodsIn(query: string, now: number): Period[] {
  if (!MAY_NAME_A_TIME.test(query)) return [];
  const { casual } = createRequire(import.meta.url)("chrono-node/en") as typeof import("chrono-node/en");
  const found = casual.parse(query, { instant: new Date(now), timezone: 0 });
  const periods = found.filter((result) => !isDoubtful(result, query)).flatMap((result) => periodsOf(result, now));
  if (periods.length > 0) return periods.filter(({ from, to }) => from >= 0 && to < NEVER);
  return Array.from(query.matchAll(BARE_YEAR), ([text, year]) => ({ ...months(Number(year), 0, 12), text }));
}

/** The index terms of the days, or months, that some periods touch. */
export function facetsFor(periods: readonly Period[]): string[] {
  const facets = new Set<string>();
  for (const { from, to } of periods) {
    const facetOf = to - from > MOST_DAYS * DAY ? monthFacet : dayFacet;
    for (let day = from; day < to && facets.size < MOST_FACETS; day += DAY) facets.add(facetOf(iso(day)));
  }
  return [...facets];
}

function isDoubtful({ text, index }: ParsedResult, query: string): boolean {
  return DOUBTFUL.test(text) && !/\b(?:in|during|since|of) $/i.test(query.slice(0, index));
}

function periodsOf({ start, end, text }: ParsedResult, now: number): Period[] {
  const isRelative = /\b(?:ago|last|past|this|next)\b|day\b/i.test(text);
  const isYearly = !isRelative && start.isCertain("month") && !start.isCertain("year");
  if (!isRelative && !start.isCertain("month")) return [];
  if (/\b(?:past|last \w+) \w+s?$/i.test(text) && !end) return [{ from: days(start, 0).from, to: now + DAY, text }];
  const shifts = isYearly ? Array.from({ length: YEARS_BACK + 1 }, (_, years) => years) : [0];
  return shifts.map((years) => ({
    from: around(start, text, years).from,
    to: around(end ?? start, text, years).to,
    text,
  }));
}

/** The year, month, week or day that a time lies in, by how exactly it was named. */
function around(time: Moment, text: string, yearsBack: number): Stretch {
  const [year, month] = [(time.get("year") ?? 0) - yearsBack, (time.get("month") ?? 1) - 1];
  if (/year/i.test(text)) return months(year, 0, 12);
  const day = days(time, yearsBack);
  if (/week\b|weeks/i.test(text)) {
    const monday = day.from - ((new Date(day.from).getUTCDay() + 6) % 7) * DAY;
    // "Last week" is the calendar's last week to some, and the last seven days to others.
    return { from: monday, to: Math.max(monday, /last/i.test(text) ? day.from : 0) + 7 * DAY };
  }
  const namesDay = time.isCertain("day") || time.isCertain("weekday");
  return namesDay && !/month/i.test(text) ? day : months(year, month, 1);
}

function days(time: Moment, yearsBack: number): Stretch {
  const from = Date.UTC((time.get("year") ?? 0) - yearsBack, (time.get("month") ?? 1) - 1, time.get("day") ?? 1);
  return { from, to: from + DAY };
}

function months(year: number, month: number, count: number): Stretch {
  return { from: Date.UTC(year, month), to: Date.UTC(year, month + count) };
}
