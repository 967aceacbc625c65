// What a prompt starts from, whatever is asked: pins, and the newest facts.
import { notebookId } from "../../models/note.js";
import { statusOf } from "../../models/note-keys.js";
import type { Node } from "../../models/records.js";
import { passagesIn } from "../../models/transcript.js";
import { isLive } from "../../models/tree.js";
import type { Filter } from "../retrieve/filter.js";
import type { Folder } from "./folder.js";
import type { Reach } from "./reach.js";

/** The most of a budget that they take. */
export const KNOWN_SHARE = 0.15;
/** Facts are looked for among so many of the notebook's last passages. Older ones have to be pinned, or asked for. */
const NEWEST_NOTES = 64;

/** The pinned memories within reach: notes first, and then the newest. */
export async function pinsIn(reach: Reach): Promise<Node[]> {
  const pins = await reach.workspace.store.nodes({ pinned: true, agent: reach.scope.agent });
  const records = await reach.records(pins.map(({ conversationId }) => conversationId));
  return pins
    .filter(({ conversationId }) => records.has(conversationId))
    .sort(
      (a, b) =>
        Number(a.kind === null) - Number(b.kind === null) ||
        b.createdAt - a.createdAt ||
        b.firstPassage - a.firstPassage,
    );
}

/** Puts pins and then facts in a folder, within `room` tokens. */
export async function addKnown(folder: Folder, reach: Reach, filter: Filter, room: number): Promise<void> {
  const known = [...(await pinsIn(reach)), ...(await newestFacts(reach))].filter((node) => filter.mayPass(node));
  const records = await reach.records(known.map(({ conversationId }) => conversationId));
  let unread = room;
  const read = known.filter(({ tokens }) => {
    unread -= tokens;
    return unread + tokens > -room;
  });
  const bodies = await reach.workspace.store.bodies([...new Set(read.map(({ id }) => id))]);
  const floor = folder.room - room;
  for (const node of read) {
    const conversation = records.get(node.conversationId);
    for (const excerpt of passagesIn(bodies.get(node.id) ?? {})) {
      if (conversation && filter.passes(excerpt, node))
        folder.sheetOf(conversation, floor).add({ ...excerpt, memoryId: node.id });
    }
  }
}

async function newestFacts(reach: Reach): Promise<Node[]> {
  const id = notebookId(reach.scope.agent);
  const end = (await reach.records([id])).get(id)?.nextPassage ?? 0;
  const passages = Array.from({ length: Math.min(NEWEST_NOTES, end) }, (_, i) => end - 1 - i);
  const notes = end > 0 ? await reach.workspace.store.chunksAt(id, passages) : [];
  return notes
    .filter((node) => node.kind === "fact" && isLive(node) && statusOf(node) === "current")
    .sort((a, b) => b.importance - a.importance || b.firstPassage - a.firstPassage);
}
