// Looking at links strengthens nothing.

import type { z } from "zod";
import { clocksOf } from "../../decay/clocks.js";
import type { Graph, LinkRequest, linksRequestSchema } from "../../models/links.js";
import { abridge } from "../../models/message.js";
import { statusOf } from "../../models/note-keys.js";
import { endOf, pageOf } from "../../models/paging.js";
import type { Link, Node } from "../../models/records.js";
import { strengthOf } from "../../models/strength.js";
import { isLive } from "../../models/tree.js";
import type { Store } from "../../storage/store.js";
import { endsOf, linksAt, linksFrom } from "../../workspace/links.js";
import type { Workspace } from "../../workspace/workspace.js";
import { newestNotes, wordsIn } from "../reading.js";

const PREVIEW_CHARACTERS = 120;
/** The search for a path gives up after so many memories, which takes a few seconds. */
const MOST_VISITED = 200_000;

/** The memories around one, or a notebook's newest notes, with the links among them. */
export async function graphOf(workspace: Workspace, request: z.output<typeof linksRequestSchema>): Promise<Graph> {
  const { store } = workspace;
  const { memoryId, agent, depth } = request;
  const limit = endOf(request);
  let edge = memoryId ? [await workspace.locate(memoryId)] : await newestNotes(workspace, agent, limit + 1);
  const reached = new Map(edge.map((node) => [node.id, node]));
  for (let step = 0; step < depth && edge.length > 0 && reached.size <= limit; step++) {
    const ids = new Set((await linksAt(store, edge)).flatMap(endsOf).filter((id) => !reached.has(id)));
    edge = await nodesInOrder(store, [...ids].slice(0, limit + 1 - reached.size));
    for (const node of edge) reached.set(node.id, node);
  }
  const nodes = [...reached.values()].slice(0, limit);
  const shown = new Set(nodes.map(({ id }) => id));
  const { page, nextCursor } = pageOf([...reached.values()], request);
  // A link comes once, on the page of its later end.
  const onPage = new Set(page.map(({ id }) => id));
  const links = (await linksFrom(store, nodes)).filter(
    (link) => shown.has(link.toId) && endsOf(link).some((id) => onPage.has(id)),
  );
  return { memories: await present(workspace, page), links, truncated: nextCursor !== null, nextCursor };
}

/** A shortest chain of links between two memories, whichever way each runs. */
export async function pathBetween(workspace: Workspace, { from, to }: LinkRequest): Promise<Graph> {
  const { store } = workspace;
  const [start, goal] = [await workspace.locate(from), await workspace.locate(to)];
  // Searching from the goal leaves each memory with the link that leads on towards it.
  const onward = new Map<string, Link | undefined>([[goal.id, undefined]]);
  let edge = [goal];
  while (edge.length > 0 && !onward.has(start.id) && onward.size < MOST_VISITED) {
    const ids: string[] = [];
    for (const link of await linksAt(store, edge)) {
      const id = endsOf(link).find((end) => !onward.has(end));
      // A digest would put any two of its sources two steps apart.
      if (id === undefined || (link.kind === "digest" && ![start.id, goal.id].includes(link.fromId))) continue;
      onward.set(id, link);
      ids.push(id);
    }
    edge = await store.nodes({ ids });
  }
  if (!onward.has(start.id)) return { memories: [], links: [], truncated: edge.length > 0 };
  const [ids, links] = [[start.id], [] as Link[]];
  for (let link = onward.get(start.id); link; link = onward.get(ids.at(-1) ?? "")) {
    ids.push(link.fromId === ids.at(-1) ? link.toId : link.fromId);
    links.push(link);
  }
  return { memories: await present(workspace, await nodesInOrder(store, ids)), links, truncated: false };
}

async function nodesInOrder(store: Store, ids: string[]): Promise<Node[]> {
  const byId = new Map((await store.nodes({ ids })).map((node) => [node.id, node]));
  return ids.flatMap((id) => byId.get(id) ?? []);
}

async function present(workspace: Workspace, nodes: Node[]): Promise<Graph["memories"]> {
  const bodies = await workspace.store.bodies(nodes.filter(isLive).map(({ id }) => id));
  const rules = await workspace.rules();
  const clockAt = await clocksOf(workspace.store, nodes, rules, workspace.now());
  return nodes.map((node) => {
    const { id, conversationId, level, kind, referenceCount } = node;
    return {
      ...{ id, conversationId, level, kind, referenceCount },
      status: statusOf(node) ?? null,
      preview: abridge(wordsIn(bodies.get(id)), PREVIEW_CHARACTERS),
      strength: strengthOf(node, rules, clockAt(node)),
      pruned: !isLive(node),
    };
  });
}
