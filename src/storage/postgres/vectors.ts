// Whatever writes here runs inside a transaction, and takes its locks in one order: conversations, the model's
// setting, vectors. Unlike SQLite's, the table always has its rows: filling it later would have to stop all writers.

import { and, count, desc, eq, isNotNull, isNull, type SQL, sql } from "drizzle-orm";
import { checkModel, type Vector, type VectorModel } from "../../models/vectors.js";
import { isPassage } from "../chunk-rows.js";
import type { Embedded, IndexEntries, IndexEntry, Near, Posting, Scope } from "../store.js";
import { digestOf, quantize } from "../vectors.js";
import { clearRanges, finalEntries } from "./ranges.js";
import { conversations, settings } from "./schema.js";
import { type Db, inScope, insertAll, isAmong, rowsOf, runTogether } from "./statements.js";
import { vectors } from "./vectors-schema.js";

const PGVECTOR_MAX_DIMENSIONS = 16_000;

const SETTING = "vectors";
const IS_SETTING = eq(settings.name, SETTING);
const OWNER = eq(conversations.key, vectors.conversation);
const POSTING = { conversationId: conversations.id, passage: vectors.passage, byMachine: vectors.byMachine };
const NEWEST_FIRST = [desc(vectors.conversation), desc(vectors.passage)];

export async function vectorModel(db: Db): Promise<VectorModel | undefined> {
  return (await selectModel(db))[0]?.model;
}

export async function countUnembedded(db: Db, agent?: string): Promise<number> {
  const [row] = await db.select({ count: count() }).from(vectors).innerJoin(conversations, OWNER).where(pending(agent));
  return row?.count ?? 0;
}

export async function unembedded(db: Db, limit: number, agent?: string): Promise<Posting[]> {
  const rows = db.select(POSTING).from(vectors).innerJoin(conversations, OWNER).where(pending(agent));
  return rows.orderBy(...NEWEST_FIRST).limit(limit);
}

export async function saveVectors(tx: Db, name: string, embedded: Embedded[]): Promise<number> {
  const ids = embedded.map(({ conversationId }) => conversationId);
  const owners = await tx
    .select({ id: conversations.id, key: conversations.key })
    .from(conversations)
    .where(isAmong(conversations.id, ids))
    .orderBy(conversations.key)
    .for("no key update");
  await admit(tx, name, embedded);
  const keys = new Map(owners.map(({ id, key }) => [id, key]));
  const rows = embedded.flatMap((one) => {
    const key = keys.get(one.conversationId);
    return key === undefined ? [] : toRow(key, one);
  });
  const { rowCount } = await tx.execute(
    sql`update vectors set vector = made.vector from ${rowsOf(vectors, rows)} as made
        where (vectors.conversation, vectors.passage, vectors.digest) = (made.conversation, made.passage, made.digest)`,
  );
  return rowCount ?? 0;
}

export async function resetVectors(tx: Db, model: VectorModel): Promise<void> {
  await insertModel(tx, model).onConflictDoUpdate({ target: settings.name, set: { value: model } });
  // Row by row, it could deadlock with a commit that takes the same rows in another order.
  await tx.execute(sql`lock table vectors in exclusive mode`);
  await tx.update(vectors).set({ vector: null }).where(isNotNull(vectors.vector));
  await tryToEnablePgvector(tx);
}

/** A commit's part, once it holds the row of its conversation. */
export async function applyVectors(tx: Db, conversation: number, index: IndexEntries[], name?: string): Promise<void> {
  if (index.length === 0) return;
  const all = index.flatMap(({ entries }) => entries);
  if (name !== undefined) await admit(tx, name, all);

  // Later changes win, so that all can go in one statement.
  const kept = finalEntries(index).filter(isPassage);
  await runTogether(tx, [
    clearRanges(
      vectors,
      conversation,
      index,
      kept.map(({ passage }) => passage),
    ),
    insertAll(
      vectors,
      kept.map((entry) => toRow(conversation, entry)),
      sql`on conflict (conversation, passage) do update
          set by_machine = excluded.by_machine, digest = excluded.digest, vector = excluded.vector
          where (vectors.by_machine, vectors.digest) <> (excluded.by_machine, excluded.digest)
            or excluded.vector is not null`,
    ),
  ]);
}

/** Exact, as in SQLite: it compares every vector in the scope. */
export async function nearest(db: Db, scope: Scope, name: string, vector: Vector, limit: number): Promise<Near[]> {
  const model = await vectorModel(db);
  if (!model) return [];
  checkModel(model, name, vector);
  const query = quantize(vector);
  // A vector of zeros has no direction, and so no distance.
  if (!query.some(Boolean)) return [];
  const distance = (await distanceTo(db, query)).as("distance");
  // Another process may have replaced the model, and its vectors, since it was read.
  const isSameModel = sql`exists (select from settings where ${and(IS_SETTING, eq(settings.value, model))})`;
  const rows = await db
    .select({ ...POSTING, distance })
    .from(vectors)
    .innerJoin(conversations, OWNER)
    .where(and(inScope(scope), isNotNull(vectors.vector), isSameModel))
    .orderBy(distance, ...NEWEST_FIRST)
    .limit(limit);
  return rows.flatMap(({ distance, ...row }) => (Number.isNaN(distance) ? [] : { ...row, similarity: 1 - distance }));
}

/** The cosine distance, or NaN, which sorts last. Looks for pgvector each time, because it may arrive or go. */
async function distanceTo(db: Db, query: number[]): Promise<SQL<number>> {
  const { rows } = await db.execute<{ home: string }>(
    sql`select nspname as home from pg_extension join pg_namespace on pg_namespace.oid = extnamespace
        where extname = 'vector' and has_schema_privilege(extnamespace, 'usage')`,
  );
  if (rows[0] && query.length <= PGVECTOR_MAX_DIMENSIONS) {
    const home = sql.identifier(rows[0].home);
    return sql`${home}.cosine_distance(${vectors.vector}::${home}.vector, ${JSON.stringify(query)}::${home}.vector)`;
  }
  return sql`(select coalesce(1 - sum(a * b) / nullif(sqrt(sum(a * a::float8)), 0) / ${Math.hypot(...query)}, 'NaN')
              from (select unnest(${vectors.vector}) as a, unnest(${sql.param(query)}::float8[]) as b) as pairs)`;
}

/** The first vector decides the store's model, and every other has to fit it. The model stays until the commit. */
async function admit(tx: Db, name: string, items: { vector?: Vector }[]): Promise<void> {
  const [first] = items.flatMap(({ vector }) => (vector ? [vector] : []));
  if (!first) return;
  const [stored] = await selectModel(tx).for("share");
  if (stored) {
    for (const { vector } of items) checkModel(stored.model, name, vector);
    return;
  }
  const { rowCount } = await insertModel(tx, { name, dimensions: first.length }).onConflictDoNothing();
  if (rowCount) await tryToEnablePgvector(tx);
  await admit(tx, name, items);
}

/** The server may lack it, or this role the right. Search is then slower, and no more. */
async function tryToEnablePgvector(tx: Db): Promise<void> {
  await tx.execute(sql`do $$ begin create extension if not exists vector; exception when others then null; end $$`);
}

function selectModel(db: Db) {
  return db
    .select({ model: sql`${settings.value}`.mapWith((json): VectorModel => JSON.parse(json)) })
    .from(settings)
    .where(IS_SETTING);
}

function insertModel(tx: Db, model: VectorModel) {
  return tx.insert(settings).values({ name: SETTING, value: model });
}

function pending(agent?: string): SQL | undefined {
  return and(isNull(vectors.vector), inScope({ agent }));
}

function toRow(
  conversation: number,
  { passage, byMachine = false, text, vector }: Omit<IndexEntry, "terms">,
): typeof vectors.$inferSelect {
  return { conversation, passage, byMachine, digest: digestOf(text), vector: vector ? quantize(vector) : null };
}
