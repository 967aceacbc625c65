import type { Moment } from "./clock.js";
import type { Node } from "./records.js";
import type { Explanation } from "./results.js";
import { DEFAULT_IMPORTANCE, type Rules } from "./settings.js";
import { DAY, NEVER } from "./time.js";

/** The half-life at importance 1 is this many times the usual one, and at importance 0 this many times shorter. */
const IMPORTANCE_RANGE = 4;
/** The most that references and accesses can multiply the half-life by, and how many it takes to get half-way. */
const REFERENCES = { most: 3, halfWay: 2 };
const ACCESSES = { most: 12, halfWay: 4 };
/** An access right after another counts this much. After a day it counts half, and after a week in full. */
const LEAST_PRACTICE = 0.05;

/** strength = curve(elapsed / halfLife) */
export function strengthOf(node: Node, rules: Rules, clock: number): number {
  return node.pinned ? 1 : rules.curve(Math.max(0, clock - node.fadesFrom) / halfLifeOf(node, rules));
}

/** halfLife = base × kind × level × importance × references × accesses, in milliseconds */
export function halfLifeOf(node: Node, rules: Rules): number {
  const { kind, level, importance, references, accesses } = factorsOf(node, rules);
  return rules.decay.halfLifeDays * DAY * kind * level * importance * references * accesses;
}

export function factorsOf(node: Node, rules: Rules): Explanation["factors"] {
  return {
    kind: node.kind ? rules.decay[`${node.kind}Factor`] : 1,
    level: rules.decay.levelFactor ** node.level,
    importance: importanceFactor(node.importance),
    references: saturating(node.referenceCount, REFERENCES),
    accesses: accessFactor(node),
  };
}

export function importanceFactor(importance: number): number {
  return IMPORTANCE_RANGE ** (2 * (importance - DEFAULT_IMPORTANCE));
}

export function accessFactor(node: Node): number {
  return saturating(node.practice, ACCESSES);
}

/** When it is weak enough to compress. A pin doesn't count here: it keeps the memory, but lets a summary cover it. */
export function weakAt(node: Node, rules: Rules): number {
  return timeAfter(node, rules, rules.weakAfter);
}

export function timeAfter(node: Node, rules: Rules, halfLives: number): number {
  return Math.min(NEVER, Math.ceil(node.fadesFrom + halfLives * halfLifeOf(node, rules)));
}

/** What an access changes. It restarts the clock, and adds the more practice the longer ago the last one was. */
export function accessed(node: Node, { now, clock }: Moment, weight = 1): Partial<Node> {
  const spacing = node.accessCount === 0 ? 1 : 1 - 2 ** (-Math.max(0, clock - node.fadesFrom) / DAY);
  return {
    accessCount: node.accessCount + 1,
    practice: node.practice + weight * Math.max(LEAST_PRACTICE, spacing),
    ...restarted(node, { now, clock }),
  };
}

/** Has a memory fade from this moment on, unless it already does from a later one. */
export function restarted(node: Node, { now, clock }: Moment): Pick<Node, "lastAccessedAt" | "fadesFrom"> {
  return { lastAccessedAt: Math.max(node.lastAccessedAt, now), fadesFrom: Math.max(node.fadesFrom, clock) };
}

/** A summary takes over the newest of its parents' clocks. */
export function takenOver(summary: Node, parents: readonly Node[]): Pick<Node, "lastAccessedAt" | "fadesFrom"> {
  return restarted(summary, {
    now: Math.max(...parents.map((parent) => parent.lastAccessedAt)),
    clock: Math.max(...parents.map((parent) => parent.fadesFrom)),
  });
}

/** What being marked unhelpful changes: half the practice goes, and the memory is one half-life older. */
export function penalized(node: Node, rules: Rules, clock: number): Partial<Node> {
  const practice = node.practice / 2;
  const halfLives = Math.max(0, clock - node.fadesFrom) / halfLifeOf(node, rules) + 1;
  const elapsed = halfLives * halfLifeOf({ ...node, practice }, rules);
  return { practice, fadesFrom: Math.max(0, Math.round(clock - elapsed)) };
}

function saturating(count: number, { most, halfWay }: typeof ACCESSES): number {
  return 1 + (most - 1) * (1 - 2 ** (-count / halfWay));
}
