// The keyword index holds what is still known of each passage: all of it while its chunk is live, and after that the
// lines of it that the nearest live summary quotes. So one numbering serves every level.
import type { Body, Node } from "../models/records.js";
import { byPassage, isByMachine, type Passage, passagesIn, speakerOf, textIn } from "../models/transcript.js";
import { holdsPassage, isLive } from "../models/tree.js";
import type { IndexChange, IndexEntry } from "../storage/store.js";
import { facetsOf } from "../text/facets.js";
import { charactersOf, termsOf } from "../text/terms.js";
import type { Draft } from "./draft.js";

/** The largest number that every store has room for. */
const LAST_PASSAGE = 2 ** 31 - 1;

/** What the index has to take in, after some nodes were rewritten, pruned or restored, and others removed. */
export async function indexChanges(draft: Draft, rewritten: Node[], removed: Node[]): Promise<IndexChange[]> {
  const changes: IndexChange[] = removed.map((node) => new Replacement(draft, node, {}));
  const summaries = new Set<Node>();
  for (const node of rewritten) {
    if (!isLive(node)) summaries.add(await draft.node(node.childId ?? node.id));
    else if (node.level > 0) summaries.add(node);
    else changes.push(new Replacement(draft, node, await draft.body(node)));
  }
  for (const summary of [...summaries].filter(isLive)) {
    const body = await draft.body(summary);
    const pruned = (await draft.parentsOf(summary)).filter((parent) => !isLive(parent));
    for (const parent of pruned) changes.push(new Replacement(draft, parent, body));
  }
  return changes;
}

/** All that the index should hold for a conversation, in place of whatever it does hold. */
export async function wholeIndex(draft: Draft): Promise<IndexChange> {
  const live = await draft.descend(await draft.top(), isLive);
  await draft.load(live);
  const parts: IndexEntry[][] = [];
  for (const node of live) {
    const own = node.level === 0 ? [node] : (await draft.parentsOf(node)).filter((parent) => !isLive(parent));
    for (const one of own) parts.push(await entriesOf(draft, one, node));
  }
  const entries = parts.flat().sort((a, b) => a.passage - b.passage);
  return { firstPassage: 0, lastPassage: LAST_PASSAGE, entries };
}

/** The entries for a node's passages, from its own text or from that of a summary above it. */
export async function entriesOf(draft: Draft, node: Node, holder: Node = node): Promise<IndexEntry[]> {
  return new Replacement(draft, node, await draft.body(holder)).entries;
}

/** The `text` that the index was last given for these passages and their neighbours, by number. */
export async function indexedTexts(draft: Draft, passages: number[]): Promise<Map<number, string>> {
  const chunks = draft.adopt(await draft.store.chunksAt(draft.conversation.id, passages));
  await draft.load(chunks.filter(isLive));
  const texts = new Map<number, string>();
  for (const chunk of chunks) {
    const holder = isLive(chunk) ? chunk : (await draft.pathAbove(chunk)).find(isLive);
    for (const passage of within(chunk, holder ? await draft.body(holder) : {}))
      texts.set(passage[0].passage, attributed(passage));
  }
  return texts;
}

function within(node: Node, body: Body): Passage[] {
  return byPassage(passagesIn(body).filter(({ passage }) => holdsPassage(node, passage)));
}

/** Replaces a node's passages with what a body holds of them. */
class Replacement implements IndexChange {
  readonly firstPassage: number;
  readonly lastPassage: number;

  constructor(
    private readonly draft: Draft,
    private readonly node: Node,
    private readonly body: Body,
  ) {
    this.firstPassage = node.firstPassage;
    this.lastPassage = node.lastPassage;
  }

  /** Made when the store asks, since those of a long history would take more memory than its text. */
  get entries(): IndexEntry[] {
    return within(this.node, this.body).map((passage) => entryFor(this.draft, passage));
  }
}

function entryFor(draft: Draft, excerpts: Passage): IndexEntry {
  const [first] = excerpts;
  const words = textIn(excerpts);
  return {
    passage: first.passage,
    terms: termsOf(words).concat(charactersOf(words), facetsOf(first)),
    byMachine: isByMachine(first),
    text: attributed(excerpts),
    vector: draft.vectors.get(first.position),
  };
}

/** Questions name people, who call themselves "I". So a vector is made with the speaker's name. */
function attributed(excerpts: Passage): string {
  const speaker = speakerOf(excerpts[0]);
  return speaker ? `${speaker}: ${textIn(excerpts)}` : textIn(excerpts);
}
