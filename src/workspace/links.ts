// A memory's `referenceCount` is the number of links that end at it. Links are added and removed only here.
import { unlessGone } from "../models/errors.js";
import type { Link, Node } from "../models/records.js";
import type { Draft } from "./draft.js";
import type { Workspace } from "./workspace.js";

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

/**
 * A commit covers one conversation, so targets in others are brought up to date after it. They are counted afresh,
 * which is right in whatever order writers come, and mends a count that a crash left behind.
 */
export async function recount(workspace: Workspace, ids: Iterable<string>): Promise<void> {
  const stale = await workspace.store.nodes({ ids: [...ids] });
  for (const id of new Set(stale.map((node) => node.conversationId))) {
    const own = stale.filter((node) => node.conversationId === id).map((node) => node.id);
    await unlessGone(
      workspace.edit(id, async (draft) => {
        for (const node of draft.adopt(await draft.store.nodes({ ids: own })))
          draft.update(node, { referenceCount: (await draft.store.linksTo([node.id])).length });
      }),
    );
  }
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
