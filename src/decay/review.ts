import { statusOf } from "../models/note-keys.js";
import { endOf, type Paging, pageOf } from "../models/paging.js";
import { toMemory } from "../models/present.js";
import type { Node } from "../models/records.js";
import type { ReviewResult } from "../models/review.js";
import type { Rules } from "../models/settings.js";
import { strengthOf, timeAfter } from "../models/strength.js";
import type { Store } from "../storage/store.js";
import type { Workspace } from "../workspace/workspace.js";
import { clocksOf } from "./clocks.js";

/** The important memories that turn weak first. Listing them is no access: only an answer is. */
export async function review(workspace: Workspace, paging: Paging): Promise<ReviewResult> {
  const { store } = workspace;
  const rules = await workspace.rules();
  const nodes = await candidates(store, rules, endOf(paging) + 1);
  const clockAt = await clocksOf(store, nodes, rules, workspace.now());
  const timeLeft = (node: Node): number => timeAfter(node, rules, halfLivesToFade(rules)) - clockAt(node);
  nodes.sort((a, b) => timeLeft(a) - timeLeft(b) || a.firstPassage - b.firstPassage);
  const { page, nextCursor } = pageOf(nodes, paging);
  const bodies = await store.bodies(page.map(({ id }) => id));
  return {
    memories: page.map((node) => toMemory(node, bodies.get(node.id) ?? {}, strengthOf(node, rules, clockAt(node)))),
    nextCursor,
  };
}

async function candidates(store: Store, rules: Rules, wanted: number): Promise<Node[]> {
  // The index can't rank them where each conversation counts its own turns, where none ever turns weak,
  // or between a change of the settings and the next cycle.
  const isOutdated = (await store.conversations({ dueBy: 0, limit: 1 })).length > 0;
  const isRanked = rules.decay.clock === "days" && Number.isFinite(rules.weakAfter) && !isOutdated;
  for (let limit = wanted; ; limit *= 4) {
    const found = await store.nodes({ important: true, limit: isRanked ? limit : undefined });
    const current = found.filter((node) => node.tokens > 0 && (node.kind === null || statusOf(node) === "current"));
    if (!isRanked || current.length >= wanted || found.length < limit) return current;
  }
}

function halfLivesToFade({ weakAfter }: Rules): number {
  return Number.isFinite(weakAfter) ? weakAfter : 1;
}
