import type { z } from "zod";
import { compressToWidth } from "../compression/compress.js";
import { touch } from "../decay/access.js";
import { restoreNode } from "../decay/restore.js";
import { MemoryError } from "../models/errors.js";
import type { Note } from "../models/note.js";
import { statusOf } from "../models/note-keys.js";
import type { noteRequestSchema, Remembered, RememberResult, rememberRequestSchema } from "../models/note-requests.js";
import type { Node } from "../models/records.js";
import type { Config } from "../models/settings.js";
import { isLive } from "../models/tree.js";
import type { VectorSearch } from "../recall/vector-search.js";
import type { Near } from "../storage/store.js";
import type { Draft } from "../workspace/draft.js";
import type { Workspace } from "../workspace/workspace.js";
import { judge, rivalsOf, ruleFor } from "./conflicts.js";
import { paraphraseOf, twinOf } from "./duplicates.js";
import { showNote } from "./facts.js";
import { linkSimilar } from "./links/link-note.js";
import { addNote, editNotebook, type NewNote, refer } from "./notebook.js";
import { notebookOf, pieceOf } from "./reading.js";
import { setStatus } from "./status.js";

/** Enough to hold a duplicate, and the notes that are worth a link. */
const NEIGHBOURS = 5;

/** A note on its way into a notebook. */
export interface Claim extends NewNote {
  replace?: boolean;
  /** The ids of notes in the same notebook that it contradicts. */
  supersedes?: string[];
  /** The passages that are close to it in meaning. */
  similar?: Near[];
}

type Settled = { node: Node } & Pick<Remembered, "outcome" | "superseded">;

/** Stores all of the notes, or none. Each is held against the notebook as the ones before it have left it. */
export async function remember(
  workspace: Workspace,
  vectors: VectorSearch,
  { notes, agent }: z.output<typeof rememberRequestSchema>,
): Promise<RememberResult> {
  const scoped = agent === undefined ? workspace : workspace.forAgent(agent);
  const id = notebookOf(workspace, agent);
  const claims: Claim[] = [];
  for (const request of notes) {
    const claim = await claimOf(scoped, id, request);
    claims.push({
      ...claim,
      similar: await vectors.nearest({ conversationId: id }, { text: claim.content }, NEIGHBOURS),
    });
  }
  return editNotebook(scoped, agent, async (draft) => {
    const settled: Settled[] = [];
    for (const claim of claims) settled.push(await settle(draft, claim, workspace.config));
    await compressToWidth(draft);
    const shown = settled.map(async ({ node, ...rest }) => ({ ...(await showNote(draft, node)), ...rest }));
    return { notes: await Promise.all(shown) };
  });
}

/** Adds a note or reinforces its twin, and deals with what it contradicts. The top may be left too wide. */
export async function settle(draft: Draft, claim: Claim, config: Config): Promise<Settled> {
  const { note, supersedes = [], similar = [] } = claim;
  const rule = ruleFor(config, note.relation, claim.replace || supersedes.length > 0);
  const twin =
    (await twinOf(draft, claim, "current", rule)) ??
    (rule.normalize === "text" ? await paraphraseOf(draft, claim, similar) : undefined);
  if (twin) {
    await reinforce(draft, twin, claim);
    await refer(draft, twin, note.refersTo);
  }

  const named = (await draft.nodes(supersedes)).filter((node) => statusOf(node) === "current");
  const others = await rivalsOf(draft, note, ruleFor(config, note.relation, claim.replace));
  const rivals = [...new Set([...others, ...named])].filter((node) => node !== twin);
  const conflictsWith = rivals.map(({ id }) => id);
  const verdict = rivals.length > 0 ? await judge(draft, note.trust, rivals, rule) : undefined;
  if (twin && verdict !== "superseded") return { node: twin, outcome: "reinforced", superseded: [] };

  const waiting = await twinOf(draft, claim, "quarantined", rule);
  if (verdict === "quarantined") {
    const held: Note = { ...note, status: "quarantined", conflictsWith };
    const node = waiting ?? (await addNote(draft, { ...claim, note: held }));
    if (waiting) await reinforce(draft, waiting, claim, held);
    else draft.events.push({ type: "conflict", memoryId: node.id, conflictsWith, outcome: verdict });
    return { node, outcome: "quarantined", superseded: [] };
  }

  const node = twin ?? (await addNote(draft, claim));
  if (!twin) await linkSimilar(draft, node, similar);
  const leaving = [...(verdict === "superseded" ? rivals : []), ...(waiting ? [waiting] : [])];
  await setStatus(draft, leaving, { status: "superseded", supersededBy: node.id });
  if (verdict) draft.events.push({ type: "conflict", memoryId: node.id, conflictsWith, outcome: verdict });
  return { node, outcome: twin ? "reinforced" : "added", superseded: leaving.map(({ id }) => id) };
}

/** Counts an access, and keeps all the tags and references, and the higher importance and trust. */
async function reinforce(draft: Draft, node: Node, claim: Claim, { conflictsWith }: Note = claim.note): Promise<void> {
  const { note, tags = [], importance = 0 } = claim;
  if (!isLive(node)) await restoreNode(draft, node, false);
  await touch(draft, node);
  draft.update(node, {
    tags: [...new Set([...node.tags, ...tags])],
    importance: Math.max(node.importance, importance),
  });
  const piece = await pieceOf(draft, node);
  if (!piece?.note) return;
  const refersTo = [...new Set([...(piece.note.refersTo ?? []), ...(note.refersTo ?? [])])];
  const merged: Note = {
    ...piece.note,
    ...(note.trust > piece.note.trust && { trust: note.trust, source: note.source }),
    ...(refersTo.length > 0 && { refersTo }),
    ...(conflictsWith && { conflictsWith }),
  };
  draft.update(node, {}, { pieces: [{ ...piece, note: merged }] });
}

async function claimOf(
  workspace: Workspace,
  notebook: string,
  request: z.output<typeof noteRequestSchema>,
): Promise<Claim> {
  const { content, tags, importance, source, trust, replace } = request;
  const [subject, relation, object] = [request.subject?.trim(), request.relation?.trim(), request.object?.trim()];
  const locate = (ids: string[] = []): Promise<Node[]> => Promise.all(ids.map((id) => workspace.locate(id)));
  const refersTo = [...new Set((await locate(request.refersTo)).map(({ id }) => id))];
  const contradicted = await locate(request.supersedes);
  const stray = contradicted.find((node) => node.conversationId !== notebook || node.noteKey === null);
  if (stray) throw new MemoryError("invalid_input", `supersedes: ${stray.id} is not a note in "${notebook}".`);
  const note: Note = {
    ...(content === undefined ? { kind: "fact", subject, relation, object } : { kind: "episode" }),
    ...(source !== undefined && { source }),
    ...(refersTo.length > 0 && { refersTo }),
    trust,
    status: "current",
  };
  const supersedes = contradicted.map(({ id }) => id);
  return { content: content ?? `${subject} ${relation} ${object}`, note, tags, importance, replace, supersedes };
}
