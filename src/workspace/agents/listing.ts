import type { ConversationRecord } from "../../models/records.js";
import type { ConversationQuery, Store } from "../../storage/store.js";
import { withoutAlias } from "./alias.js";

type Place = NonNullable<ConversationQuery["after"]>;

/**
 * An agent's conversations, by the ids that it knows. The store orders those of one instant by their stored ids, which
 * would give an alias away, so each instant is read whole and ordered here.
 */
export async function listUnaliased(store: Store, query: ConversationQuery): Promise<ConversationRecord[]> {
  const { after, limit } = query;
  const found: ConversationRecord[] = [];
  let last: Place | undefined = after && { createdAt: after.createdAt + 1, id: "" };
  for (;;) {
    const page = await store.conversations({ ...query, after: last, limit: limit && limit + 1 });
    for (const stored of page) {
      const record = { ...stored, id: withoutAlias(stored.id) };
      if (!after || newestFirst(after, record) < 0) found.push(record);
    }
    last = page.at(-1);
    const isWhole =
      !limit || !last || page.length <= limit || last.createdAt < (found[limit - 1]?.createdAt ?? -Infinity);
    if (isWhole) return found.sort(newestFirst).slice(0, limit);
  }
}

function newestFirst(a: Place, b: Place): number {
  return b.createdAt - a.createdAt || Number(a.id < b.id) - Number(a.id > b.id);
}
