// Decisions and action items, found by rule. A false item costs more than a missed one, so what is in doubt stays out.

import type { Line } from "../../models/records.js";
import { Item, type MinuteLine } from "./item.js";
import { Ledger } from "./ledger.js";
import { Notes } from "./notes.js";
import { People } from "./people.js";
import { Talk } from "./talk.js";

const FENCE = /^(?:```|~~~)/;
const QUOTED_OR_CODE = /^(?:>|\/\/|\/\*|<!--|# TODO\b.*\w\W*\w)|[{}]$|\);$/;

/**
 * The sentences that state a decision or an action item, in order: copies with `minute` and `omitted` set.
 * `lines` are consecutive sentences of one conversation. One that is an item already stays so, unless a later one
 * replaces it.
 */
export function findMinutes(lines: readonly Line[]): MinuteLine[] {
  const finder = new MinutesFinder();
  finder.read(lines);
  return finder.minutes();
}

/** The same, for a conversation that is read a part at a time. */
export class MinutesFinder {
  private readonly ledger = new Ledger();
  private readonly people = new People();
  private readonly notes = new Notes(this.ledger, this.people);
  private readonly talk = new Talk(this.ledger, this.people);
  /** The message in which a block of code is open. */
  private fenced?: number;

  read(lines: readonly Line[]): void {
    this.people.meet(lines);
    for (const line of lines) {
      if (line.minute) this.ledger.add(Item.foundBefore(line, line.minute));
      else if (!this.isProse(line)) continue;
      else if (line.role === "assistant" || !this.notes.read(line)) this.talk.hear(line);
    }
  }

  minutes(): MinuteLine[] {
    return this.ledger.standing().map((item) => item.toLine());
  }

  private isProse({ role, text, position }: Line): boolean {
    if (role === "tool" || role === "system") return false;
    if (!FENCE.test(text)) return this.fenced !== position && !QUOTED_OR_CODE.test(text);
    this.fenced = this.fenced === position ? undefined : position;
    return false;
  }
}
