import type { Body, Node } from "../../models/records.js";
import { isLive } from "../../models/tree.js";
import type { Draft } from "../../workspace/draft.js";

export interface Entry {
  node: Node;
  body: Body;
}

/** Every memory of a conversation, as a reader may see it: what is in the archive stays there, unless it is asked for. */
export async function readableEntries(draft: Draft, archive: boolean): Promise<Entry[]> {
  const isShown = (node: Node): boolean => archive || isLive(node);
  const nodes = await draft.find({});
  await draft.load(nodes.filter(isShown));
  return Promise.all(nodes.map(async (node) => ({ node, body: isShown(node) ? await draft.body(node) : {} })));
}

export function hasText({ body }: Entry): boolean {
  return body.pieces !== undefined || body.lines !== undefined;
}

/** Tells a reader that the export is not all there is, if that is so. */
export function leftOutNote(entries: readonly Entry[]): string | undefined {
  const count = entries.filter((entry) => entry.node.state === "archived" && !hasText(entry)).length;
  if (count === 0) return undefined;
  const memories = count === 1 ? "1 archived memory" : `${count} archived memories`;
  return `The text of ${memories} is left out. Export with the archive option (--archive) to include it.`;
}

/** People count messages from 1, while positions count from 0. */
export function messagesName({ firstMessage, lastMessage }: Node): string {
  const [first, last] = [firstMessage + 1, lastMessage + 1];
  return first === last ? `message ${first}` : `messages ${first} to ${last}`;
}
