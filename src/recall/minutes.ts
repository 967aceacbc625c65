// The decisions and action items of conversations, found anew in their text. Looking at them strengthens nothing.

import { linesOf } from "../compression/lines.js";
import { MinutesFinder } from "../compression/minutes/find.js";
import type { MinutesItem, MinutesRequest, MinutesResult } from "../models/minutes.js";
import { isNotebookId } from "../models/note.js";
import { pacer } from "../models/pace.js";
import type { Line, Node } from "../models/records.js";
import { DAY } from "../models/time.js";
import { shownOf } from "../models/transcript.js";
import { isLive } from "../models/tree.js";
import type { Draft } from "../workspace/draft.js";
import type { Workspace } from "../workspace/workspace.js";
import { Filter } from "./retrieve/filter.js";

/** How many chunks are read at once, between chances for other requests to run. */
const BATCH = 32;

interface Dated {
  item: MinutesItem;
  /** A message without a time of its own counts as said when it was stored. */
  at: number;
}

export async function minutes(workspace: Workspace, request: MinutesRequest): Promise<MinutesResult> {
  const { conversationId, since, until, owner } = request;
  const filter = new Filter({ since, until, speaker: owner }, workspace.now());
  const pace = pacer();
  const read = (id: string): Promise<Dated[]> => workspace.read(id, (draft) => itemsIn(draft, filter, pace));

  const found: Dated[][] = [];
  if (conversationId !== undefined) found.push(await read(conversationId));
  else {
    for await (const { id } of workspace.conversations()) {
      found.push((await workspace.unlessForgotten(id, read(id))) ?? []);
      await pace();
    }
  }
  // Conversations come newest first.
  const inOrder = found.reverse().flat();
  return { items: inOrder.sort((a, b) => a.at - b.at).map(({ item }) => item) };
}

async function itemsIn(draft: Draft, filter: Filter, pace: () => Promise<void>): Promise<Dated[]> {
  if (isNotebookId(draft.conversation.id)) return [];
  const chunks = chunksToRead(await draft.find({ level: 0 }), filter);
  await draft.loadAbove(chunks.filter((chunk) => !isLive(chunk)));
  const finder = new MinutesFinder();
  for (let start = 0; start < chunks.length; start += BATCH) {
    const batch = chunks.slice(start, start + BATCH);
    await draft.load(batch);
    const lines: Line[][] = [];
    for (const chunk of batch) lines.push(await linesLeftOf(draft, chunk));
    finder.read(lines.flat());
    await pace();
  }

  const items: Dated[] = [];
  for (const line of finder.minutes()) {
    const { kind, owner, due } = line.minute;
    const chunk = await draft.node(line.sourceId);
    if (!filter.passes({ ...line, speaker: owner, role: undefined }, chunk)) continue;
    const holder = isLive(chunk) ? chunk : ((await draft.pathAbove(chunk)).find(isLive) ?? chunk);
    const said = { kind, text: shownOf(line), owner: owner ?? null, due: due ?? null, time: line.time ?? null };
    items.push({
      item: { ...said, conversationId: chunk.conversationId, memoryId: holder.id },
      at: line.time === undefined ? chunk.createdAt : Date.parse(line.time),
    });
  }
  return items;
}

/**
 * What comes after the period is read, since it may reverse a decision or hand a task on. Of what comes before, only
 * the meeting that is under way matters: the day before, and one chunk more.
 */
function chunksToRead(chunks: readonly Node[], filter: Filter): Node[] {
  const first = chunks.find((chunk) => filter.mayPass(chunk));
  if (!first) return [];
  const dayBefore = (first.from ?? first.createdAt) - DAY;
  const start = chunks.findIndex((chunk) => (chunk.to ?? chunk.createdAt) >= dayBefore);
  return chunks.slice(Math.max(0, start - 1));
}

/** A chunk's sentences or, if it was dropped, those of its items that the nearest summary with text has kept. */
async function linesLeftOf(draft: Draft, chunk: Node): Promise<Line[]> {
  if (chunk.state !== "dropped") return linesOf(chunk, await draft.body(chunk));
  const summary = (await draft.pathAbove(chunk)).find(({ state }) => state !== "dropped");
  const { lines = [] } = summary ? await draft.body(summary) : {};
  return lines.filter(({ minute, sourceId }) => minute && sourceId === chunk.id);
}
