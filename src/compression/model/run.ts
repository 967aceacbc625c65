// Works through the summaries that are due, from the bottom up and several at a time.
import { setImmediate as yieldToOthers } from "node:timers/promises";
import { ProviderError } from "../../models/errors.js";
import type { Node } from "../../models/records.js";
import { Unavailable } from "../../providers/failures.js";
import { BadReply, type LanguageModel } from "../../providers/language-model.js";
import type { Workspace } from "../../workspace/workspace.js";
import { writeProse } from "./write.js";

/** Within the lowest rate limits of hosted models, and no strain on a local one. */
const DEFAULT_CONCURRENCY = 4;
const BATCH_SUMMARIES = 256;
/** After this many requests in a row have failed, the fault is taken to be the provider's. */
const MOST_ERRORS = 3;

export interface Run {
  /** By default, all. */
  conversationIds?: string[];
  signal: AbortSignal;
  onWritten(): void;
  onFailure(error: ProviderError): void;
}

/** Throws when there is no use in going on, once the requests under way have ended. */
export async function writeDue(workspace: Workspace, model: LanguageModel, run: Run): Promise<void> {
  const { summarizerConcurrency: length = DEFAULT_CONCURRENCY } = workspace.config;
  const stops: unknown[] = [];
  let errors = 0;
  const work = async (queue: Node[]): Promise<void> => {
    for (let node = queue.shift(); node && stops.length === 0 && !run.signal.aborted; node = queue.shift()) {
      try {
        if (await writeProse(workspace, model, node, run.signal)) run.onWritten();
        errors = 0;
      } catch (error) {
        const mayPass = error instanceof ProviderError && !(error instanceof Unavailable);
        if (error instanceof BadReply || (mayPass && ++errors < MOST_ERRORS)) run.onFailure(error);
        else stops.push(error);
      }
      await yieldToOthers();
    }
  };
  for (;;) {
    run.signal.throwIfAborted();
    if (stops.length > 0) throw stops[0];
    const due = await awaitingProse(workspace, run.conversationIds, workspace.now(), BATCH_SUMMARIES);
    if (due.length === 0) return;
    const lowest = Math.min(...due.map(({ level }) => level));
    const queue = due.filter(({ level }) => level === lowest);
    await Promise.all(Array.from({ length }, () => work(queue)));
  }
}

/** With a limit, it stops at the conversation that reaches it. */
export async function awaitingProse(
  { store }: Workspace,
  conversationIds: string[] | undefined,
  proseBy: number,
  limit?: number,
): Promise<Node[]> {
  const found: Node[] = [];
  for (const conversationId of conversationIds ?? [undefined]) {
    for (const node of await store.nodes({ conversationId, proseBy, limit })) found.push(node);
    if (limit !== undefined && found.length >= limit) break;
  }
  return found;
}
