// A link between two conversations is in the backups of both, and comes back with whichever is restored second.

import type { Link, Node } from "../../models/records.js";
import { withoutAlias } from "../../workspace/agents/alias.js";
import type { Draft } from "../../workspace/draft.js";
import { addLink } from "../../workspace/links.js";
import type { Backup } from "./backup-schema.js";

type OutsideLink = Backup["outsideLinks"][number];

/** The links within a conversation, and those with one end outside it. */
export async function linksToSave(draft: Draft, nodes: Node[]): Promise<Pick<Backup, "links" | "outsideLinks">> {
  const { store, conversation } = draft;
  const own = new Set(nodes.map(({ id }) => id));
  const [outgoing, incoming] = [await store.links(conversation.id), await store.linksTo([...own])];
  // Databases return links in any order, and the same store should give the same backup from each.
  for (const links of [outgoing, incoming]) links.sort((a, b) => (a.fromId + a.toId < b.fromId + b.toId ? -1 : 1));
  const isWithin = ({ fromId, toId }: Link): boolean => own.has(fromId) && own.has(toId);
  const outsideLinks: OutsideLink[] = [];
  for (const { fromId, toId, kind } of [...outgoing, ...incoming].filter((link) => !isWithin(link))) {
    const isOutgoing = own.has(fromId);
    for (const { conversationId, level, firstPassage, createdAt } of await store.nodes({
      ids: [isOutgoing ? toId : fromId],
    })) {
      const other = { conversationId, level, firstPassage, createdAt };
      outsideLinks.push({ memoryId: isOutgoing ? fromId : toId, kind, isOutgoing, other });
    }
  }
  return { links: outgoing.filter(isWithin), outsideLinks };
}

export async function restoreLinks(draft: Draft, backup: Backup, rename: (id: string) => string): Promise<void> {
  const own = (id: string): Promise<Node> => draft.node(rename(id));
  for (const { id } of backup.memories) draft.update(await own(id), { referenceCount: 0 });
  for (const { fromId, toId, kind } of backup.links) addLink(draft, await own(fromId), await own(toId), kind);
  for (const { memoryId, kind, isOutgoing, other } of backup.outsideLinks) {
    const [near, far] = [await own(memoryId), await find(draft, other)];
    if (far) addLink(draft, isOutgoing ? near : far, isOutgoing ? far : near, kind);
  }
}

/** Restoring may change a memory's id, but not its place or its time. */
async function find({ store, conversation }: Draft, place: OutsideLink["other"]): Promise<Node | undefined> {
  for (const id of new Set([place.conversationId, withoutAlias(place.conversationId)])) {
    if ((await store.conversation(id))?.agent !== conversation.agent) continue;
    let [node] = await store.chunksAt(id, [place.firstPassage]);
    while (node?.childId && node.level < place.level) [node] = await store.nodes({ ids: [node.childId] });
    if (node?.level === place.level && node.createdAt === place.createdAt && node.coveredTokens > 0) return node;
  }
  return undefined;
}
