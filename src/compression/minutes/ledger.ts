// The items so far, and which of them a later one replaces.

import type { Item } from "./item.js";
import { countShared, isWithin, type Subject } from "./subject.js";

/** How many items back a later one may reach. The limit keeps the work linear. */
const REACH = 60;

export class Ledger {
  private readonly items: Item[] = [];

  /** Items are entered as they are said, whether or not they stand yet. */
  enter(item: Item): void {
    this.items.push(item);
  }

  /** Enters one that stands from the start. */
  add(item: Item, revises = false): void {
    this.enter(item);
    this.uphold(item, revises);
  }

  standing(): Item[] {
    return this.items.filter((item) => item.stands);
  }

  /** Lets an item stand, in place of an earlier one on the same matter. `revises` says that it changes something. */
  uphold(item: Item, revises = false): void {
    if (item.stands) return;
    const earlier = this.recent(item.kind).find((other) => replaces(item, other, revises));
    item.stands = true;
    if (!earlier) return;
    if (isRepeat(item, earlier)) item.stands = false;
    else earlier.stands = false;
    if (item.stands && item.kind === "action" && earlier.due && !item.due) item.moveTo(earlier.due, earlier.line);
  }

  /** The standing item that has most words in common with these, and the latest of such. */
  about({ words }: Subject, kind?: Item["kind"]): Item | undefined {
    let best: Item | undefined;
    let most = 0;
    for (const item of this.recent(kind)) {
      const shared = countShared(words, item.subject.words);
      if (shared > most) [best, most] = [item, shared];
    }
    return most * 2 >= words.size ? best : undefined;
  }

  /** Those that stand, the latest first. */
  recent(kind?: Item["kind"]): Item[] {
    return this.items
      .slice(-REACH)
      .filter((item) => item.stands && (!kind || item.kind === kind))
      .reverse();
  }
}

function replaces(later: Item, earlier: Item, revises: boolean): boolean {
  const [now, before] = [later.subject.words, earlier.subject.words];
  const shared = countShared(now, before);
  if (later.kind === "action") {
    const sameHands = later.owner === earlier.owner || !earlier.owner;
    return (
      isSameDay(later, earlier) && (sameHands || revises) && shared >= 2 && shared === Math.min(now.size, before.size)
    );
  }
  if (revises) return shared > 0 && shared * 3 >= Math.min(now.size, before.size);
  return shared > 0 && shared === now.size && shared === before.size;
}

/** A task that is named again on another day may well be done again. */
function isSameDay(a: Item, b: Item): boolean {
  return a.line.time?.slice(0, 10) === b.line.time?.slice(0, 10);
}

/** It adds nothing to the earlier one, as in a recap. */
function isRepeat(later: Item, earlier: Item): boolean {
  const [now, before] = [later.subject, earlier.subject];
  const sameTerms = later.owner === earlier.owner && (!later.due || later.due === earlier.due);
  const negated = NEGATION.test(later.line.text) !== NEGATION.test(earlier.line.text);
  return sameTerms && !negated && isWithin(now.words, before.words) && isWithin(now.values, before.values);
}

const NEGATION = /\b(?:not|no|never|against|nicht|keine?n?)\b|n['’]t\b|不/i;
