import { type Place, placeOf } from "../../models/dates.js";
import type { ConversationRecord } from "../../models/records.js";
import type { ConversationQuery, Store } from "../../storage/store.js";
import { withoutAlias } from "./alias.js";

/**
 * An agent's conversations, by the ids that it knows. The store orders those of one instant by their stored ids, which
 * would give an alias away, so each instant is read whole and ordered here.
 */
export async function listUnaliased(store: Store, query: ConversationQuery): Promise<ConversationRecord[]> {
  const { after, limit } = query;
  const place = (record: ConversationRecord): Place => placeOf(record, query);
  const found: ConversationRecord[] = [];
  let last: Place | undefined = after && { time: after.time + 1, id: "" };
  for (;;) {
    const page = await store.conversations({ ...query, after: last, limit: limit && limit + 1 });
    for (const stored of page) {
      const record = { ...stored, id: withoutAlias(stored.id) };
      if (!after || newestFirst(after, place(record)) < 0) found.push(record);
    }
    last = page.map(place).at(-1);
    const lastWanted = limit ? found[limit - 1] : undefined;
    const isWhole = !limit || !last || page.length <= limit || (lastWanted && last.time < place(lastWanted).time);
    if (isWhole) return found.sort((a, b) => newestFirst(place(a), place(b))).slice(0, limit);
  }
}

function newestFirst(a: Place, b: Place): number {
  return b.time - a.time || Number(a.id < b.id) - Number(a.id > b.id);
}
