// The pieces that statements are built from.
import { and, type Column, eq, getTableColumns, isNull, type SQL, sql, type Table } from "drizzle-orm";
import type { NodePgQueryResultHKT } from "drizzle-orm/node-postgres";
import type { PgDatabase } from "drizzle-orm/pg-core";
import { escapeText } from "../escapes.js";
import type { Scope } from "../store.js";
import { conversations } from "./schema.js";

/** One connection, or a transaction on it. */
export type Db = PgDatabase<NodePgQueryResultHKT>;

/** Drizzle leaves a negative limit out. */
export const NO_LIMIT = -1;

/** The condition, if the query has a value for it. */
export function given<Value>(value: Value | undefined, condition: (value: Value) => SQL | undefined): SQL | undefined {
  return value === undefined ? undefined : condition(value);
}

export function conversationKey(id: string): SQL {
  return sql`(select key from conversations where id = ${escapeText(id)})`;
}

/** The condition on `conversations` for a scope. */
export function inScope({ conversationId, tag, agent, unowned }: Scope): SQL {
  const conditions = and(
    given(conversationId, (id) => eq(conversations.id, id)),
    given(tag, (name) => sql`${escapeText(name)} = any(${conversations.tags})`),
    given(agent, (name) => eq(conversations.agent, name)),
    unowned && isNull(conversations.agent),
  );
  return conditions ?? sql`true`;
}

export function keysIn(scope: Scope): SQL {
  return sql`select key from conversations where ${inScope(scope)}`;
}

/** The list is one parameter, so that it can be of any length. */
export function texts(list: string[]): SQL {
  return sql`${sql.param(list.map(escapeText))}::text[]`;
}

export function isAmong(column: Column, list: string[]): SQL {
  return sql`${column} = any(${texts(list)})`;
}

/** Records as a set of a table's rows, in one parameter. A column that a record lacks is null. */
export function rowsOf<Of extends Table>(table: Of, records: Partial<Of["$inferSelect"]>[]): SQL {
  const columns: [string, Column][] = Object.entries(getTableColumns(table));
  const rows = records.map((record: Record<string, unknown>) =>
    Object.fromEntries(columns.map(([field, column]) => [column.name, toJson(column, record[field])])),
  );
  return sql`json_populate_recordset(null::${table}, ${JSON.stringify(rows)})`;
}

function toJson(column: Column, value: unknown): unknown {
  if (value === undefined || value === null) return undefined;
  if (Buffer.isBuffer(value)) return `\\x${value.toString("hex")}`;
  if (typeof value === "number" && !Number.isFinite(value)) return String(value);
  return column.mapToDriverValue(value);
}

/** The names of a table's columns, but for those that PostgreSQL fills in. */
export function columnNames(table: Table): SQL {
  const columns: Column[] = Object.values(getTableColumns(table));
  return sql.raw(columns.flatMap(({ name, generatedIdentity }) => (generatedIdentity ? [] : `"${name}"`)).join(", "));
}

/** A statement that inserts any number of records, or none if there are none. */
export function insertAll<Of extends Table>(table: Of, records: Of["$inferInsert"][], rest?: SQL): SQL | undefined {
  if (records.length === 0) return undefined;
  const names = columnNames(table);
  return sql`insert into ${table} (${names}) select ${names} from ${rowsOf(table, records)} ${rest}`;
}

/** Runs statements in one round trip. None of them sees what another does, so no two may write the same row. */
export async function runTogether(db: Db, statements: (SQL | undefined)[]): Promise<void> {
  const steps = statements.flatMap((step, at) => (step ? sql`${sql.identifier(`step${at}`)} as (${step})` : []));
  if (steps.length > 0) await db.execute(sql`with ${sql.join(steps, sql`, `)} select`);
}
