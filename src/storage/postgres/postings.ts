// Searching the keyword index. "offset 0" keeps the planner from walking passages in order, in search of a term that is
// rare. The answers come as JSON, which is quicker to read than thousands of rows.
import { type SQL, sql } from "drizzle-orm";
import { unescapeText } from "../escapes.js";
import type { Posting, Scope } from "../store.js";
import { FEW_CONVERSATIONS, ownBand, type Window, windowsOf, windowsOver } from "./bands.js";
import { lexeme } from "./keywords.js";
import { type Db, keysIn } from "./statements.js";

/** A term's place in the list, and for each passage its conversation's key, its number and `byMachine`. */
type Found = [term: number, keys: number[], passages: number[], byMachine: boolean[]];

export async function postings(db: Db, scope: Scope, terms: string[], limit: number): Promise<Posting[][]> {
  if (terms.length === 0) return [];
  const { conversationId } = scope;
  if (conversationId === undefined) return acrossConversations(db, scope, terms, limit);
  const { rows } = await db.execute<{ found: [passage: number, byMachine: boolean][] | null }>(
    sql`select (
          select json_agg(json_build_array(passage, by_machine) order by passage desc) from (
            select * from (
              select passage, by_machine from keywords where terms @@ (lexeme && ${ownBand(keysIn(scope))}) offset 0
            ) as holders order by passage desc limit ${limit}
          ) as newest
        ) as found from ${asked(terms)} order by term`,
  );
  return rows.map(({ found }) => (found ?? []).map(([passage, byMachine]) => ({ conversationId, passage, byMachine })));
}

async function acrossConversations(db: Db, scope: Scope, terms: string[], limit: number): Promise<Posting[][]> {
  const lists = terms.map((): Posting[] => []);
  const windows = await windowsIn(db, scope);
  if (windows.length === 0) return lists;
  const field = (name: keyof Window) => sql.param(windows.map((window) => window[name]));
  // Written so, the keys are hashed once. As a join, they would be compared one by one with every passage.
  const isAmongKeys = sql`(conversation in (select unnest(array(${keysIn(scope)})))) is true`;
  const isInScope = (scope.tag ?? scope.agent ?? scope.unowned) === undefined ? sql`true` : isAmongKeys;
  // Each step takes a term one window further, until it has enough.
  const { rows } = await db.execute<{ found: Found[] | null; ids: Record<number, string> | null }>(
    sql`with recursive steps (term, lexeme, step, wanted, keys, passages, by_machine) as (
          select term - 1, lexeme, 1, ${limit}::bigint, null::bigint[], null::integer[], null::boolean[]
          from ${asked(terms)}
          union all
          select term, lexeme, step + 1, wanted - count, taken.keys, taken.passages, taken.by_machine
          from steps, lateral (
            select count(*), array_agg(conversation) as keys, array_agg(passage) as passages,
              array_agg(by_machine) as by_machine
            from (
              select * from (
                select conversation, passage, by_machine from keywords
                where terms @@ (lexeme && (${field("bands")}::tsquery[])[step]) offset 0
              ) as holders
              where conversation between (${field("low")}::bigint[])[step] and (${field("high")}::bigint[])[step]
                and ${isInScope}
              order by conversation desc, passage desc limit wanted
            ) as newest
          ) as taken
          where wanted > 0 and step <= ${windows.length}
        )
        select json_agg(json_build_array(term, keys, passages, by_machine) order by step) as found, (
          select json_object_agg(key, id) from conversations where key = any(array(select distinct unnest(keys) from steps))
        ) as ids
        from steps where keys is not null`,
  );
  const ids = new Map(Object.entries(rows[0]?.ids ?? {}).map(([key, id]) => [Number(key), unescapeText(id)]));
  for (const [term, keys, passages, byMachine] of rows[0]?.found ?? []) {
    for (const [i, key] of keys.entries()) {
      lists[term]?.push({
        conversationId: ids.get(key) as string,
        passage: passages[i] as number,
        byMachine: byMachine[i] as boolean,
      });
    }
  }
  return lists;
}

async function windowsIn(db: Db, scope: Scope): Promise<Window[]> {
  const { rows } = await db.execute<{ oldest: string | null; newest: string[] }>(
    sql`select (${keysIn(scope)} order by key limit 1) as oldest,
          array(${keysIn(scope)} order by key desc limit ${FEW_CONVERSATIONS + 1}) as newest`,
  );
  const keys = rows[0]?.newest.map(Number) ?? [];
  return keys.length > FEW_CONVERSATIONS ? windowsOver(Number(rows[0]?.oldest), Math.max(...keys)) : windowsOf(keys);
}

function asked(terms: string[]): SQL {
  return sql`unnest(${sql.param(terms.map(lexeme))}::tsquery[]) with ordinality as asked (lexeme, term)`;
}
