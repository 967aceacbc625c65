import { createRequire } from "node:module";
import type { z } from "zod";
import type { ClustersResult, clustersRequestSchema } from "../../models/links.js";
import { statusOf } from "../../models/note-keys.js";
import { pageOf } from "../../models/paging.js";
import type { Node } from "../../models/records.js";
import { isLive } from "../../models/tree.js";
import type { StoreReader } from "../../storage/store.js";
import { readWord, wordsOf } from "../../text/terms.js";
import { endsOf } from "../../workspace/links.js";
import type { Workspace } from "../../workspace/workspace.js";
import { notebookOf, wordsIn } from "../reading.js";

const LABEL_TERMS = 4;
/** A label is made from so many of a cluster's memories, the newest. */
const LABEL_SAMPLE = 200;

export async function clusters(
  workspace: Workspace,
  request: z.output<typeof clustersRequestSchema>,
): Promise<ClustersResult> {
  const { store } = workspace;
  const all = await groupsIn(store, notebookOf(workspace, request.agent));
  const { page: groups, nextCursor } = pageOf(all, request);
  const tallies: Tally[] = [];
  for (const group of groups) tallies.push(await tally(store, group.filter(isLive).slice(-LABEL_SAMPLE)));
  return {
    clusters: groups.map((group, i) => ({
      id: group[0]?.id ?? "",
      terms: labelOf(tallies[i] ?? new Map(), tallies),
      memoryIds: group.map(({ id }) => id),
    })),
    nextCursor,
  };
}

/** Memories that are linked more among themselves than to others (Louvain): the largest group first, each oldest first. */
export async function groupsIn(store: StoreReader, conversationId: string): Promise<Node[][]> {
  const links = await store.links(conversationId);
  // A digest would tie together whatever it was made from.
  const nodes = (await store.nodes({ ids: [...new Set(links.flatMap(endsOf))] }))
    .filter((node) => node.kind === null || (node.kind !== "digest" && statusOf(node) === "current"))
    .sort((a, b) => a.createdAt - b.createdAt || a.firstPassage - b.firstPassage);
  // Loaded late. Both are CommonJS, which their types describe wrongly for an `import`.
  const require = createRequire(import.meta.url);
  const { UndirectedGraph }: typeof import("graphology") = require("graphology");
  const louvain: typeof import("graphology-communities-louvain").default = require("graphology-communities-louvain");
  const graph = new UndirectedGraph();
  for (const { id } of nodes) graph.addNode(id);
  for (const { fromId, toId } of links) if (graph.hasNode(fromId) && graph.hasNode(toId)) graph.mergeEdge(fromId, toId);
  const communities = louvain(graph, { randomWalk: false, getEdgeWeight: null });
  const groups = new Map<number | undefined, Node[]>();
  for (const node of nodes) {
    const group = groups.get(communities[node.id]) ?? [];
    group.push(node);
    groups.set(communities[node.id], group);
  }
  return [...groups.values()].filter((group) => group.length > 1).sort((a, b) => b.length - a.length);
}

/** By term: how it is written, and how many memories hold it. */
type Tally = Map<string, { word: string; count: number }>;

async function tally(store: StoreReader, nodes: Node[]): Promise<Tally> {
  const counts: Tally = new Map();
  const bodies = await store.bodies(nodes.map(({ id }) => id));
  for (const { id } of nodes) {
    const words = new Map(wordsOf(wordsIn(bodies.get(id))).map((word) => [readWord(word).terms.join(" "), word]));
    words.delete("");
    for (const [term, word] of words) counts.set(term, { word, count: (counts.get(term)?.count ?? 0) + 1 });
  }
  return counts;
}

/** The words that many of its memories hold, and few other clusters do. */
function labelOf(own: Tally, all: Tally[]): string[] {
  const weighed = [...own].map(([term, { word, count }]) => {
    const clustersWithIt = all.filter((other) => other.has(term)).length;
    return { word, weight: count ** 2 * Math.log(1 + all.length / clustersWithIt) };
  });
  return weighed
    .sort((a, b) => b.weight - a.weight)
    .slice(0, LABEL_TERMS)
    .map(({ word }) => word);
}
