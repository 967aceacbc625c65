import { createRequire } from "node:module";
import type { Database } from "better-sqlite3";
import { MemoryError } from "../../models/errors.js";
import { checkModel, type Vector, type VectorModel } from "../../models/vectors.js";
import { isPassage } from "../chunk-rows.js";
import type { Embedded, IndexEntries, Near, Posting, Scope } from "../store.js";
import { digestOf, quantize } from "../vectors.js";
import {
  IN_RANGE,
  IN_SCOPE,
  IS_PASSAGE,
  KEY_SHIFT,
  labelsOf,
  ROWID,
  rangeOf,
  rowOf,
  toPosting,
  WITHIN,
} from "./rows.js";
import { LIMIT } from "./statements.js";

/** The setting "vectors". Without it the table is empty, and commits leave it so. */
interface State {
  model?: VectorModel;
}

/** A row for each passage in the keyword index, with a digest of its text and, once that is made, its vector. */
export class Vectors {
  private readonly sql: ReturnType<typeof prepare>;
  private searches?: ReturnType<typeof prepareSearches>;

  constructor(private readonly client: Database) {
    this.sql = prepare(client);
  }

  model(): VectorModel | undefined {
    return this.state()?.model;
  }

  countPending(agent?: string): number {
    if (agent !== undefined)
      return (this.state() ? this.sql.countPendingOf : this.sql.countIndexedOf).get(labelsOf({ agent })) as number;
    return (this.state() ? this.sql.countPending : this.sql.countIndexed).get() as number;
  }

  pending(limit: number, agent?: string): Posting[] {
    if (!this.state()) this.client.transaction(() => this.track()).immediate();
    return (this.sql.pending.all({ limit, ...labelsOf({ agent }) }) as [string, number][]).map(([id, row]) =>
      toPosting(id, row),
    );
  }

  save(name: string, embedded: Embedded[]): number {
    const saveAll = this.client.transaction(() => {
      this.admit(name, embedded);
      let saved = 0;
      for (const { conversationId, text, vector, ...place } of embedded) {
        const conversation = this.sql.keyOf.get(conversationId) as number | undefined;
        if (conversation === undefined) continue;
        const row = { ...rowOf(conversation, place), digest: digestOf(text), vector: toBytes(vector) };
        saved += this.sql.fill.run(row).changes;
      }
      return saved;
    });
    return saveAll.immediate();
  }

  reset(model: VectorModel): void {
    const resetAll = this.client.transaction(() => {
      this.track();
      this.sql.empty.run();
      this.sql.saveState.run(JSON.stringify({ model }));
    });
    resetAll.immediate();
  }

  nearest(scope: Scope, name: string, vector: Vector, limit: number): Near[] {
    this.searches ??= prepareSearches(this.client);
    const { one, all } = this.searches;
    const query = { ...labelsOf(scope), vector: toBytes(vector), limit };
    const inOneSnapshot = this.client.transaction(() => {
      const model = this.model();
      if (!model) return [];
      checkModel(model, name, vector);
      return scope.conversationId === undefined ? all.all(query) : one.all({ ...query, id: scope.conversationId });
    });
    // A vector of zeros has no direction, and so no distance.
    return (inOneSnapshot() as [string, number, number | null][]).flatMap(([id, row, distance]) =>
      distance === null ? [] : { ...toPosting(id, row), similarity: 1 - distance },
    );
  }

  /** Runs inside the commit's transaction, after the keyword index has taken the change. */
  apply(conversation: number, index: IndexEntries[], vectorModel?: string): void {
    if (index.length === 0) return;
    if (vectorModel !== undefined) for (const { entries } of index) this.admit(vectorModel, entries);
    if (this.state()) for (const change of index) this.replace(conversation, change);
  }

  clear(conversation: number): void {
    this.sql.eraseOthers.run({ ...rangeOf(conversation), kept: "[]" });
  }

  private replace(conversation: number, { firstPassage, lastPassage, entries }: IndexEntries): void {
    const indexed = entries.filter((entry) => entry.terms.length > 0 && isPassage(entry));
    const kept = JSON.stringify(indexed.map(({ passage, byMachine }) => passage * 2 + (byMachine ? 1 : 0)));
    this.sql.eraseOthers.run({ ...rangeOf(conversation, firstPassage, lastPassage), kept });
    for (const entry of indexed) {
      const vector = entry.vector ? toBytes(entry.vector) : null;
      this.sql.put.run({ ...rowOf(conversation, entry), digest: digestOf(entry.text), vector });
    }
  }

  /** The first vector decides the store's model, and every other has to fit it. */
  private admit(name: string, items: { vector?: Vector }[]): void {
    let model = this.model();
    for (const { vector } of items) {
      if (!vector) continue;
      if (!model) {
        model = { name, dimensions: vector.length };
        this.reset(model);
      }
      checkModel(model, name, vector);
    }
  }

  /** The rows made here have no digest. Any commit that touches one gives it one, so until then its text stands. */
  private track(): void {
    if (this.state()) return;
    this.sql.copyIndexed.run();
    this.sql.saveState.run("{}");
  }

  private state(): State | undefined {
    const json = this.sql.state.get() as string | undefined;
    return json === undefined ? undefined : JSON.parse(json);
  }
}

function toBytes(vector: Vector): Buffer {
  return Buffer.from(Int8Array.from(quantize(vector)).buffer);
}

function prepare(client: Database) {
  const countOfAgent = (table: string, condition: string) =>
    client
      .prepare(
        `select count(*) from conversations cross join ${table}
           on ${table}.rowid between (key << ${KEY_SHIFT}) and ((key << ${KEY_SHIFT}) | ${WITHIN})
         where agent = :agent and ${condition}`,
      )
      .pluck();
  return {
    countIndexedOf: countOfAgent("keywords", IS_PASSAGE),
    countPendingOf: countOfAgent("vectors", "vector is null"),
    state: client.prepare("select value from settings where name = 'vectors'").pluck(),
    saveState: client.prepare("insert or replace into settings (name, value) values ('vectors', ?)"),
    keyOf: client.prepare("select key from conversations where id = ?").pluck(),
    countIndexed: client.prepare(`select count(*) from keywords where ${IS_PASSAGE}`).pluck(),
    copyIndexed: client.prepare(`insert into vectors (rowid) select rowid from keywords where ${IS_PASSAGE}`),
    countPending: client.prepare("select count(*) from vectors where vector is null").pluck(),
    pending: client
      .prepare(
        `select id, place & ${WITHIN}
         from vectors indexed by vectors_pending cross join conversations on key = place >> ${KEY_SHIFT}
         where vector is null and (:agent is null or agent = :agent) order by place desc ${LIMIT}`,
      )
      .raw(),
    put: client.prepare(
      `insert into vectors (place, digest, vector) values (${ROWID}, :digest, :vector)
       on conflict do update set digest = :digest, vector = :vector where digest is not :digest or :vector is not null`,
    ),
    fill: client.prepare(
      `update vectors set digest = :digest, vector = :vector where place = ${ROWID} and ifnull(digest, :digest) = :digest`,
    ),
    eraseOthers: client.prepare(
      `delete from vectors where ${IN_RANGE} and place & ${WITHIN} not in (select value from json_each(:kept))`,
    ),
    empty: client.prepare("update vectors set vector = null where vector is not null"),
  };
}

/** The extension is loaded only here, so that a system without a build of it can do everything else. */
function prepareSearches(client: Database) {
  try {
    (createRequire(import.meta.url)("sqlite-vec") as typeof import("sqlite-vec")).load(client);
  } catch (cause) {
    const message = "sqlite-vec does not load on this system. Install the package again, or turn embeddings off.";
    throw new MemoryError("storage", message, { cause });
  }
  const nearestIn = (conversations: string) =>
    client
      .prepare(
        `select id, place & ${WITHIN}, vec_distance_cosine(vec_int8(vector), vec_int8(:vector)) as distance
         from conversations cross join vectors
           on place between (key << ${KEY_SHIFT}) and ((key << ${KEY_SHIFT}) | ${WITHIN})
         where ${conversations} and vector is not null order by distance nulls last, place desc ${LIMIT}`,
      )
      .raw();
  return { one: nearestIn(`id = :id and ${IN_SCOPE}`), all: nearestIn(IN_SCOPE) };
}
