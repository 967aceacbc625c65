// A note's key is its status and then salted hashes of subject, relation and object. It is on the node, so it outlives
// pruning, and one index answers "the same note", "the values of this relation" and "all about this subject".
import { createHash } from "node:crypto";
import { type Note, type NoteStatus, noteStatusSchema } from "./note.js";
import type { Node } from "./records.js";

/** 66 bits for each part, so that two never collide. */
const HASH_LENGTH = 11;

/** Case, spacing and a closing full stop make no difference. Signs, digits and the order of words do. */
export function normalized(text: string): string {
  const plain = text.normalize("NFC").toLowerCase().replaceAll("’", "'").replace(/\s+/g, " ").trim();
  return plain.replace(/(?<=[\p{L}\p{N}])[.。]$|(?<=\p{L})!$/u, "");
}

export function noteKey(salt: string, note: Note, content: string): string {
  const { status, kind, subject = "", relation = "", object = "" } = note;
  return keyStart(salt, status, kind, kind === "fact" ? [subject, relation, object] : [content]);
}

/** The start of the keys of facts with this subject and, if it is given, this relation. */
export function factKeyStart(salt: string, status: NoteStatus, ...parts: string[]): string {
  return keyStart(salt, status, "fact", parts);
}

export function withStatus(key: string, status: NoteStatus): string {
  return status.charAt(0) + key.slice(1);
}

/** Undefined for a memory that is no note, or a forgotten one. */
export function statusOf({ noteKey }: Node): NoteStatus | undefined {
  return noteStatusSchema.options.find((status) => noteKey?.startsWith(status.charAt(0)));
}

export function keyStart(salt: string, status: NoteStatus, kind: Note["kind"], parts: string[]): string {
  const hashes = parts.map((part) =>
    createHash("sha256")
      .update(salt + normalized(part))
      .digest("base64url")
      .slice(0, HASH_LENGTH),
  );
  return status.charAt(0) + kind.charAt(0) + hashes.join("");
}
