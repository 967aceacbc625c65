// A memory's `referenceCount` is the number of links that end at it. Links are added and removed only here.

import type { Link, Node } from "../models/records.js";
import type { StoreReader } from "../storage/store.js";
import type { Draft } from "./draft.js";

/** For two memories that are not linked yet. The target may be in another conversation. */
export function addLink(draft: Draft, from: Node, to: Node, kind: Link["kind"]): void {
  draft.links.push({ fromId: from.id, toId: to.id, kind });
  count(draft, to, 1);
}

export async function removeLinks(draft: Draft, links: readonly Link[]): Promise<void> {
  const gone = new Set(draft.unlinked.map(keyOf));
  const going = [...new Map(links.map((link) => [keyOf(link), link])).values()].filter((l) => !gone.has(keyOf(l)));
  if (going.length === 0) return;
  const targets = await draft.store.nodes({ ids: going.map(({ toId }) => toId) });
  const byId = new Map(targets.map((node) => [node.id, node]));
  for (const link of going) {
    draft.unlinked.push(link);
    const target = byId.get(link.toId);
    if (target) count(draft, target, -1);
  }
}

/** Removes the links, in both directions, of memories whose messages are gone. */
export async function unlink(draft: Draft, nodes: readonly Node[]): Promise<void> {
  const { store, conversation } = draft;
  const ids = nodes.map((node) => node.id);
  if (ids.length === 0) return;
  await removeLinks(draft, [...(await store.links(conversation.id, ids)), ...(await store.linksTo(ids))]);
}

/** Counting afresh is right in whatever order writers come, and mends a count that a crash left behind. */
export async function recount(draft: Draft, ids: string[]): Promise<void> {
  for (const node of draft.adopt(await draft.store.nodes({ ids })))
    draft.update(node, { referenceCount: (await draft.store.linksTo([node.id])).length });
}

/** The links that start at these memories, and those that end at them. */
export async function linksAt(store: StoreReader, nodes: readonly Node[], mostIncoming?: number): Promise<Link[]> {
  const ids = nodes.map(({ id }) => id);
  return [...(await linksFrom(store, nodes)), ...(await store.linksTo(ids, mostIncoming))];
}

export function endsOf({ fromId, toId }: Link): string[] {
  return [fromId, toId];
}

export async function linksFrom(store: StoreReader, nodes: readonly Node[]): Promise<Link[]> {
  const found: Link[][] = [];
  for (const conversationId of new Set(nodes.map((node) => node.conversationId))) {
    const ids = nodes.filter((node) => node.conversationId === conversationId).map(({ id }) => id);
    found.push(await store.links(conversationId, ids));
  }
  return found.flat();
}

function count(draft: Draft, target: Node, change: 1 | -1): void {
  if (target.conversationId !== draft.conversation.id) draft.referredElsewhere.add(target.id);
  else
    for (const own of draft.adopt([target]))
      draft.update(own, { referenceCount: Math.max(0, own.referenceCount + change) });
}

function keyOf({ fromId, toId }: Link): string {
  return `${fromId} ${toId}`;
}
