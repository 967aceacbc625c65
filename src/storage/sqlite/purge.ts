import { and, eq, inArray, lte, or, sql } from "drizzle-orm";
import { FIRST_CHUNK_ROW } from "../chunk-rows.js";
import type { Store } from "../store.js";
import { KEY_SHIFT } from "./rows.js";
import { archive, conversations, nodes, replacedTurns } from "./schema.js";
import { type Db, given } from "./statements.js";

export type PurgeQuery = Parameters<Store["purgeArchive"]>[0];

export function purgeArchive(db: Db, { conversationId, agent, archivedBy, dryRun }: PurgeQuery): number {
  const scope = and(
    given(conversationId, eq(conversations.id, conversationId ?? "")),
    given(agent, eq(conversations.agent, agent ?? "")),
  );
  const named = db.select({ key: conversations.key }).from(conversations).where(scope);
  const keysWithin = db.select({ key: nodes.key }).from(nodes).where(inArray(nodes.conversation, named));
  const oldBodies = and(lte(archive.archivedAt, archivedBy), given(scope, inArray(archive.node, keysWithin)));
  const oldTurns = and(
    lte(replacedTurns.replacedAt, archivedBy),
    given(scope, inArray(replacedTurns.conversation, named)),
  );

  if (dryRun) {
    const counts = sql`select ${db.$count(archive, oldBodies)} + ${db.$count(replacedTurns, oldTurns)} as count`;
    return db.get<{ count: number }>(counts).count;
  }

  const oldNodes = inArray(nodes.key, db.select({ node: archive.node }).from(archive).where(oldBodies));
  const touched = or(
    inArray(conversations.key, db.select({ key: nodes.conversation }).from(nodes).where(oldNodes)),
    inArray(conversations.key, db.select({ key: replacedTurns.conversation }).from(replacedTurns).where(oldTurns)),
  );
  const rowid = sql.raw(`(conversation << ${KEY_SHIFT}) | ((first_passage + ${FIRST_CHUNK_ROW}) << 1)`);
  const oldRows = db
    .select({ rowid: sql`${rowid}` })
    .from(nodes)
    .where(and(oldNodes, eq(nodes.level, 0)));
  const purge = (): number => {
    db.run(sql`delete from keywords where rowid in ${oldRows}`);
    db.update(conversations).set({ version: sql`version + 1` }).where(touched).run();
    db.update(nodes).set({ state: "dropped" }).where(oldNodes).run();
    return db.delete(archive).where(oldBodies).run().changes + db.delete(replacedTurns).where(oldTurns).run().changes;
  };
  return db.transaction(purge, { behavior: "immediate" });
}
