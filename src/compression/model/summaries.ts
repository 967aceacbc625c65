import { z } from "zod";
import { MemoryError } from "../../models/errors.js";
import type { Node } from "../../models/records.js";
import { conversationIdSchema, type Progress } from "../../models/requests.js";
import { NEVER } from "../../models/time.js";
import { Background } from "../../providers/background.js";
import type { LanguageModel } from "../../providers/language-model.js";
import type { Commit, Workspace } from "../../workspace/workspace.js";
import { forgive } from "./claims.js";
import { awaitingProse, writeDue } from "./run.js";

export const summarizeRequestSchema = z.strictObject({
  conversationIds: z.array(conversationIdSchema).optional().describe("By default, all."),
  retry: z.boolean().default(false).describe("Also try those that failed, or were given up on, again now."),
});
export type SummarizeRequest = z.input<typeof summarizeRequestSchema>;

export interface SummarizeResult {
  model: string;
  /** The summaries that this call stored. */
  summarized: number;
  /** Why each request that failed did so. */
  failures: string[];
  /** The summaries that wait for another try, or that another process is writing. */
  pending: number;
}

export interface SummarizeHooks extends Progress {
  /** Stops the work. The summaries written so far stay. */
  signal?: AbortSignal;
}

interface Options {
  model?: LanguageModel;
  inBackground: boolean;
  onWarning(message: string): void;
}

const FALLBACK = "Summaries stay extractive for now.";

/** Has a model rewrite the summaries. Its failure is a warning, except to a caller of `summarize`. */
export class Summaries {
  readonly #background: Background;
  readonly model?: LanguageModel;

  constructor(
    private readonly workspace: Workspace,
    private readonly options: Options,
    sibling?: Summaries,
  ) {
    const { model, inBackground, onWarning } = options;
    this.model = model;
    const job = model && inBackground ? (signal: AbortSignal) => this.#catchUp(model, signal) : undefined;
    this.#background = sibling
      ? sibling.#background
      : new Background({ job, fallback: FALLBACK, now: workspace.now, onWarning });
  }

  /** For an agent's workspace. The model and the work in the background stay shared. */
  within(workspace: Workspace): Summaries {
    return new Summaries(workspace, this.options, this);
  }

  /** A summary with new lines is due for the model at once. */
  onCommit({ change }: Commit): void {
    const isDue = (nodes: Node[] = []): boolean => nodes.some(({ proseAt }) => proseAt === 0);
    if (isDue(change?.created) || isDue(change?.updated)) this.#background.wake();
  }

  /** There is a model, and it has not been given up on. */
  get isReady(): boolean {
    return this.model !== undefined && this.#background.isReady;
  }

  async summarize(request: z.output<typeof summarizeRequestSchema>, hooks: SummarizeHooks): Promise<SummarizeResult> {
    const { workspace, model } = this;
    if (!model) throw new MemoryError("invalid_input", 'There is no model. Set summarizer to "claude" or "openai".');
    const conversationIds = request.conversationIds && [...new Set(request.conversationIds)];
    const countPending = async (): Promise<number> => (await awaitingProse(workspace, conversationIds, NEVER)).length;
    return this.#background.inTurn(hooks.signal, async (signal) => {
      const named = await Promise.all(conversationIds?.map((id) => workspace.conversation(id)) ?? []);
      if (request.retry)
        for await (const { id } of conversationIds ? named : workspace.conversations())
          await workspace.edit(id, forgive);
      const [total, failures] = [await countPending(), [] as string[]];
      let summarized = 0;
      const report = (): void => hooks.onProgress?.(Math.min(total, summarized + failures.length), total);
      await writeDue(workspace, model, {
        conversationIds,
        signal,
        onWritten: () => {
          summarized++;
          this.#background.recover();
          report();
        },
        onFailure: ({ message }) => {
          failures.push(message);
          report();
        },
      });
      return { model: model.name, summarized, failures, pending: await countPending() };
    });
  }

  close(): Promise<void> {
    return this.#background.close();
  }

  #catchUp(model: LanguageModel, signal: AbortSignal): Promise<void> {
    return writeDue(this.workspace, model, {
      signal,
      onWritten: () => this.#background.recover(),
      onFailure: ({ message }) => this.#background.warn(`A summary stays extractive for now. ${message}`, "reply"),
    });
  }
}
