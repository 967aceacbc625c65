import { nextMergeAt } from "../compression/merges.js";
import { withDaysSet } from "../models/clock.js";
import { CURVES, halfLivesUntil } from "../models/curves.js";
import { MemoryError } from "../models/errors.js";
import {
  type Curve,
  DEFAULT_DECAY,
  DEFAULT_TOP_TOKENS,
  type DecaySettings,
  type Rules,
  type StoredDecay,
} from "../models/settings.js";
import { weakAt } from "../models/strength.js";
import { NEVER } from "../models/time.js";
import { SUMMARY_FORMAT } from "../models/tree.js";
import type { Store } from "../storage/store.js";
import type { Draft } from "../workspace/draft.js";
import type { Schedule } from "../workspace/workspace.js";
import { dueAt, indexedTime } from "./due.js";

/** The schedule of a process that lacks the store's curve. It matches no real one, so a cycle will redo its work. */
const GUESSED = "guessed";

/** Stores when each memory and conversation falls due, so that a cycle costs what is due and not what is stored. */
export class Scheduler implements Schedule {
  #latest?: { key: string; rules: Rules };

  constructor(
    private readonly curves: Record<string, Curve>,
    private readonly topTokens: number = DEFAULT_TOP_TOKENS,
  ) {}

  rulesFor(decay: StoredDecay): Rules {
    const key = Object.entries(decay)
      .sort()
      .map(([, value]) => value)
      .join(" ");
    if (this.#latest?.key === key) return this.#latest.rules;
    const named = findCurve(decay.curve, this.curves);
    const curve = clamped(named ?? ((halfLives) => 2 ** -halfLives));
    const weakAfter = halfLivesUntil(curve, decay.compressBelow);
    const rules = { decay, curve, weakAfter, schedule: named ? key : GUESSED, topTokens: this.topTokens };
    this.#latest = { key, rules };
    return rules;
  }

  async update(draft: Draft): Promise<void> {
    const { conversation, rules } = draft;
    for (const node of draft.changedNodes) node.weakAt = indexedTime(draft, weakAt(node, rules));
    if (draft.isNew || rules.schedule === GUESSED) conversation.schedule = rules.schedule;
    const top = await draft.top();
    const refreshAt = top.reduce((soonest, node) => Math.min(soonest, node.refreshAt ?? NEVER), NEVER);
    const mergeAt = nextMergeAt(top, (node) => weakAt(node, rules));
    const outdated = conversation.schedule !== rules.schedule || rules.schedule === GUESSED;
    conversation.dueAt =
      outdated || conversation.summaryFormat < SUMMARY_FORMAT ? 0 : await dueAt(draft, Math.min(refreshAt, mergeAt));
    conversation.rootId = top.length === 1 ? (top[0]?.id ?? null) : null;
  }
}

/** Works out all of a conversation's due times again, if the settings have changed since they were. */
export async function reschedule(draft: Draft): Promise<void> {
  if (draft.conversation.schedule === draft.rules.schedule) return;
  for (const node of await draft.find({ live: true })) draft.update(node, {});
  draft.conversation.schedule = draft.rules.schedule;
}

export function requireCurve({ schedule, decay }: Rules): void {
  if (schedule === GUESSED) throw unknownCurve(decay.curve);
}

/** Stores the settings that were given, for every process. The others keep their stored values. */
export async function applyDecaySettings(
  store: Store,
  given: Partial<DecaySettings>,
  curves: Record<string, Curve>,
  now: number,
): Promise<void> {
  if (given.curve !== undefined && !findCurve(given.curve, curves)) throw unknownCurve(given.curve);
  const stored = (await store.decaySettings()) ?? DEFAULT_DECAY;
  const changed = Object.entries(given).filter(
    ([key, value]) => value !== undefined && value !== Reflect.get(stored, key),
  );
  if (changed.length > 0)
    await store.saveDecaySettings(withDaysSet({ ...stored, ...Object.fromEntries(changed) }, now));
}

function findCurve(name: string, own: Record<string, Curve>): Curve | undefined {
  return [own, CURVES].find((curves) => Object.hasOwn(curves, name))?.[name];
}

function clamped(curve: Curve): Curve {
  return (halfLives) => Math.min(1, Math.max(0, curve(halfLives) || 0));
}

function unknownCurve(name: string): MemoryError {
  const known = Object.keys(CURVES).join(", ");
  return new MemoryError(
    "unknown_curve",
    `This process has no curve named "${name}". Pass its function in the curves option, or set decay.curve to one of ${known}.`,
  );
}
