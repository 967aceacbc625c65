import { type SQL, sql } from "drizzle-orm";
import { FIRST_CHUNK_ROW } from "../chunk-rows.js";
import type { Store } from "../store.js";
import { type Db, keysIn } from "./statements.js";

export type PurgeQuery = Parameters<Store["purgeArchive"]>[0];

export async function purgeArchive(db: Db, { archivedBy, dryRun, ...scope }: PurgeQuery): Promise<number> {
  const oldBodies = (within: SQL): SQL =>
    sql`nodes.key = archive.node and archived_at <= ${archivedBy} and conversation in (${within})`;
  const oldTurns = (within: SQL): SQL => sql`replaced_at <= ${archivedBy} and conversation in (${within})`;
  const named = keysIn(scope);
  const owners = sql`select conversation from archive, nodes where ${oldBodies(named)}
                     union all select conversation from replaced_turns where ${oldTurns(named)}`;
  if (dryRun) return countOf(db, sql`select count(*) from (${owners}) as owners`);

  return db.transaction(async (transaction) => {
    // This waits for commits that are under way, so that the next statement sees what they archived or restored.
    const { rows } = await transaction.execute<{ key: string }>(
      sql`update conversations set version = version + 1 where key in (${owners}) returning key`,
    );
    if (rows.length === 0) return 0;
    const locked = sql`select unnest(${sql.param(rows.map(({ key }) => key))}::bigint[])`;
    return countOf(
      transaction,
      sql`with purged as (delete from archive using nodes where ${oldBodies(locked)} returning node),
            dropped as (update nodes set state = 'dropped' where key in (select node from purged)
                        returning conversation, level, first_passage),
            unindexed as (delete from keywords using dropped
                          where level = 0 and keywords.conversation = dropped.conversation
                            and passage = first_passage + ${FIRST_CHUNK_ROW}),
            turns as (delete from replaced_turns where ${oldTurns(locked)} returning id)
          select (select count(*) from purged) + (select count(*) from turns) as count`,
    );
  });
}

async function countOf(db: Db, statement: SQL): Promise<number> {
  const { rows } = await db.execute<{ count: string }>(statement);
  return Number(rows[0]?.count);
}
