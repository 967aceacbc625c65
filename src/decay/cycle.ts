import { randomInt } from "node:crypto";
import { setImmediate as yieldToOthers } from "node:timers/promises";
import type { z } from "zod";
import { compressToWidth, compressWeak, refreshDue } from "../compression/compress.js";
import type { ConversationRecord } from "../models/records.js";
import type { decayRequestSchema, Progress } from "../models/requests.js";
import type { DecayResult } from "../models/results.js";
import { strengthOf } from "../models/strength.js";
import { NEVER, parseMoment } from "../models/time.js";
import { isLive } from "../models/tree.js";
import type { Draft } from "../workspace/draft.js";
import type { EditOptions, Editor, Plan, Workspace } from "../workspace/workspace.js";
import { clocksOf } from "./clocks.js";
import { DUE_FOR_THRESHOLD } from "./due.js";
import { parsePreview } from "./preview.js";
import { keepingValue, Pruner, weakBy } from "./pruner.js";
import { requireCurve, reschedule } from "./scheduler.js";

export interface DecayHooks extends Progress {
  /** A folder that pruned text is written to, as Markdown, before it goes. */
  exportTo?: string;
  /** Stops the cycle after the conversation that it is working on. */
  signal?: AbortSignal;
  /** @internal Takes the due conversations in a random order, so that daemons on one store work on different ones. */
  shuffle?: boolean;
}

/** Saves what is about to be pruned, runs the commit, and takes back what it saved if that returns false. */
export type Exporter = (
  conversation: ConversationRecord,
  pruned: Pruner["pruned"],
  commit: () => Promise<boolean>,
) => Promise<boolean>;

type Request = z.output<typeof decayRequestSchema>;

/** One cycle. Each conversation is its own transaction; a dry run does the very same work, and commits none of it. */
export async function runCycle(
  workspace: Workspace,
  request: Request,
  hooks: DecayHooks,
  exporter?: Exporter,
): Promise<DecayResult> {
  const rules = await workspace.rules();
  requireCurve(rules);
  const { store } = workspace;
  const { conversationId, dryRun } = request;
  if (conversationId !== undefined) await workspace.conversation(conversationId);
  const { now, turns } = parsePreview(request.at, rules.decay, workspace.now());
  const cycle = new Cycle(workspace, request, hooks, now, turns, exporter);
  if (request.purgeArchive) {
    const archivedBy = request.olderThan === undefined ? NEVER : parseMoment(request.olderThan, now, -1);
    cycle.result.purged = await store.purgeArchive({ conversationId, archivedBy, dryRun });
  }
  await cycle.run();
  const { pruned, freedTokens, purged } = cycle.result;
  if (!dryRun && pruned + purged > 0) await store.shrink(freedTokens);
  return cycle.result;
}

class Cycle {
  readonly result: DecayResult = { compressed: 0, refreshed: 0, pruned: 0, freedTokens: 0, purged: 0, capMet: true };
  readonly #edit: Editor;
  /** What a dry run would have added to the store's live tokens so far. */
  #uncommittedTokens = 0;

  constructor(
    private readonly workspace: Workspace,
    private readonly request: Request,
    private readonly hooks: DecayHooks,
    private readonly now: number,
    /** How many more turns a dry run supposes in each conversation. */
    private readonly turns: number,
    private readonly exporter?: Exporter,
  ) {
    this.#edit = request.dryRun ? workspace.rehearsal(now, turns) : workspace.edit.bind(workspace);
    if (request.listIds) Object.assign(this.result, { compressedIds: [], prunedIds: [] });
  }

  async run(): Promise<void> {
    const { conversationId, maxTokens } = this.request;
    const storeCap = this.workspace.config.maxTokens;
    if (conversationId !== undefined) {
      const left = await this.#visit(conversationId, maxTokens);
      this.result.capMet = left <= (maxTokens ?? left);
      return;
    }
    const due = await this.#dueConversations();
    if (this.hooks.shuffle) shuffle(due);
    for (const [i, id] of due.entries()) {
      await this.#visit(id);
      this.hooks.onProgress?.(i + 1, due.length);
    }
    const cap = maxTokens ?? storeCap;
    if (cap !== undefined) this.result.capMet = await this.#capStore(cap);
  }

  async #dueConversations(): Promise<string[]> {
    const { store } = this.workspace;
    const { threshold } = this.request;
    const rules = await this.workspace.rules();
    const dueBy = async (time: number): Promise<string[]> =>
      (await store.conversations({ dueBy: time })).map(({ id }) => id);
    if (this.turns > 0) return dueBy(NEVER);
    if (threshold === undefined) return dueBy(this.now);
    if (rules.decay.clock === "turns") return dueBy(weakBy(threshold, rules, DUE_FOR_THRESHOLD));
    const ids = new Set(await dueBy(this.now));
    const weak = await store.nodes({ weakBy: weakBy(threshold, rules, this.now) });
    const clockAt = await clocksOf(store, weak, rules, this.now);
    for (const node of weak) if (strengthOf(node, rules, clockAt(node)) < threshold) ids.add(node.conversationId);
    return [...ids];
  }

  /** Each conversation gives up its share of the store's least valuable memories, and then whatever else it can. */
  async #capStore(cap: number): Promise<boolean> {
    const excess = async (): Promise<number> =>
      (await this.workspace.store.liveTokens()) + this.#uncommittedTokens - cap;
    if ((await excess()) <= 0) return true;
    const held = new Map<string, number>();
    const memories: { id: string; value: number; tokens: number }[] = [];
    for await (const { id } of this.workspace.conversations()) {
      const live = await this.#unlessGone(id, async (draft) => {
        held.set(id, draft.conversation.liveTokens);
        const nodes = await draft.find({ live: true }, (node) => isLive(node) && !node.pinned);
        return nodes.map((node) => ({ id, value: keepingValue(node, draft.rules, draft.clock), tokens: node.tokens }));
      });
      for (const memory of live ?? []) memories.push(memory);
    }
    const shares = new Map<string, number>();
    let left = await excess();
    for (const { id, tokens } of memories.sort((a, b) => a.value - b.value)) {
      if (left > 0) shares.set(id, (shares.get(id) ?? 0) + Math.min(left, tokens));
      left -= tokens;
    }
    for (const [id, share] of [...shares, ...[...held.keys()].reverse().map((id) => [id, Infinity] as const)]) {
      const wanted = Math.min(share, await excess());
      if (wanted <= 0) break;
      held.set(id, await this.#visit(id, Math.max(0, (held.get(id) ?? 0) - wanted)));
    }
    return (await excess()) <= 0;
  }

  /** Does all that is due in one conversation, and returns the tokens that it then holds. */
  async #visit(id: string, cap?: number): Promise<number> {
    if (this.hooks.signal?.aborted) return Infinity;
    const outcome = await this.#unlessGone(id, (draft) => this.#plan(draft, cap), {
      around: ({ conversation, entries }, commit) => this.exporter?.(conversation, entries, commit) ?? commit(),
    });
    await yieldToOthers();
    if (!outcome) return 0;
    for (const count of ["compressed", "refreshed", "pruned", "freedTokens"] as const)
      this.result[count] += outcome[count];
    for (const list of ["compressedIds", "prunedIds"] as const)
      for (const memoryId of outcome[list]) this.result[list]?.push(memoryId);
    if (this.request.dryRun) this.#uncommittedTokens += outcome.after - outcome.before;
    return outcome.after;
  }

  async #plan(draft: Draft, cap?: number): Promise<Outcome> {
    const { threshold, archive, listIds } = this.request;
    const top = listIds ? [...(await draft.top())] : [];
    const before = draft.conversation.liveTokens;
    await reschedule(draft);
    const refreshed = await refreshDue(draft);
    const compressed = (await compressWeak(draft)) + (await compressToWidth(draft)) + (await compressWeak(draft));
    const pruner = new Pruner(draft, archive);
    if (threshold !== undefined) await pruner.pruneBelow(threshold);
    if (cap !== undefined) await pruner.pruneTo(cap);
    // Even with nothing to do, a conversation that was due is committed, to set when it is due next.
    if (draft.conversation.dueAt <= draft.now) draft.conversation.dueAt = NEVER;
    const counts = { pruned: pruner.pruned.length, freedTokens: pruner.freedTokens };
    return {
      ...counts,
      conversation: draft.conversation,
      entries: pruner.pruned,
      compressed: compressed + pruner.compressed,
      refreshed,
      compressedIds: top.filter((node) => node.childId !== null).map(({ id }) => id),
      prunedIds: pruner.pruned.map(({ node }) => node.id),
      before,
      after: draft.conversation.liveTokens,
    };
  }

  #unlessGone<Result>(id: string, plan: Plan<Result>, options?: EditOptions<Result>): Promise<Result | undefined> {
    return this.workspace.unlessForgotten(id, this.#edit(id, plan, options));
  }
}

function shuffle(ids: string[]): void {
  for (let i = ids.length - 1; i > 0; i--) {
    const other = randomInt(i + 1);
    [ids[i], ids[other]] = [ids[other] as string, ids[i] as string];
  }
}

interface Outcome extends Pick<DecayResult, "compressed" | "refreshed" | "pruned" | "freedTokens"> {
  conversation: ConversationRecord;
  entries: Pruner["pruned"];
  compressedIds: string[];
  prunedIds: string[];
  /** The conversation's live tokens. */
  before: number;
  after: number;
}
