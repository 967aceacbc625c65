import { and, eq, gte, inArray, type SQL, sql, TransactionRollbackError } from "drizzle-orm";
import { pacer } from "../../models/pace.js";
import type { ConversationRecord, Node } from "../../models/records.js";
import { toStored } from "../bodies.js";
import { withEntries } from "../index-entries.js";
import { pack, packTightly } from "../packing.js";
import type { Change, IndexEntries } from "../store.js";
import type { Keywords } from "./keywords.js";
import { archive, bodies, conversations, links, messageKeys, nodes, replacedTurns } from "./schema.js";
import { type Db, forManyRows, listSlot, rowSlots, slot } from "./statements.js";
import type { Vectors } from "./vectors.js";

/** The nodes that a change has written, by id. */
type Written = Map<string, { key: number; state: Node["state"] }>;

/** Some thousand vectors, which take a few milliseconds. */
const RANGES_PER_STEP = 100;

/** Stores changes, each in one transaction that takes the write lock before it reads anything. */
export class Writer {
  private readonly write: ReturnType<typeof prepare>;

  constructor(
    private readonly db: Db,
    private readonly keywords: Keywords,
    private readonly vectors: Vectors,
  ) {
    this.write = prepare(db);
  }

  commit(change: Change): boolean {
    try {
      this.db.transaction(() => Array.from(this.steps(change)), { behavior: "immediate" });
      return true;
    } catch (error) {
      if (error instanceof TransactionRollbackError) return false;
      throw error;
    }
  }

  /** The same, but other work runs between the steps. So nothing else may use this connection meanwhile. */
  async commitAtLeisure(change: Change): Promise<boolean> {
    const pace = pacer();
    const client = this.db.$client;
    client.exec("begin immediate");
    try {
      for (const _ of this.steps(change)) await pace();
      client.exec("commit");
      return true;
    } catch (error) {
      if (client.inTransaction) client.exec("rollback");
      if (error instanceof TransactionRollbackError) return false;
      throw error;
    }
  }

  remove(id: string): void {
    const removeAll = () => {
      // Foreign keys take everything else with it.
      const removed = this.write.deleteConversation.get({ id });
      if (removed) for (const index of [this.keywords, this.vectors]) index.clear(removed.key);
    };
    this.db.transaction(removeAll, { behavior: "immediate" });
  }

  private *steps(change: Change): Generator<unknown> {
    const conversation = this.saveConversation(change.conversation);
    yield* this.saveBodies(change, yield* this.saveNodes(conversation, change));
    yield* this.saveLinks(change);
    yield* this.saveMessageKeys(conversation, change);
    this.saveReplaced(conversation, change);
    for (let i = 0; i < change.index.length; i += RANGES_PER_STEP) {
      const batch: IndexEntries[] = [];
      for (const range of change.index.slice(i, i + RANGES_PER_STEP)) {
        const made = withEntries(range, change.vectors);
        batch.push(made);
        yield this.keywords.apply(conversation, made);
      }
      yield this.vectors.apply(conversation, batch, change.vectorModel);
    }
  }

  private saveConversation(record: ConversationRecord): number {
    const statement = record.version === 0 ? this.write.insertConversation : this.write.updateConversation;
    const saved = statement.get({ ...record, planned: record.version, version: record.version + 1 });
    return saved?.key ?? conflict();
  }

  private *saveNodes(conversation: number, { removed, created, updated }: Change): Generator<void, Written> {
    if (removed.length > 0) this.write.deleteNodes.run({ ids: JSON.stringify(removed) });
    const written: Written = new Map();
    for (const node of created) {
      const { changes, lastInsertRowid } = this.write.insertNode(node, { conversation });
      if (changes === 0) conflict();
      written.set(node.id, { key: Number(lastInsertRowid), state: node.state });
      yield;
    }
    for (const node of updated) {
      // A node can be missing at the right version if its conversation was removed and added again.
      const { key } = this.write.updateNode.get({ ...node, conversation }) ?? conflict();
      written.set(node.id, { key, state: node.state });
    }
    return written;
  }

  private *saveBodies(change: Change, written: Written): Generator<void> {
    for (const [id, body] of change.bodies) {
      const owner = written.get(id);
      if (!owner) throw new Error(`The change has a body for ${id}, but neither creates nor updates that node.`);
      const { key: node, state } = owner;
      const stored = toStored(body);
      if (state !== "live") this.write.deleteBody({ node });
      else if (body.lines) this.write.putBody({ node, json: null, packed: pack(stored) });
      else this.write.putBody({ node, json: JSON.stringify(stored), packed: null });
      if (state !== "archived") this.write.deleteArchived({ node });
      else this.write.putArchived({ node, archivedAt: change.now, packed: packTightly(stored) });
      yield;
    }
  }

  private *saveLinks(change: Change): Generator<unknown> {
    for (const { fromId, toId } of change.unlinked) this.write.deleteLink.run({ fromId, toId });
    for (const link of change.links) yield this.write.putLink(link);
  }

  private *saveMessageKeys(conversation: number, change: Change): Generator<unknown> {
    const from = change.messageKeysFrom;
    if (from !== undefined) this.write.deleteMessageKeys.run({ conversation, from });
    for (const { hash, position } of change.messageKeys)
      yield this.write.putMessageKey({ conversation, hash, position });
  }

  private saveReplaced(conversation: number, change: Change): void {
    for (const { messages, ...turns } of change.replaced) {
      if (messages.length === 0) this.write.deleteReplaced.run({ conversation, id: turns.id });
      else this.write.putReplaced.run({ ...turns, conversation, packed: packTightly(messages) });
    }
  }
}

function conflict(): never {
  throw new TransactionRollbackError();
}

function prepare(db: Db) {
  return { ...prepareConversations(db), ...prepareNodes(db), ...prepareBodies(db), ...prepareMessages(db) };
}

function prepareConversations(db: Db) {
  const { key, id, version } = conversations;
  const row = rowSlots(conversations);
  // Setting an id, even to itself, would rewrite its index entry.
  const { id: _id, ...changing } = row;
  return {
    insertConversation: db.insert(conversations).values(row).onConflictDoNothing().returning({ key }).prepare(),
    updateConversation: db
      .update(conversations)
      .set(changing)
      .where(and(eq(id, slot("id")), eq(version, slot("planned"))))
      .returning({ key })
      .prepare(),
    deleteConversation: db
      .delete(conversations)
      .where(eq(id, slot("id")))
      .returning({ key })
      .prepare(),
  };
}

function prepareNodes(db: Db) {
  const row = rowSlots(nodes);
  const { id, conversation, ...changing } = row;
  const listed = inArray(nodes.id, listSlot("ids"));
  const ends: SQL = sql`from nodes as source, nodes as target
                        where source.id = ${slot("fromId")} and target.id = ${slot("toId")}`;
  return {
    insertNode: forManyRows(db, db.insert(nodes).values(row).onConflictDoNothing()),
    updateNode: db
      .update(nodes)
      .set(changing)
      .where(and(eq(nodes.id, id), eq(nodes.conversation, conversation)))
      .returning({ key: nodes.key })
      .prepare(),
    deleteNodes: db.delete(nodes).where(listed).prepare(),
    putLink: forManyRows(
      db,
      db
        .insert(links)
        .select(sql`select source.key, target.key, ${slot("kind")} ${ends}`)
        .onConflictDoNothing(),
    ),
    deleteLink: db
      .delete(links)
      .where(sql`(${links.source}, ${links.target}) = (select source.key, target.key ${ends})`)
      .prepare(),
  };
}

function prepareBodies(db: Db) {
  return {
    putBody: forManyRows(
      db,
      db
        .insert(bodies)
        .values(rowSlots(bodies))
        .onConflictDoUpdate({ target: bodies.node, set: { json: sql`excluded.json`, packed: sql`excluded.packed` } }),
    ),
    deleteBody: forManyRows(db, db.delete(bodies).where(eq(bodies.node, slot("node")))),
    putArchived: forManyRows(
      db,
      db
        .insert(archive)
        .values(rowSlots(archive))
        .onConflictDoUpdate({ target: archive.node, set: { packed: sql`excluded.packed` } }),
    ),
    deleteArchived: forManyRows(db, db.delete(archive).where(eq(archive.node, slot("node")))),
  };
}

function prepareMessages(db: Db) {
  const turns = rowSlots(replacedTurns);
  return {
    putMessageKey: forManyRows(
      db,
      db
        .insert(messageKeys)
        .values(rowSlots(messageKeys))
        .onConflictDoUpdate({
          target: [messageKeys.conversation, messageKeys.hash],
          set: { position: sql`excluded.position` },
        }),
    ),
    deleteMessageKeys: db
      .delete(messageKeys)
      .where(and(eq(messageKeys.conversation, slot("conversation")), gte(messageKeys.position, slot("from"))))
      .prepare(),
    putReplaced: db
      .insert(replacedTurns)
      .values(turns)
      .onConflictDoUpdate({ target: [replacedTurns.conversation, replacedTurns.id], set: turns })
      .prepare(),
    deleteReplaced: db
      .delete(replacedTurns)
      .where(and(eq(replacedTurns.conversation, slot("conversation")), eq(replacedTurns.id, slot("id"))))
      .prepare(),
  };
}
