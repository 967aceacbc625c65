import { compressToRoot, compressToWidth, shrinkPages } from "../compression/compress.js";
import type { Body, Node } from "../models/records.js";
import { DEFAULT_IMPORTANCE, type Rules } from "../models/settings.js";
import { accessFactor, importanceFactor, strengthOf, takenOver } from "../models/strength.js";
import { NEVER } from "../models/time.js";
import { isLive } from "../models/tree.js";
import type { Draft } from "../workspace/draft.js";
import { indexedTime } from "./due.js";
import { type Allowance, allowanceUnder, rescue, shedRescued, shedSpare } from "./rescue.js";

/** The share of a stretch's worth that a summary keeps of the level below. */
const WORTH_KEPT_PER_LEVEL = 0.4;
/** Strength counts for this much less than it might, so that age alone doesn't outweigh what a memory says. */
const STRENGTH_OFFSET = 1;

/** The share of a tight cap that a summary may take while all that it says is still held below it. */
const PAGE_SHARE = 0.03;

/** A memory may go once a summary stands in for it and nothing below it is left. */
function canPrune(node: Node, parents: readonly Node[]): boolean {
  return isLive(node) && node.childId !== null && !node.pinned && !parents.some(isLive);
}

function isUnmarked({ level, importance }: Node): boolean {
  return level === 0 && importance <= DEFAULT_IMPORTANCE;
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
  #allowance: Allowance = { leastUse: 0, spare: 0 };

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
    if (isOver() && cap < draft.conversation.tokens / 2) await shrinkPages(draft, cap * PAGE_SHARE);
    if (isOver()) this.#allowance = await allowanceUnder(draft, cap);
    // Spare lines outlast ordinary chunks, but no summary and nothing that was marked or accessed.
    if (isOver() && this.#allowance.spare > 0)
      await this.#pruneWhile(isOver, (node) => isUnmarked(node) && node.accessCount === 0);
    this.#allowance.spare = 0;
    if (isOver()) await this.#shed(cap, shedSpare);
    if (isOver() && this.#allowance.keepsSummaries) {
      await this.#pruneWhile(isOver, isUnmarked);
      await this.#shed(cap, shedRescued);
    }
    if (isOver()) await this.#pruneWhile(isOver);
    if (isOver()) this.compressed += await compressToRoot(draft);
    if (isOver()) await this.#pruneWhile(isOver);
    if (isOver()) await this.#shed(cap, shedRescued);
    await this.#topUp(cap);
  }

  /** Memories go whole, so the last one may have freed more than it had to. The rest goes to the best of it. */
  async #topUp(cap: number): Promise<void> {
    const { draft } = this;
    const last = this.pruned.at(-1);
    const before = draft.conversation.liveTokens;
    if (last?.node.level !== 0 || before >= cap) return;
    const child = await draft.node(last.node.childId ?? "");
    // Under a model's prose, lines take other room than they are counted with.
    if (child.summarizer !== "extractive") return;
    await rescue(draft, last.node, last.body, child, { leastUse: 0, spare: 1, tokens: cap - before });
    this.freedTokens -= draft.conversation.liveTokens - before;
  }

  async #pruneWhile(isOver: () => boolean, mayGo: (node: Node) => boolean = () => true): Promise<void> {
    const { draft } = this;
    const live = await draft.find({ live: true }, (node) => isLive(node) && mayGo(node));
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
    const body = await draft.body(node);
    await rescue(draft, node, body, child, this.#allowance);
    draft.update(child, takenOver(child, [node]));
    draft.update(node, { state: this.archive ? "archived" : "dropped", refreshAt: null }, {});
    draft.events.push({ type: "pruned", memoryIds: [node.id] });
    this.pruned.push({ node, body });
    this.freedTokens += before - draft.conversation.liveTokens;
    return true;
  }

  /** Has summaries give up lines that were moved into them, each in proportion to how many it has. */
  async #shed(cap: number, shed: typeof shedSpare): Promise<void> {
    const { draft } = this;
    const { conversation } = draft;
    const before = conversation.liveTokens;
    const summaries = await draft.find({ live: true }, (node) => isLive(node) && node.level > 0 && !node.pinned);
    await draft.load(summaries);
    const counts: number[] = [];
    for (const summary of summaries)
      counts.push((await draft.body(summary)).lines?.filter(({ rescued }) => rescued).length ?? 0);
    // Under a model's prose a line takes a little more or less room than among the others, so once may not do.
    for (let last = Infinity; cap < conversation.liveTokens && conversation.liveTokens < last; ) {
      last = conversation.liveTokens;
      let left = counts.reduce((sum, count) => sum + count, 0);
      for (const [i, summary] of summaries.entries()) {
        const [count = 0, over] = [counts[i], conversation.liveTokens - cap];
        if (count > 0 && over > 0) await shed(draft, summary, Math.ceil((over * count) / left));
        left -= count;
      }
    }
    this.freedTokens += before - conversation.liveTokens;
  }
}
