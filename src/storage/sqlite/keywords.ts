import type { Database, Statement } from "better-sqlite3";
import type { IndexEntries, Posting, Scope } from "../store.js";
import {
  IN_RANGE,
  IN_SCOPE,
  KEY_SHIFT,
  type Labels,
  labelsOf,
  type Range,
  ROWID,
  type Row,
  rangeOf,
  toPosting,
  WITHIN,
} from "./rows.js";
import { LIMIT } from "./statements.js";

type Match = { term: string; limit: number };

/** The keyword index: which passages hold a term. It is an FTS5 table, which drizzle cannot describe. */
export class Keywords {
  private readonly insert: Statement<Row & { terms: string }>;
  private readonly probe: Statement<Range>;
  private readonly erase: Statement<Range>;
  private readonly matchOne: Statement<Range & Match, string>;
  private readonly matchAll: Statement<Labels & Match, [string, number]>;
  private readonly keyOf: Statement<Labels & { id: string }, number>;

  constructor(private readonly client: Database) {
    this.insert = client.prepare(`insert into keywords (rowid, terms) values (${ROWID}, :terms)`);
    this.probe = client.prepare(`select rowid from keywords where ${IN_RANGE} limit 1`);
    this.erase = client.prepare(`delete from keywords where ${IN_RANGE}`);
    this.matchOne = client.prepare(
      `select json_group_array(row) from (
         select rowid & ${WITHIN} as row from keywords
         where keywords match :term and ${IN_RANGE} order by rowid desc ${LIMIT}
       )`,
    );
    this.matchOne.pluck();
    this.matchAll = client.prepare(
      `select id, keywords.rowid & ${WITHIN}
       from keywords cross join conversations on key = keywords.rowid >> ${KEY_SHIFT}
       where keywords match :term and ${IN_SCOPE} order by keywords.rowid desc ${LIMIT}`,
    );
    this.matchAll.raw();
    this.keyOf = client.prepare(`select key from conversations where id = :id and ${IN_SCOPE}`);
    this.keyOf.pluck();
  }

  postings(scope: Scope, terms: string[], limit: number): Posting[][] {
    const { conversationId } = scope;
    const labels = labelsOf(scope);
    const inOneSnapshot = this.client.transaction(() => {
      if (conversationId === undefined) {
        return terms.map((term) =>
          this.matchAll.all({ ...labels, term: quoted(term), limit }).map(([id, row]) => toPosting(id, row)),
        );
      }
      const conversation = this.keyOf.get({ ...labels, id: conversationId });
      if (conversation === undefined) return terms.map(() => []);
      return terms.map((term) => {
        const rows = this.matchOne.get({ ...rangeOf(conversation), term: quoted(term), limit });
        return (JSON.parse(rows ?? "[]") as number[]).map((row) => toPosting(conversationId, row));
      });
    });
    return inOneSnapshot();
  }

  apply(conversation: number, { firstPassage, lastPassage, entries }: IndexEntries): void {
    this.clear(conversation, firstPassage, lastPassage);
    for (const { passage, byMachine, terms } of entries) {
      if (terms.length > 0)
        this.insert.run({ conversation, passage, byMachine: byMachine ? 1 : 0, terms: terms.join(" ") });
    }
  }

  clear(conversation: number, first?: number, last?: number): void {
    const range = rangeOf(conversation, first, last);
    // Most ranges are new, and even a delete that finds nothing makes FTS5 write its buffer out as a segment.
    if (range.first <= range.last && this.probe.get(range)) this.erase.run(range);
  }
}

/** The query for one term. A stray ASCII sign could end the quotes or make a phrase, so it is made harmless. */
function quoted(term: string): string {
  return `"${term.replace(/[^a-zA-Z0-9\u0080-\uffff]/g, "·")}"`;
}
