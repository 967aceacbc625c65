import type { Body, Node } from "../../models/records.js";
import { isLive } from "../../models/tree.js";
import type { Draft } from "../../workspace/draft.js";

export interface Entry {
  node: Node;
  body: Body;
}

/** Every memory of a conversation, as a reader may see it: what is in the archive stays there. */
export async function readableEntries(draft: Draft): Promise<Entry[]> {
  const nodes = await draft.find({});
  await draft.load(nodes.filter(isLive));
  return Promise.all(nodes.map(async (node) => ({ node, body: isLive(node) ? await draft.body(node) : {} })));
}

/** People count messages from 1, while positions count from 0. */
export function messagesName({ firstMessage, lastMessage }: Node): string {
  const [first, last] = [firstMessage + 1, lastMessage + 1];
  return first === last ? `message ${first}` : `messages ${first} to ${last}`;
}
