// A commit takes the same few round trips whatever its size. Its first statement locks the conversation's row, and
// whatever else changes a conversation takes that lock too.
import { and, eq, getTableColumns, gte, type SQL, sql, TransactionRollbackError } from "drizzle-orm";
import type { ConversationRecord, Link, Node } from "../../models/records.js";
import { unescapeText } from "../escapes.js";
import type { Change } from "../store.js";
import { addKeywords } from "./keywords.js";
import { type Prepared, prepare } from "./prepared.js";
import { clearRanges } from "./ranges.js";
import { archive, bodies, conversations, keywords, messageKeys, nodes, replacedTurns } from "./schema.js";
import { columnNames, type Db, insertAll, isAmong, rowsOf, runTogether, texts } from "./statements.js";
import { applyVectors } from "./vectors.js";

/** The keys of the nodes that a change has written, by id. */
type Written = Map<string, number>;

const { key: _key, id: _id, conversation: _conversation, ...CHANGING } = getTableColumns(nodes);
const AS_PLANNED = sql.raw(
  Object.values(CHANGING)
    .map(({ name }) => `"${name}" = planned."${name}"`)
    .join(", "),
);

export async function commit(db: Db, change: Change): Promise<boolean> {
  const prepared = prepare(change);
  try {
    await db.transaction((transaction) => apply(transaction, change, prepared));
    return true;
  } catch (error) {
    if (error instanceof TransactionRollbackError) return false;
    throw error;
  }
}

export async function remove(db: Db, id: string): Promise<void> {
  // Foreign keys take everything else with it.
  await db.delete(conversations).where(eq(conversations.id, id));
}

async function apply(db: Db, change: Change, prepared: Prepared): Promise<void> {
  const conversation = await saveConversation(db, change.conversation);
  await runTogether(db, deletions(conversation, change));
  const written = await saveNodes(db, conversation, change);
  await runTogether(db, [
    ...bodyWrites(prepared, written, change.now),
    addLinks(change.links),
    ...messageWrites(conversation, change, prepared),
    addKeywords(conversation, prepared.index),
  ]);
  await applyVectors(db, conversation, prepared.index, change.vectorModel);
}

async function saveConversation(db: Db, record: ConversationRecord): Promise<number> {
  const { key, id, version } = conversations;
  const row = { ...record, version: record.version + 1 };
  const isPlanned = and(eq(id, record.id), eq(version, record.version));
  const [saved] =
    record.version === 0
      ? await db.insert(conversations).values(row).onConflictDoNothing().returning({ key })
      : await db.update(conversations).set(row).where(isPlanned).returning({ key });
  return saved?.key ?? conflict();
}

function deletions(conversation: number, { removed, unlinked, messageKeysFrom, index }: Change): (SQL | undefined)[] {
  const cutKeys = (from: number): SQL =>
    sql`delete from message_keys where conversation = ${conversation} and ${gte(messageKeys.position, from)}`;
  return [
    removed.length > 0 ? sql`delete from nodes where ${isAmong(nodes.id, removed)}` : undefined,
    unlinked.length > 0
      ? sql`delete from links where (source, target) in (select source, target from (${withKeys(unlinked)}) as ends)`
      : undefined,
    messageKeysFrom === undefined ? undefined : cutKeys(messageKeysFrom),
    clearRanges(keywords, conversation, index),
  ];
}

async function saveNodes(db: Db, conversation: number, { created, updated }: Change): Promise<Written> {
  const latest = new Map([...created, ...updated].map((node) => [node.id, node]));
  if (latest.size === 0) return new Map();
  const isNew = new Set(created.map(({ id }) => id));
  if (isNew.size < created.length) conflict();
  const rows = (fresh: boolean): SQL =>
    rowsOf(
      nodes,
      [...latest.values()].flatMap((node) => (isNew.has(node.id) === fresh ? { ...node, conversation } : [])),
    );
  const names = columnNames(nodes);
  const { rows: saved } = await db.execute<{ key: string; id: string }>(
    sql`with created as (
          insert into nodes (${names}) select ${names} from ${rows(true)} on conflict do nothing returning key, id
        ), updated as (
          update nodes set ${AS_PLANNED} from ${rows(false)} as planned
          where nodes.id = planned.id and nodes.conversation = planned.conversation
          returning nodes.key, nodes.id
        ) select * from created union all select * from updated`,
  );
  // An id was taken, or a node is missing because its conversation was removed and added again.
  if (saved.length < latest.size) conflict();
  return new Map(saved.map(({ key, id }) => [unescapeText(id), Number(key)]));
}

function bodyWrites(prepared: Prepared, written: Written, archivedAt: number): (SQL | undefined)[] {
  const owned = prepared.bodies.map((body) => ({ ...body, node: written.get(body.id) as number }));
  const deleteUnless = (kept: Node["state"], table: typeof bodies | typeof archive): SQL | undefined => {
    const keys = owned.flatMap(({ node, state }) => (state === kept ? [] : node));
    return keys.length > 0 ? sql`delete from ${table} where node = any(${sql.param(keys)}::bigint[])` : undefined;
  };
  const live = owned.flatMap(({ node, json }) => (json ? { node, json } : []));
  const archived = owned.flatMap(({ node, packed }) => (packed ? { node, archivedAt, packed } : []));
  return [
    insertAll(bodies, live, sql`on conflict (node) do update set json = excluded.json`),
    deleteUnless("live", bodies),
    insertAll(archive, archived, sql`on conflict (node) do update set packed = excluded.packed`),
    deleteUnless("archived", archive),
  ];
}

function addLinks(links: Link[]): SQL | undefined {
  if (links.length === 0) return undefined;
  return sql`insert into links (source, target, kind) ${withKeys(links)} order by place on conflict do nothing`;
}

/** Selects the links whose two ends exist, by those nodes' keys. */
function withKeys(links: Link[]): SQL {
  const list = (field: keyof Link): SQL => texts(links.map((link) => link[field]));
  return sql`select sources.key as source, targets.key as target, listed.kind
             from unnest(${list("fromId")}, ${list("toId")}, ${list("kind")})
               with ordinality as listed (from_id, to_id, kind, place)
             join nodes as sources on sources.id = from_id join nodes as targets on targets.id = to_id`;
}

function messageWrites(conversation: number, change: Change, { replaced }: Prepared): (SQL | undefined)[] {
  // One statement may write a row only once, so the last word on each is taken.
  const keys = new Map(change.messageKeys.map((key) => [key.hash, { ...key, conversation }]));
  const emptied = replaced.flatMap(({ id, packed }) => (packed ? [] : id));
  const kept = replaced.flatMap(({ packed, ...turns }) => (packed ? { ...turns, conversation, packed } : []));
  return [
    insertAll(
      messageKeys,
      [...keys.values()],
      sql`on conflict (conversation, hash) do update set position = excluded.position`,
    ),
    insertAll(
      replacedTurns,
      kept,
      sql`on conflict (conversation, id) do update
          set replaced_at = excluded.replaced_at, position = excluded.position, packed = excluded.packed`,
    ),
    emptied.length > 0
      ? sql`delete from replaced_turns where conversation = ${conversation} and ${isAmong(replacedTurns.id, emptied)}`
      : undefined,
  ];
}

function conflict(): never {
  throw new TransactionRollbackError();
}
