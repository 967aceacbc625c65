// The keyword index holds what is still known of each passage: all of it while its chunk is live, and after that the
// lines of it that the nearest live summary quotes. So one numbering serves every level.

import type { Body, Node } from "../models/records.js";
import { isLive } from "../models/tree.js";
import { TITLE_ROW } from "../storage/chunk-rows.js";
import { withEntries } from "../storage/index-entries.js";
import type { IndexChange, IndexEntries, IndexEntry } from "../storage/store.js";
import { allChunkRows, chunkRowChanges } from "./chunk-index.js";
import type { Draft } from "./draft.js";

/** What the index has to take in for the nodes that a draft has rewritten, pruned, restored or removed. */
export async function indexChanges(draft: Draft): Promise<IndexChange[]> {
  if (draft.rebuildsIndex) return [await wholeIndex(draft)];
  const { reworded, removed } = draft.reindexed;
  const changes: IndexChange[] = removed.map((node) => replacement(node, {}));
  const summaries = new Set<Node>();
  for (const node of reworded) {
    if (!isLive(node)) summaries.add(await draft.node(node.childId ?? node.id));
    else if (node.level > 0) summaries.add(node);
    else changes.push(replacement(node, await draft.body(node)));
  }
  for (const summary of [...summaries].filter(isLive)) {
    const body = await draft.body(summary);
    const pruned = (await draft.parentsOf(summary)).filter((parent) => !isLive(parent));
    for (const parent of pruned) changes.push(replacement(parent, body));
  }
  return changes.concat(await chunkRowChanges(draft));
}

/** All that the index should hold for a conversation, in place of whatever it does hold. */
export async function wholeIndex(draft: Draft): Promise<IndexEntries> {
  const live = await draft.descend(await draft.top(), isLive);
  await draft.load(live);
  const parts: IndexEntry[][] = [];
  for (const node of live) {
    const own = node.level === 0 ? [node] : (await draft.parentsOf(node)).filter((parent) => !isLive(parent));
    for (const one of own) parts.push(await entriesOf(draft, one, node));
  }
  const entries = parts.flat().sort((a, b) => a.passage - b.passage);
  return { firstPassage: 0, lastPassage: TITLE_ROW, entries: entries.concat(await allChunkRows(draft)) };
}

/** The entries for a node's passages, from its own text or from that of a summary above it. */
export async function entriesOf(draft: Draft, node: Node, holder: Node = node): Promise<IndexEntry[]> {
  return withEntries(replacement(node, await draft.body(holder))).entries;
}

/** The `text` that the index was last given for these passages and their neighbours, by number. */
export async function indexedTexts(draft: Draft, passages: number[]): Promise<Map<number, string>> {
  const chunks = draft.adopt(await draft.store.chunksAt(draft.conversation.id, passages));
  await draft.load(chunks.filter(isLive));
  const texts = new Map<number, string>();
  for (const chunk of chunks) {
    const holder = isLive(chunk) ? chunk : (await draft.pathAbove(chunk)).find(isLive);
    for (const { passage, text } of holder ? await entriesOf(draft, chunk, holder) : []) texts.set(passage, text);
  }
  return texts;
}

/** Replaces a node's passages with what a body holds of them. */
function replacement({ firstPassage, lastPassage }: Node, body: Body): IndexChange {
  return { firstPassage, lastPassage, body };
}
