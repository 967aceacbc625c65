import { planWeakMerge } from "../compression/merges.js";
import { turnLength } from "../models/clock.js";
import { halfLivesUntil } from "../models/curves.js";
import type { Node } from "../models/records.js";
import type { MemoryRef, PreviewRequest } from "../models/requests.js";
import type { Explanation } from "../models/results.js";
import type { Curve } from "../models/settings.js";
import { factorsOf, halfLifeOf, strengthOf, timeAfter, weakAt } from "../models/strength.js";
import { DAY, iso, isoOrNull, NEVER } from "../models/time.js";
import { isLive } from "../models/tree.js";
import type { Draft } from "../workspace/draft.js";
import type { Workspace } from "../workspace/workspace.js";
import { indexedTime } from "./due.js";
import { previewMoment } from "./preview.js";
import { type Figures, reasonsFor } from "./reasons.js";

/** The threshold that `prunableAt` is worked out for. Nothing is pruned at it unless somebody asks. */
const USUAL_THRESHOLD = 0.1;
/** By five half-lives every built-in curve has shown its tail, and this many steps look smooth. */
const DRAWN = { halfLives: 5, steps: 32, beyond: 1.1 };

export async function explain(workspace: Workspace, ref: MemoryRef, request: PreviewRequest): Promise<Explanation> {
  return workspace.editMemory(ref, async (draft, node) => {
    const { rules } = draft;
    const { now, clock } = previewMoment(draft, request.at);
    const compressAt = await compressedAt(draft, node);
    const liveBelow = await draft.descend([node], isLive);
    const halfLives = halfLivesUntil(rules.curve, USUAL_THRESHOLD);
    let fadedAt = 0;
    for (const below of liveBelow)
      fadedAt = Math.max(fadedAt, below.pinned ? NEVER : timeAfter(await refreshed(draft, below), rules, halfLives));
    const prunableAt = isLive(node) ? Math.max(fadedAt, compressAt ?? 0) : null;
    const [elapsed, halfLife] = [Math.max(0, clock - node.fadesFrom), halfLifeOf(node, rules)];
    const turn = rules.decay.clock === "turns" ? turnLength(rules.decay) : undefined;
    const date = (reading: number | null): string | null =>
      turn || reading === null ? null : isoOrNull(indexedTime(draft, reading));
    const figures: Figures = {
      memoryId: node.id,
      conversationId: node.conversationId,
      level: node.level,
      at: iso(now),
      strength: strengthOf(node, rules, clock),
      curve: rules.decay.curve,
      pinned: node.pinned,
      pruned: !isLive(node),
      elapsedDays: elapsed / DAY,
      halfLifeDays: halfLife / DAY,
      baseHalfLifeDays: rules.decay.halfLifeDays,
      factors: factorsOf(node, rules),
      compressAt: date(compressAt),
      prunableAt: date(prunableAt),
      pruneThreshold: USUAL_THRESHOLD,
      points: pointsOf(node.pinned ? () => 1 : rules.curve, elapsed / halfLife),
    };
    if (turn) {
      const until = (reading: number | null): number | null =>
        reading === null || reading >= NEVER ? null : Math.max(0, Math.ceil((reading - clock) / turn));
      figures.turns = {
        elapsed: elapsed / turn,
        halfLife: halfLife / turn,
        baseHalfLife: rules.decay.halfLifeDays * rules.decay.turnsPerDay,
        compressIn: until(compressAt),
        prunableIn: until(prunableAt),
      };
    }
    const isHeld = liveBelow.some((below) => below.pinned);
    return { ...figures, reasons: reasonsFor(node, figures, isHeld) };
  });
}

/** The points lie closer together at the start, where a curve bends most. */
function pointsOf(curve: Curve, elapsedHalfLives: number): Explanation["points"] {
  const last = Math.max(DRAWN.halfLives, elapsedHalfLives * DRAWN.beyond);
  return Array.from({ length: DRAWN.steps + 1 }, (_, step) => {
    const halfLives = last * (step / DRAWN.steps) ** 2;
    return { halfLives, strength: curve(halfLives) };
  });
}

/** When it, or a newer one of its level that takes it along, is weak enough. Null if it has a summary. */
async function compressedAt(draft: Draft, node: Node): Promise<number | null> {
  if (node.childId !== null) return null;
  const top = await draft.top();
  const takers = top
    .slice(top.indexOf(node))
    .filter((taker) => taker.level === node.level && planWeakMerge(top, (other) => other === taker));
  let time = NEVER;
  for (const taker of takers) time = Math.min(time, weakAt(await refreshed(draft, taker), draft.rules));
  return time;
}

/** A memory with the clock that the next cycle gives it: a summary that is due a refresh takes over its parents'. */
async function refreshed(draft: Draft, node: Node): Promise<Node> {
  if (node.refreshAt === null) return node;
  let { fadesFrom } = node;
  for (const parent of await draft.parentsOf(node))
    fadesFrom = Math.max(fadesFrom, (await refreshed(draft, parent)).fadesFrom);
  return { ...node, fadesFrom };
}
