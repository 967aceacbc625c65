// The keyword index: which passages hold a term. Terms arrive ready-made and are cast to lexemes as they are, so
// PostgreSQL's parsers and dictionaries play no part. Each passage also holds the lexemes of bands.ts.
import { createHash } from "node:crypto";
import type { SQL } from "drizzle-orm";
import type { IndexEntries } from "../store.js";
import { bandsOf } from "./bands.js";
import { finalEntries } from "./ranges.js";
import { keywords } from "./schema.js";
import { insertAll } from "./statements.js";

/** A lexeme may have 2,046 bytes, and all of a passage's a megabyte. A longer term than this is stored as its hash. */
const LONGEST_TERM_BYTES = 64;
/** No term has an ASCII sign, so a lexeme that begins with this is not one. */
const HASHED = "=";

export function addKeywords(conversation: number, index: IndexEntries[]): SQL | undefined {
  const bands = bandsOf(conversation);
  const rows = finalEntries(index).map(({ passage, byMachine = false, terms }) => ({
    conversation,
    passage,
    byMachine,
    terms: [...bands, ...[...new Set(terms)].map(lexeme)].join(" "),
  }));
  return insertAll(keywords, rows);
}

/** A term in quotes. Whatever could end them, or could not be sent, is hashed too. */
export function lexeme(term: string): string {
  const plain =
    /^[a-z0-9\u0080-\ud7ff\ue000-\u{10ffff}]+$/u.test(term) && Buffer.byteLength(term) <= LONGEST_TERM_BYTES;
  return `'${plain ? term : HASHED + createHash("sha256").update(term).digest("base64url")}'`;
}
