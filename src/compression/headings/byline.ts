import type { Node, Tally } from "../../models/records.js";
import { withoutEscapes } from "../../models/transcript.js";
import { countTokens } from "../../text/tokens.js";

const SPEAKER_TOKENS = 12;
const MONTHS = ["Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"];

/** "Ana, Ben; Jan–Mar 2025" */
export function bylineOf({ speakers }: Tally, period: Pick<Node, "from" | "to">): string {
  // A chat's roles read oddly in any order but this.
  const ordered = speakers.toSorted((a, b) => Number(a.text === "assistant") - Number(b.text === "assistant"));
  const names = ordered.map(({ text }) => withoutEscapes(text));
  const listed = (count: number): string =>
    `${names.slice(0, count).join(", ")}${count < names.length ? ` +${names.length - count}` : ""}`;
  let count = names.length;
  while (count > 0 && countTokens(listed(count)) > SPEAKER_TOKENS) count--;
  return [count > 0 ? listed(count) : "", periodIn(period)].filter(Boolean).join("; ");
}

/** Days are named only within one month, since a root has few tokens. */
export function periodIn({ from, to }: Pick<Node, "from" | "to">): string {
  if (from === null || to === null) return "";
  const [first, last] = [from, to].map((time) => new Date(time)) as [Date, Date];
  const monthOf = (date: Date): string => `${MONTHS[date.getUTCMonth()]} ${date.getUTCFullYear()}`;
  if (first.getUTCFullYear() !== last.getUTCFullYear()) return `${monthOf(first)}–${monthOf(last)}`;
  if (first.getUTCMonth() !== last.getUTCMonth()) return `${MONTHS[first.getUTCMonth()]}–${monthOf(last)}`;
  return `${[...new Set([first.getUTCDate(), last.getUTCDate()])].join("–")} ${monthOf(last)}`;
}
