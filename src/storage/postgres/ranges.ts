// How the keyword index and the vectors take a change's runs of passages, all in one statement.
import { type SQL, sql, type Table } from "drizzle-orm";
import type { IndexChange, IndexEntries, IndexEntry } from "../store.js";

/** Deletes a table's rows in these ranges, but for some passages. */
export function clearRanges(
  table: Table,
  conversation: number,
  index: IndexChange[],
  kept: number[] = [],
): SQL | undefined {
  if (index.length === 0) return undefined;
  const firsts = sql.param(index.map(({ firstPassage }) => firstPassage));
  const lasts = sql.param(index.map(({ lastPassage }) => Math.min(lastPassage, Number.MAX_SAFE_INTEGER)));
  // "offset 0" makes it one seek for each range, however long the conversation is.
  return sql`delete from ${table} where ctid = any(array(
               select found.ctid from unnest(${firsts}::bigint[], ${lasts}::bigint[]) as ranges (low, high), lateral (
                 select ctid, passage from ${table}
                 where conversation = ${conversation} and passage between low and high offset 0
               ) as found where passage <> all(${sql.param(kept)}::integer[])
             ))`;
}

/** The entries with terms that are left when ranges are replaced in order. */
export function finalEntries(index: IndexEntries[]): IndexEntry[] {
  const left = new Map<number, IndexEntry>();
  for (const { firstPassage, lastPassage, entries } of index) {
    if (lastPassage - firstPassage < left.size) {
      for (let passage = firstPassage; passage <= lastPassage; passage++) left.delete(passage);
    } else {
      for (const passage of left.keys()) if (passage >= firstPassage && passage <= lastPassage) left.delete(passage);
    }
    for (const entry of entries) if (entry.terms.length > 0) left.set(entry.passage, entry);
  }
  return [...left.values()];
}
