import { compressToRoot, compressToWidth } from "../compression/compress.js";
import type { Body, Node } from "../models/records.js";
import type { Rules } from "../models/settings.js";
import { accessFactor, importanceFactor, strengthOf, takenOver } from "../models/strength.js";
import { NEVER } from "../models/time.js";
import { isLive } from "../models/tree.js";
import type { Draft } from "../workspace/draft.js";
import { indexedTime } from "./due.js";
import { leastUseUnder, rescue, shedRescued } from "./rescue.js";

/** The share of a stretch's worth that a summary keeps of the level below. */
const WORTH_KEPT_PER_LEVEL = 0.4;
/** Strength counts for this much less than it might, so that age alone doesn't outweigh what a memory says. */
const STRENGTH_OFFSET = 1;

/** A memory may go once a summary stands in for it and nothing below it is left. */
function canPrune(node: Node, parents: readonly Node[]): boolean {
  return isLive(node) && node.childId !== null && !node.pinned && !parents.some(isLive);
}

/** What would be lost for each token that pruning a memory frees. */
export function keepingValue(node: Node, rules: Rules, clock: number): number {
  const density = ((node.worth + 1) * WORTH_KEPT_PER_LEVEL ** node.level) / (node.tokens + 1);
  const standing = importanceFactor(node.importance) * accessFactor(node);
  return density * standing * (STRENGTH_OFFSET + strengthOf(node, rules, clock));
}

/** The latest `weakAt` that a memory weaker than a threshold can have. */
export function weakBy(threshold: number, rules: Rules, now: number): number {
  return threshold <= rules.decay.compressBelow ? now : NEVER;
}

/** Prunes the leaves of one conversation, and keeps count. */
export class Pruner {
  readonly pruned: { node: Node; body: Body }[] = [];
  compressed = 0;
  freedTokens = 0;
  #leastUse = 0;

  constructor(
    private readonly draft: Draft,
    private readonly archive: boolean,
  ) {}

  async pruneBelow(threshold: number): Promise<void> {
    const { rules, clock } = this.draft;
    const isWeak = (node: Node): boolean => isLive(node) && strengthOf(node, rules, clock) < threshold;
    const weak = await this.draft.find({ weakBy: weakBy(threshold, rules, indexedTime(this.draft, clock)) }, isWeak);
    await this.draft.load(weak);
    for (const node of weak.sort((a, b) => a.level - b.level)) if (isWeak(node)) await this.#tryToPrune(node);
  }

  /** Prunes the least valuable first, and compresses the top further only if that is not enough. */
  async pruneTo(cap: number): Promise<void> {
    const { draft } = this;
    const isOver = (): boolean => draft.conversation.liveTokens > cap;
    if (isOver()) this.compressed += await compressToWidth(draft, Math.min(cap, draft.rules.topTokens));
    if (isOver()) this.#leastUse = await leastUseUnder(draft, cap);
    if (isOver()) await this.#pruneWhile(isOver);
    if (isOver()) this.compressed += await compressToRoot(draft);
    if (isOver()) await this.#pruneWhile(isOver);
    if (isOver()) await this.#shedRescued(cap);
  }

  async #pruneWhile(isOver: () => boolean): Promise<void> {
    const { draft } = this;
    const live = await draft.find({ live: true }, isLive);
    const values = new Map(live.map((node) => [node, keepingValue(node, draft.rules, draft.clock)]));
    const passedOver = new Set<Node>();
    for (const node of live.sort((a, b) => (values.get(a) ?? 0) - (values.get(b) ?? 0))) {
      // A summary whose turn came while it still had a live parent goes as soon as it is a leaf.
      passedOver.add(node);
      for (const next of [node, ...(await draft.pathAbove(node))]) {
        if (!isOver()) return;
        if (!passedOver.has(next) || !(await this.#tryToPrune(next))) break;
      }
    }
  }

  async #tryToPrune(node: Node): Promise<boolean> {
    const { draft } = this;
    if (!canPrune(node, await draft.parentsOf(node))) return false;
    const child = await draft.node(node.childId ?? "");
    const before = draft.conversation.liveTokens;
    await rescue(draft, node, child, this.#leastUse);
    draft.update(child, takenOver(child, [node]));
    const body = await draft.body(node);
    draft.update(node, { state: this.archive ? "archived" : "dropped", refreshAt: null }, {});
    draft.events.push({ type: "pruned", memoryIds: [node.id] });
    this.pruned.push({ node, body });
    this.freedTokens += before - draft.conversation.liveTokens;
    return true;
  }

  /** When there is nothing else to free, rescued passages go too, the least used first. */
  async #shedRescued(cap: number): Promise<void> {
    const { draft } = this;
    for (const summary of await draft.find({ live: true }, (node) => isLive(node) && node.level > 0 && !node.pinned)) {
      const before = draft.conversation.liveTokens;
      // Under a model's prose a line takes a little more or less room than among the others, so once may not do.
      for (let last = Infinity; cap < draft.conversation.liveTokens && draft.conversation.liveTokens < last; ) {
        last = draft.conversation.liveTokens;
        await shedRescued(draft, summary, last - cap);
      }
      this.freedTokens += before - draft.conversation.liveTokens;
    }
  }
}
