// From a conversation's clock to the due times that are stored and indexed.
import type { Node } from "../models/records.js";
import { NEVER } from "../models/time.js";
import { isLive } from "../models/tree.js";
import type { Draft } from "../workspace/draft.js";

/** The `dueAt` of a conversation that counts turns, and has nothing due but weak memories that a threshold may prune. */
export const DUE_FOR_THRESHOLD = NEVER - 1;

/** The real time at which a clock will show a reading. While turns are counted there is none, so the reading stays. */
export function indexedTime({ rules, now, clock }: Draft, reading: number): number {
  return rules.decay.clock === "turns" || reading >= NEVER ? reading : Math.min(NEVER, reading - clock + now);
}

/** Turns pass only in a commit, so each commit can say whether work is due: either at once, or not until another. */
export async function dueAt(draft: Draft, reading: number): Promise<number> {
  if (draft.rules.decay.clock === "days") return indexedTime(draft, reading);
  if (reading <= draft.clock) return 0;
  const isWeak = (node: Node): boolean =>
    isLive(node) && !node.pinned && node.childId !== null && node.weakAt <= draft.clock;
  // Those that the draft has changed may be weak no longer, so one more than them is asked for.
  const weak = await draft.find({ weakBy: draft.clock, limit: [...draft.changedNodes].length + 1 }, isWeak);
  return weak.length > 0 ? DUE_FOR_THRESHOLD : NEVER;
}
