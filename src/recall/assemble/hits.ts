import type { Hit } from "../../models/results.js";
import { speakerOf, textIn } from "../../models/transcript.js";
import type { StoreReader } from "../../storage/store.js";
import type { Linked } from "../rank/linked.js";
import { conversationsOf, restorableAmong } from "../retrieve/candidates.js";
import { snippetOf } from "./snippet.js";

/** Ranked passages of any conversations, as a search returns them. */
export async function toHits(store: StoreReader, found: Linked[], explain: boolean): Promise<Hit[]> {
  const restorable = new Set(await restorableAmong(store, found));
  const titles = new Map<string, string | null>();
  for (const id of conversationsOf(found)) titles.set(id, (await store.conversation(id))?.title ?? null);
  return found.map(({ holder, excerpts, query, score, sourceId, parts, via, isArchived = false }) => ({
    memoryId: holder.id,
    conversationId: holder.conversationId,
    title: titles.get(holder.conversationId) ?? null,
    level: holder.level,
    ...snippetOf(textIn(excerpts), query),
    score,
    query: query.text,
    speaker: speakerOf(excerpts[0]) ?? null,
    time: excerpts[0].time ?? null,
    message: excerpts[0].position,
    passage: excerpts[0].passage,
    sourceId,
    archived: isArchived,
    restorable: restorable.has(sourceId),
    ...(via && { via }),
    ...(explain && { parts: parts() }),
  }));
}
