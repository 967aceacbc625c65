// Reads one written date or time. Which number is the month may depend on the rest of the file: see dates.ts.
import { type DateWords, dateWords, periodKey, wordsIn } from "./date-words.js";

interface WrittenDate {
  year: number;
  month: number;
  day: number;
  /** It was written as 03/04/2025, and `day` is merely the number that came first. */
  swappable: boolean;
}

export interface Stamp {
  written: string;
  date?: WrittenDate;
  /** As in ISO 8601, on 24 hours. */
  clock?: string;
  zone?: string;
  /** The clock came with AM, PM or the like. */
  twelveHour?: boolean;
}

/** "Wednesday, September 25th, 2024 at 10:05:09.123456 p.m. GMT+05:30" fits. */
export const STAMP_LENGTH = 70;

/** Invisible marks of writing direction. U+200D is not among them: it joins emoji. */
export const DIRECTION_MARKS = /[\u061c\u200e\u200f\u202a-\u202e\u2066-\u2069]/g;

const NUMERIC_DATE = /(?<![\d:])(\d{1,4}) ?([-/.]) ?(\d{1,2}) ?\2 ?(\d{1,4})(?![\d:])/;
const CLOCK =
  /(?<!\d)(\d{1,2})(?:(?:[:.]| ?h ?)(\d\d)(?:[:.](\d\d)(?:[.,](\d{1,9}))?)?(?!\d)|(?= ?[ap]\.?m\b))( ?[ap]\.? ?m\b\.?)?/;
const OFFSET = /^ ?(?:z\b|(?:utc|gmt)? ?([+-])(\d\d?):?(\d\d)?(?![\d/.-])(?: \(.*\)$)?)/;
/** Only the abbreviations that mean one thing to nearly all who write them. */
const ZONES = new Map(
  Object.entries({ utc: 0, gmt: 0, bst: 1, cet: 1, cest: 2, eet: 2, eest: 3, jst: 9, aest: 10, aedt: 11 }).concat(
    Object.entries({ est: -5, edt: -4, cst: -6, cdt: -5, mst: -7, mdt: -6, pst: -8, pdt: -7 }),
  ),
);
/** Thai dates count years from the Buddha. */
const BUDDHIST_ERA = { from: 2500, to: 2700, offset: 543 };

/** Undefined unless all of the text is a date, a time of day, or both. */
export function readStamp(written: string): Stamp | undefined {
  if (written.length > STAMP_LENGTH || !/\p{Nd}/u.test(written)) return undefined;
  let rest = plain(written);
  const take = (pattern: RegExp): RegExpExecArray | null => {
    const match = pattern.exec(rest);
    if (match) rest = `${rest.slice(0, match.index)} ${rest.slice(match.index + match[0].length)}`;
    return match;
  };
  // In "25 Mar 2024 14.05.09", the numbers with dots are the clock.
  const numeric =
    /\d{4},? \d\d?\.\d\d\.\d\d$/.test(rest) && rest.match(/\d+/g)?.length === 5 ? null : take(NUMERIC_DATE);
  const clock = CLOCK.exec(rest);
  const after = clock ? rest.slice(clock.index + clock[0].length) : "";
  const offset = OFFSET.exec(after);
  if (clock) rest = `${rest.slice(0, clock.index)} ${clock[5] ?? ""} ${after.slice(offset?.[0].length)}`;
  if (/[^\p{L}\p{M}\d ,./·|@–—-]/u.test(rest)) return undefined;

  const numbers = rest.match(/\d+/g) ?? [];
  if (numbers.length !== 0 && (numeric || numbers.length !== 2)) return undefined;
  if (!numeric && !clock && numbers.length === 0) return undefined;
  const all = wordsIn(rest.replace(/(?<=\d)(?:st|nd|rd|th|er|º)/g, ""));
  const zoneName = clock ? all.find((word) => ZONES.has(word)) : undefined;
  const words = all.filter((word) => word !== zoneName);
  const needsMonth = numbers.length > 0;
  const meaning =
    words.length === 0 && !needsMonth
      ? {}
      : (interpret(words, needsMonth, dateWords(false)) ?? interpret(words, needsMonth, dateWords(true)));
  if (!meaning || (meaning.hours && !clock)) return undefined;

  const date = numeric ? numericDate(numeric) : meaning.month ? namedDate(numbers, meaning.month) : undefined;
  if ((numeric || needsMonth) && !date) return undefined;
  if (!clock) return { written, date };
  const [, hour, minutes = "00", seconds = "00", fraction] = clock;
  return {
    written,
    date,
    clock: `${two(hourOf(Number(hour), meaning.hours))}:${minutes}:${seconds}${fraction ? `.${fraction}` : ""}`,
    zone: zoneOf(offset, zoneName),
    twelveHour: meaning.hours !== undefined,
  };
}

export function two(value: number | string): string {
  return String(value).padStart(2, "0");
}

/** With ASCII digits and punctuation, in lower case. */
function plain(text: string): string {
  return text
    .replace(DIRECTION_MARKS, "")
    .normalize("NFKC")
    .replace(/(?![0-9])\p{Nd}/gu, digitOf)
    .toLowerCase()
    .replace(/\s+/g, " ")
    .replace(/[،、]/g, ",")
    .replaceAll("−", "-")
    .replace(/(\d+) ?[年년] ?(\d+) ?[月월] ?(\d+) ?[日일](?: ?\(.\))?/, "$1-$2-$3 ")
    .replace(/^(\d{4})(\d\d)(\d\d)t(\d\d)(\d\d)(\d\d)/, "$1-$2-$3 $4:$5:$6")
    .trim();
}

/** Unicode keeps each script's digits in a run from zero to nine. */
function digitOf(digit: string): string {
  const code = digit.codePointAt(0) ?? 0;
  let zero = code;
  while (/\p{Nd}/u.test(String.fromCodePoint(zero - 1))) zero--;
  return String((code - zero) % 10);
}

interface VectorSearch {
  month?: number;
  hours?: Set<number>;
}

/** A word that is not known might mean "afternoon", so it makes the whole stamp unknown. */
function interpret(words: string[], needsMonth: boolean, known: DateWords): VectorSearch | undefined {
  // In Spanish "mar" is Tuesday too, and the weekday comes first.
  const at = needsMonth ? words.findLastIndex((word) => known.months.has(word)) : -1;
  if (needsMonth && at < 0) return undefined;
  const month = known.months.get(words[at] ?? "");
  const others = words.filter((_, index) => index !== at);
  for (const key of [periodKey(others), periodKey(others.filter((word) => !known.weekdays.has(word)))]) {
    if (key === "") return { month };
    if (known.periods.has(key)) return { month, hours: known.periods.get(key) };
  }
  return undefined;
}

/** Of the two hours that a clock face shows, the one in or nearest to the period. */
function hourOf(hour: number, period: Set<number> | undefined): number {
  if (!period || hour > 12) return hour;
  const distance = (from: number): number =>
    Math.min(...[...period].map((to) => Math.min(Math.abs(from - to), 24 - Math.abs(from - to))));
  const early = hour % 12;
  return distance(early) <= distance(early + 12) ? early : early + 12;
}

function numericDate([, first = "", , second, third = ""]: RegExpExecArray): WrittenDate | undefined {
  const month = Number(second);
  if (first.length === 4) return { year: yearOf(first), month, day: Number(third), swappable: false };
  if (first.length > 2 || third.length % 2 === 1) return undefined;
  return { year: yearOf(third), month, day: Number(first), swappable: true };
}

function namedDate([first = "", second = ""]: string[], month: number): WrittenDate | undefined {
  const [year, day] = first.length === 4 ? [first, second] : [second, first];
  if (day.length > 2 || (year.length !== 2 && year.length !== 4)) return undefined;
  return { year: yearOf(year), month, day: Number(day), swappable: false };
}

function yearOf(digits: string): number {
  const year = Number(digits);
  if (digits.length === 2) return year + (year < 70 ? 2000 : 1900);
  return year >= BUDDHIST_ERA.from && year < BUDDHIST_ERA.to ? year - BUDDHIST_ERA.offset : year;
}

function zoneOf(offset: RegExpExecArray | null, name: string | undefined): string | undefined {
  if (offset) return offset[1] ? `${offset[1]}${two(offset[2] ?? 0)}:${offset[3] ?? "00"}` : "Z";
  const hours = ZONES.get(name ?? "");
  return hours === undefined ? undefined : `${hours < 0 ? "-" : "+"}${two(Math.abs(hours))}:00`;
}
