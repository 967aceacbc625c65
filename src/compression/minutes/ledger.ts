// The items so far, and which of them a later one replaces.

import type { Item } from "./item.js";
import { countShared, isWithin, type Subject } from "./subject.js";

/** How many items back a later one may reach. The limit keeps the work linear. */
const REACH = 100;
/** Two prices have these in common, whatever they are for. */
const UNITS = new Set(["euro", "dollar", "pound", "percent", "month", "year", "day", "hour"]);

/** How plainly the words around an item say that it changes something: "actually" hints, and "instead" states. */
export type Revision = "none" | "hinted" | "stated";

export class Ledger {
  private readonly items: Item[] = [];

  /** Items are entered as they are said, whether or not they stand yet. */
  enter(item: Item): void {
    this.items.push(item);
  }

  /** Enters one that stands from the start. */
  add(item: Item, revision: Revision = "none"): void {
    this.enter(item);
    this.uphold(item, revision);
  }

  standing(): Item[] {
    return this.items.filter((item) => item.stands);
  }

  /** Lets an item stand, in place of an earlier one on the same matter. Says whether there was one. */
  uphold(item: Item, revision: Revision): boolean {
    if (item.stands) return false;
    const rivals = this.recent(item.kind).filter((other) => replaces(item, other, revision));
    const earlier = closest(rivals, item.subject);
    item.stands = true;
    if (!earlier) return false;
    if (!isRepeat(item, earlier)) {
      earlier.stands = false;
      if (earlier.due && !item.due) item.moveTo(earlier.due, earlier.line);
    } else if (isSameDay(item, earlier)) item.stands = false;
    return true;
  }

  /** The standing item that these words name. */
  about(subject: Subject, kind?: Item["kind"]): Item | undefined {
    const item = closest(this.recent(kind), subject);
    return item && countShared(subject.words, item.subject.words) * 2 >= subject.words.size ? item : undefined;
  }

  /** Those that stand, the latest first. */
  recent(kind?: Item["kind"]): Item[] {
    return this.items
      .slice(-REACH)
      .filter((item) => item.stands && (!kind || item.kind === kind))
      .reverse();
  }
}

/** The first of those that have most words in common with a subject. */
function closest(items: readonly Item[], { words }: Subject): Item | undefined {
  let best: Item | undefined;
  let most = 0;
  for (const item of items) {
    const shared = countShared(words, item.subject.words);
    if (shared > most) [best, most] = [item, shared];
  }
  return best;
}

function replaces(later: Item, earlier: Item, revision: Revision): boolean {
  const [now, before] = [later.subject, earlier.subject];
  const shared = countShared(now.words, before.words);
  // The items of one list do not replace each other.
  if (shared === 0 || (revision === "none" && later.line.position === earlier.line.position)) return false;
  const fewest = Math.min(now.words.size, before.words.size);
  if (later.kind === "action") {
    const sameHands = later.owner === earlier.owner || !earlier.owner || revision === "stated";
    return sameHands && isSameDay(later, earlier) && shared >= 2 && shared === fewest;
  }
  if (isSameQuestion(now, before)) return true;
  if (later.isNegated !== earlier.isNegated && shared === fewest && (shared > 1 || now.words.size <= 2)) return true;
  // "We stay on MySQL until after launch" leaves the date of the launch alone.
  const keepsValue = before.words.size === 1 && before.values.size > 0 && now.values.size === 0;
  const sharesOnlyUnit =
    shared === 1 && fewest > 1 && [...UNITS].some((unit) => now.words.has(unit) && before.words.has(unit));
  if (revision === "none" || keepsValue || sharesOnlyUnit) return false;
  return revision === "stated" || shared * 2 >= Math.max(now.words.size, before.words.size);
}

/** They differ only in names and numbers, as "Redis for the cache" and "Valkey for the cache" do. */
function isSameQuestion(a: Subject, b: Subject): boolean {
  const shared = countShared(a.words, b.words);
  const areValued = a.values.size > 0 && b.values.size > 0;
  if (areValued && shared >= 2 && shared === Math.min(a.words.size, b.words.size)) return true;
  const others = (one: Subject, other: Subject): string[] => [...one.words].filter((word) => !other.words.has(word));
  const [onlyA, onlyB] = [others(a, b), others(b, a)];
  const areNames = onlyA.every((word) => a.names.has(word)) && onlyB.every((word) => b.names.has(word));
  // "The blue cover" and "the green cover".
  const haveOneHead = a.words.size === 2 && [...a.words].at(-1) === [...b.words].at(-1);
  return (areNames || haveOneHead) && onlyA.length === onlyB.length && onlyA.length <= 1;
}

/** What is said again on another day belongs in that day's minutes too. */
function isSameDay(a: Item, b: Item): boolean {
  return a.line.time?.slice(0, 10) === b.line.time?.slice(0, 10);
}

/** It adds nothing to the earlier one, as in a recap. */
function isRepeat(later: Item, earlier: Item): boolean {
  const [now, before] = [later.subject, earlier.subject];
  const sameTerms = later.owner === earlier.owner && (!later.due || later.due === earlier.due);
  const saysNoMore =
    isWithin(now.words, before.words) && (later.kind === "action" || isWithin(now.values, before.values));
  return sameTerms && saysNoMore && later.isNegated === earlier.isNegated;
}
