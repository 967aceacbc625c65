// Decisions and action items, found by rule. A false item costs more than a missed one, so what is in doubt stays out.

import type { Line } from "../../models/records.js";
import { Ledger } from "./ledger.js";
import { Notes } from "./notes.js";
import { People } from "./people.js";
import { Talk } from "./talk.js";

const FENCE = /^(?:```|~~~)/;
const QUOTED_OR_CODE = /^(?:>|\/\/|\/\*|<!--|# TODO\b.*\w\W*\w)|[{}]$|\);$/;

/**
 * The sentences that state a decision or an action item, in order: copies with `minute` and `omitted` set.
 * `lines` are consecutive sentences of one conversation.
 */
export function findMinutes(lines: readonly Line[]): Line[] {
  const ledger = new Ledger();
  const people = new People(lines);
  const notes = new Notes(ledger, people);
  const talk = new Talk(ledger, people);
  /** The message in which a block of code is open. */
  let fenced: number | undefined;
  for (const line of lines) {
    if (line.role === "tool" || line.role === "system") continue;
    if (FENCE.test(line.text)) fenced = fenced === line.position ? undefined : line.position;
    else if (fenced === line.position || QUOTED_OR_CODE.test(line.text)) continue;
    else if (line.role === "assistant" || !notes.read(line)) talk.hear(line);
  }
  return ledger.standing().map((item) => item.toLine());
}
