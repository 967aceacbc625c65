import { setImmediate as yieldToOthers } from "node:timers/promises";
import type { Node } from "../../models/records.js";
import { isLive, SUMMARY_FORMAT } from "../../models/tree.js";
import { FIRST_CHUNK_ROW, isPassage, TITLE_ROW } from "../../storage/chunk-rows.js";
import { archivedTerms } from "../../workspace/chunk-index.js";
import type { Draft } from "../../workspace/draft.js";
import { entriesOf, wholeIndex } from "../../workspace/indexing.js";

/** Other work gets a turn after this many terms. */
const TERMS_AT_ONCE = 500;
/** A fault names this many passages, and counts the rest. */
const NAMED_PASSAGES = 5;

/**
 * Compares the keyword index with the text. An index can only be asked about a term, so this asks about each one in
 * the conversation, the archive included. A stray entry with none of those terms goes unseen.
 */
export async function keywordFaults(draft: Draft, nodes: readonly Node[]): Promise<string[]> {
  const expected = new Map<string, Set<number>>();
  await draft.load(nodes);
  for (const chunk of nodes.filter((node) => node.level === 0 && !isLive(node)))
    for (const { terms } of await entriesOf(draft, chunk)) for (const term of terms) expected.set(term, new Set());
  for (const chunk of nodes.filter((node) => node.level === 0 && isLive(node)))
    for (const term of archivedTerms(await draft.body(chunk))) expected.set(term, new Set());
  const byMachine = new Map<number, boolean>();
  for (const entry of (await wholeIndex(draft)).entries) {
    byMachine.set(entry.passage, entry.byMachine ?? false);
    for (const term of entry.terms) expected.set(term, (expected.get(term) ?? new Set<number>()).add(entry.passage));
  }

  const [missing, stray] = [new Set<number>(), new Set<number>()];
  const { id: conversationId, nextPassage, summaryFormat } = draft.conversation;
  // An older conversation gets the rows of its chunks and title in its next cycle.
  const isOwed = (passage: number): boolean => isPassage({ passage }) || summaryFormat >= SUMMARY_FORMAT;
  const terms = [...expected.keys()];
  for (let start = 0; start < terms.length; start += TERMS_AT_ONCE) {
    const batch = terms.slice(start, start + TERMS_AT_ONCE);
    const found = await draft.store.postings({ conversationId }, batch, 2 * nextPassage + 1);
    for (const [i, term] of batch.entries()) {
      const unseen = new Set(expected.get(term));
      for (const posting of found[i] ?? []) {
        const isRight = posting.byMachine === byMachine.get(posting.passage) && unseen.delete(posting.passage);
        if (!isRight) stray.add(posting.passage);
      }
      for (const passage of unseen) if (isOwed(passage)) missing.add(passage);
    }
    await yieldToOthers();
  }
  return [
    ...(missing.size > 0 ? [`the index lacks words of ${named(missing)}`] : []),
    ...(stray.size > 0 ? [`the index has words that are not in ${named(stray)}`] : []),
  ];
}

function rowName(passage: number): string {
  if (isPassage({ passage })) return String(passage);
  return passage === TITLE_ROW ? "(the title)" : `${passage - FIRST_CHUNK_ROW} (its whole chunk)`;
}

function named(passages: ReadonlySet<number>): string {
  const first = [...passages]
    .sort((a, b) => a - b)
    .slice(0, NAMED_PASSAGES)
    .map(rowName);
  const more = passages.size > first.length ? ` and ${passages.size - first.length} more` : "";
  return `${passages.size === 1 ? "passage" : "passages"} ${first.join(", ")}${more}`;
}
