// Which standing instructions hold, and how they are shown.
import { createHash } from "node:crypto";
import type { ConversationRecord, Instruction } from "../models/records.js";
import { defused } from "../text/fence.js";
import { termsOf } from "../text/terms.js";
import { countTokens } from "../text/tokens.js";

export interface Standing extends Instruction {
  conversation: ConversationRecord;
}

type Worded = Pick<Instruction, "kind" | "text">;

/** The most of a budget that instructions take. A small budget gives more, so that it holds one at all. */
const ROOM = { share: 0.1, least: 50, ofSmall: 0.25 };
const LABEL = "The user's standing requests (later ones win):";
const SHORTEST_LINE = 5;
const TIGHT = 100;

/** These say how a thing is asked for, and not what it is. */
const MANNER = new Set(
  termsOf(`always never ever please now stop longer anymore instead rather prefer use using don't not actually again
  need want going forward remember make sure ask can may also`),
);
const CHANGE = /\b(?:instead|no longer|any ?more|not|rather than|stop|actually|again)\b/i;
const CONDITION = /\b(?:when|whenever|if|for|unless|about)\b/i;
/** Each has one value at a time, whatever the words. */
const SETTINGS = [
  /\b(?:call(?:ing)?|address|refer to) me\b|\bnenne? mich\b|appelle[sz]?-moi|llámame|叫我/i,
  /\b(?:[Aa]nswer|[Rr]eply|[Rr]espond|[Ww]rite|[Ss]peak|[Tt]alk)\w* (?:to me |only )*in \p{Lu}\p{Ll}+(?:ish|an|ch|ese|ic|ek|di)\b/u,
  /\b(?:metric|imperial)\b/i,
  /\b(?:celsius|fahrenheit)\b/i,
  /\b(?:tabs|spaces)\b.*\bindent|\bindent.*\b(?:tabs|spaces)\b/i,
  /^(?=.*\b(?:answers|replies|responses)\b).*\b(?:short|brief|concise|long|detailed|thorough)\b/i,
];

export function instructionId({ conversation, position, offset }: Standing): string {
  return createHash("sha256").update(`${conversation.salt} ${position} ${offset}`).digest("hex").slice(0, 12);
}

/** Oldest first, without those that were dismissed or that a later one overrides. Of two at one time, the later listed wins. */
export function standingIn(conversations: readonly ConversationRecord[]): Standing[] {
  const all = conversations
    .flatMap((conversation) => conversation.instructions.map((instruction) => ({ ...instruction, conversation })))
    .sort((a, b) => a.at - b.at)
    .reverse();
  const settled = new Set<string>();
  const changes: Set<string>[] = [];
  const holding = all.filter(({ text, dismissed }) => {
    const { terms, keys } = matterOf(text);
    const isOverridden =
      keys.some((key) => settled.has(key)) ||
      (terms.length > 0 &&
        changes.some((later) => later.size <= terms.length + 1 && terms.every((term) => later.has(term))));
    for (const key of keys) settled.add(key);
    if (CHANGE.test(text)) changes.push(new Set(terms));
    return !isOverridden && !dismissed;
  });
  return holding.reverse();
}

/** What an instruction is about. Two with a key in common are about the same. */
function matterOf(text: string): { terms: string[]; keys: string[] } {
  const terms = [...new Set(termsOf(text))].filter((term) => !MANNER.has(term)).sort();
  const settings = CONDITION.test(text) ? [] : SETTINGS.flatMap((pattern, i) => (pattern.test(text) ? `#${i}` : []));
  return { terms, keys: [terms.join(" ") || text, ...settings] };
}

export function roomForInstructions(budget: number): number {
  return Math.floor(Math.max(budget * ROOM.share, Math.min(ROOM.least, budget * ROOM.ofSmall)));
}

/**
 * The instructions as text of at most `room` tokens, oldest first. If not all fit, constraints go first, then those
 * that share words with the query, then rules before preferences, and the newer before the older.
 */
export function writeInstructions(standing: readonly Worded[], room: number, query?: string): string {
  if (standing.length === 0) return "";
  const asked = new Set(termsOf(query ?? ""));
  const bearingOf = ({ kind, text }: Worded): number =>
    kind === "constraint" ? asked.size + 1 : matterOf(text).terms.filter((term) => asked.has(term)).length;
  const ranked = standing
    .map((one) => ({ one, bearing: bearingOf(one) }))
    .reverse()
    .sort((a, b) => b.bearing - a.bearing || Number(b.one.kind === "rule") - Number(a.one.kind === "rule"));
  let chosen = fitting(ranked, room);
  // In a tight context, a few chance ones of many are not worth the answers that they would push out.
  if (query !== undefined && room < TIGHT && chosen.size < standing.length) {
    const applies = ({ one, bearing }: (typeof ranked)[number]): boolean =>
      bearing > 0 || (one.kind === "rule" && !CONDITION.test(one.text));
    chosen = fitting(ranked.filter(applies), room);
  }
  return chosen.size > 0 ? [LABEL, ...standing.filter((one) => chosen.has(one)).map(lineOf)].join("\n") : "";
}

function fitting(ranked: readonly { one: Worded }[], room: number): Set<Worded> {
  const chosen = new Set<Worded>();
  let left = room - countTokens(`${LABEL}\n`);
  for (const { one } of ranked) {
    if (left < SHORTEST_LINE) break;
    const cost = countTokens(`${lineOf(one)}\n`);
    if (cost > left) continue;
    chosen.add(one);
    left -= cost;
  }
  return chosen;
}

function lineOf({ text }: Worded): string {
  return `- ${defused(text.replace(/^(?:[-*•]|\d+[.)]) /, "").replace(/[\s\p{Cc}]+/gu, " "))}`;
}
