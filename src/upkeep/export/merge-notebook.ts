import { compressToWidth } from "../../compression/compress.js";
import { fingerprint, fingerprintsOf, hashIn } from "../../history/fingerprints.js";
import { statusOf } from "../../models/note-keys.js";
import type { Node } from "../../models/records.js";
import type { Config } from "../../models/settings.js";
import { digestsNamed, requoted } from "../../notes/links/digest-text.js";
import { addNote, type NewNote } from "../../notes/notebook.js";
import { settle } from "../../notes/remember.js";
import type { Draft } from "../../workspace/draft.js";
import { addLink } from "../../workspace/links.js";
import type { Backup } from "./backup-schema.js";

interface Saved extends NewNote {
  id: string;
  pinned: boolean;
}

/** Adds the notes of a backup that a notebook has never had, and counts them. What it has forgotten stays so. */
export async function mergeNotebook(draft: Draft, backup: Backup, config: Config): Promise<number> {
  const { conversation } = draft;
  const before = conversation.messageCount;
  const byHash = new Map<string, Node>();
  for (const node of await draft.find({ level: 0 }))
    for (const print of fingerprintsOf(node).values()) byHash.set(hashIn(print), node);
  const known = ({ content, time }: NewNote): Node | undefined =>
    byHash.get(hashIn(fingerprint(conversation.salt, { content, time })));

  const saved = notesIn(backup);
  /** The notebook's own notes, by their ids in the backup. */
  const own = new Map<string, Node>();
  for (const one of saved.filter(({ note }) => note.kind !== "digest"))
    own.set(one.id, known(one) ?? (await add(draft, one, config)));

  // Digests come last, when it is settled which of their sources may still be quoted.
  for (const digest of saved.filter(({ note }) => note.kind === "digest")) {
    if (known(digest) || (await digestsNamed(draft, digest.note.subject ?? "")).length > 0) continue;
    const links = backup.links.filter(({ fromId, kind }) => fromId === digest.id && kind === "digest");
    const sources = [...new Set(links.flatMap(({ toId }) => own.get(toId) ?? []))].filter(isCurrent);
    const message = sources.length === links.length ? digest : await requoted(draft, sources, digest);
    if (!message || known(message)) continue;
    const node = await add(draft, { ...digest, ...message }, config);
    for (const source of sources) addLink(draft, node, source, "digest");
  }
  await compressToWidth(draft);
  return conversation.messageCount - before;
}

function notesIn({ memories }: Backup): Saved[] {
  return memories.flatMap(({ id, pieces: [piece] = [], tags, importance, pinned }) => {
    if (!piece?.note) return [];
    // The ids that it names are those of another store.
    const { supersededBy, conflictsWith, refersTo, ...note } = piece.note;
    return { id, content: piece.content, time: piece.time, note, tags, importance, pinned };
  });
}

async function add(draft: Draft, saved: Saved, config: Config): Promise<Node> {
  const isClaim = saved.note.status === "current" && saved.note.kind !== "digest";
  const node = isClaim ? (await settle(draft, saved, config)).node : await addNote(draft, saved);
  if (saved.pinned) draft.update(node, { pinned: true });
  return node;
}

function isCurrent(node: Node): boolean {
  return statusOf(node) === "current";
}
