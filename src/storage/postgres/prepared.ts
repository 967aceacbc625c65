// Packing a large change takes seconds, so it is done before the transaction. Inside, it would hold the conversation's
// lock, and count towards the time that a transaction may stand idle.

import type { Node, ReplacedTurns } from "../../models/records.js";
import { type StoredBody, toStored } from "../bodies.js";
import { withEntries } from "../index-entries.js";
import { packTightly } from "../packing.js";
import type { Change, IndexEntries } from "../store.js";

/** A change's text as it is stored. */
export interface Prepared {
  /** A live node's has `json`, an archived one's `packed`, and a dropped one's neither. */
  bodies: { id: string; state: Node["state"]; json?: StoredBody; packed?: Buffer }[];
  /** Turns that have no messages left have no `packed`. */
  replaced: (Omit<ReplacedTurns, "messages"> & { packed?: Buffer })[];
  /** With its entries made, once. */
  index: IndexEntries[];
}

export function prepare({ created, updated, bodies, replaced, index, vectors }: Change): Prepared {
  const states = new Map([...created, ...updated].map(({ id, state }) => [id, state]));
  // One statement may write a row only once, so the last word on each is taken.
  const latest = new Map(replaced.map((turns) => [turns.id, turns]));
  return {
    index: index.map((range) => withEntries(range, vectors)),
    bodies: Array.from(bodies, ([id, body]) => {
      const state = states.get(id);
      if (!state) throw new Error(`The change has a body for ${id}, but neither creates nor updates that node.`);
      if (state === "live") return { id, state, json: toStored(body) };
      return { id, state, packed: state === "archived" ? packTightly(toStored(body)) : undefined };
    }),
    replaced: Array.from(latest.values(), ({ messages, ...turns }) => ({
      ...turns,
      packed: messages.length > 0 ? packTightly(messages) : undefined,
    })),
  };
}
