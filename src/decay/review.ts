import { statusOf } from "../models/note-keys.js";
import { endOf, type Paging, pageOf } from "../models/paging.js";
import { toMemory } from "../models/present.js";
import type { Node } from "../models/records.js";
import type { ReviewResult } from "../models/review.js";
import type { Rules } from "../models/settings.js";
import { strengthOf, timeAfter } from "../models/strength.js";
import { isoOrNull } from "../models/time.js";
import type { Store } from "../storage/store.js";
import type { Workspace } from "../workspace/workspace.js";
import { clocksOf } from "./clocks.js";
import { cueOf } from "./cue.js";

/** A memory is due once this share of its time to turning weak has passed, which leaves a while to get to it. */
const DUE_AFTER = 0.8;

/**
 * The important memories that turn weak first. Listing them is no access: only an answer is. An access restarts a
 * memory's clock and lengthens its half-life, so each interval is longer than the last with no schedule to store.
 */
export async function review(workspace: Workspace, request: Paging & { due?: boolean }): Promise<ReviewResult> {
  const { store } = workspace;
  const [rules, now] = [await workspace.rules(), workspace.now()];
  // One with a long interval is due long before it turns weak, so any of them may be.
  const nodes = await candidates(store, rules, request.due ? Infinity : endOf(request) + 1);
  const clockAt = await clocksOf(store, nodes, rules, now);
  const timeTo = (node: Node, share: number): number =>
    timeAfter(node, rules, share * halfLivesToFade(rules)) - clockAt(node);
  const listed = nodes
    .filter((node) => !request.due || timeTo(node, DUE_AFTER) <= 0)
    .sort((a, b) => timeTo(a, 1) - timeTo(b, 1) || a.firstPassage - b.firstPassage);
  const { page, nextCursor } = pageOf(listed, request);
  const bodies = await store.bodies(page.map(({ id }) => id));
  const memories = page.map((node) => {
    const [body, dueIn] = [bodies.get(node.id) ?? {}, timeTo(node, DUE_AFTER)];
    return {
      ...toMemory(node, body, strengthOf(node, rules, clockAt(node))),
      cue: cueOf(body),
      due: dueIn <= 0,
      dueAt: rules.decay.clock === "days" ? isoOrNull(now + dueIn) : null,
    };
  });
  return { memories, nextCursor };
}

async function candidates(store: Store, rules: Rules, wanted: number): Promise<Node[]> {
  // The index can't rank them where each conversation counts its own turns, where none ever turns weak,
  // or between a change of the settings and the next cycle.
  const isOutdated = (await store.conversations({ dueBy: 0, limit: 1 })).length > 0;
  const isRanked = rules.decay.clock === "days" && Number.isFinite(rules.weakAfter) && !isOutdated && wanted < Infinity;
  for (let limit = wanted; ; limit *= 4) {
    const found = await store.nodes({ important: true, limit: isRanked ? limit : undefined });
    const current = found.filter((node) => node.tokens > 0 && (node.kind === null || statusOf(node) === "current"));
    if (!isRanked || current.length >= wanted || found.length < limit) return current;
  }
}

function halfLivesToFade({ weakAfter }: Rules): number {
  return Number.isFinite(weakAfter) ? weakAfter : 1;
}
