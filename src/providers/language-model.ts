import { z } from "zod";
import { ProviderError } from "../models/errors.js";
import { abridge } from "../models/message.js";
import type { Store } from "../storage/store.js";
import { countTokens } from "../text/tokens.js";
import { unlessAborted } from "./abort.js";
import { Unavailable } from "./failures.js";
import { whyNoSummary } from "./summary-check.js";

export interface CompletionRequest {
  system: string;
  prompt: string;
  /** For the reply and any reasoning before it. */
  maxTokens: number;
  /** Aborts when the reply is no longer wanted. */
  signal: AbortSignal;
}

export interface Completion {
  text: string;
  /** What it cost, in and out. Without this, the texts are counted. */
  tokens?: number;
  /** What ended the reply, if the model did not finish it: "max_tokens", say. */
  stoppedBy?: string;
}

/** Asks a language model. */
export type Complete = (request: CompletionRequest) => Promise<string | Completion>;

export interface Provider {
  model: string;
  complete: Complete;
}

/** The model answered, but with nothing that can be used. Another request may go better. */
export class BadReply extends ProviderError {}

/** Other tokenizers make up to this many tokens of one of ours. */
const TOKENIZER_MARGIN = 1.5;
const SHOWN_CHARACTERS = 80;
/** Open models put their reasoning in the text. Some leave out its first tag, and one that is cut off its last. */
const REASONING = /^[\s\S]*<\/(think|thinking|reasoning)>|^\s*<(think|thinking|reasoning)>[\s\S]*/i;
/** Proxies pass failures on as replies, and not every refusal is flagged as one. */
const ERROR_TEXT =
  /^(\[?(\w*error|api error)\b\s*[:\]\d]|error (\w+ing|in|from|while)\b[^.:\n]{0,40}:|an? (\w+ )?error (has )?occurred\b|\{\s*"(error|type"\s*:\s*"error)|<!doctype|<html|(\d{3} )?(internal server error|bad gateway|service unavailable|rate limit exceeded)\W*$)/i;
const REFUSAL =
  /^((I['’]m|I am) (sorry|unable|not able)|sorry,|I apologi[sz]e|I (can['’]?t|cannot|won['’]t) (help|assist|summari[sz]e|provide|comply|do that)|as an AI\b)/i;

const completionSchema = z.preprocess(
  (reply) => (typeof reply === "string" ? { text: reply } : reply),
  z.object({ text: z.string(), tokens: z.number().int().min(0).optional(), stoppedBy: z.string().optional() }),
);

/** A model with a spending limit, which all its users and all processes on the store share. */
export class LanguageModel {
  readonly name: string;
  readonly #underWay = new Set<Promise<unknown>>();

  constructor(
    private readonly provider: Provider,
    private readonly store: Store,
    private readonly tokenLimit?: number,
  ) {
    this.name = provider.model;
  }

  /**
   * A finished answer, without reasoning, which has to be a summary of `source` if that is given. Anything else is a
   * BadReply; with `Unavailable`, do not ask again soon.
   */
  async complete(request: CompletionRequest, source?: string): Promise<string> {
    // Servers refuse half of a surrogate pair.
    const asked = this.#ask({ ...request, prompt: wellFormed(request.prompt) }, await this.#reserve(request));
    this.#underWay.add(asked);
    const { text, stoppedBy } = await asked.finally(() => this.#underWay.delete(asked));
    const answer = wellFormed(text).replace(REASONING, "").trim();
    const fault = faultIn(answer, stoppedBy) ?? (source && faultInSummary(answer, source, request));
    if (fault) throw new BadReply(`The model "${this.name}" ${fault}.`);
    return answer;
  }

  /** The most that a request can cost is taken beforehand, so that many at once cannot pass the limit together. */
  async #reserve(request: CompletionRequest): Promise<number> {
    if (this.tokenLimit === undefined) return 0;
    const most = Math.ceil(tokensIn(request) * TOKENIZER_MARGIN) + request.maxTokens;
    while (!(await this.store.spend(most, this.tokenLimit))) {
      if (this.#underWay.size === 0) {
        const problem = `Another request could pass the limit of ${this.tokenLimit} tokens.`;
        throw new Unavailable(`${problem} Raise summarizerTokenLimit to go on.`, 0);
      }
      await Promise.allSettled(this.#underWay);
    }
    return most;
  }

  async #ask(request: CompletionRequest, reserved: number): Promise<Completion> {
    let spent = 0;
    try {
      const { data } = completionSchema.safeParse(
        await unlessAborted(request.signal, async () => this.provider.complete(request)),
      );
      if (!data) throw new BadReply(`The model "${this.name}" gave something other than text.`);
      spent = data.tokens ?? tokensIn(request) + countTokens(data.text);
      return data;
    } catch (cause) {
      if (cause instanceof ProviderError || request.signal.aborted) throw cause;
      const reason = cause instanceof Error ? cause.message : cause;
      throw new ProviderError(`The model "${this.name}" failed (${reason}).`, { cause });
    } finally {
      if (spent !== reserved) await this.store.spend(spent - reserved);
    }
  }
}

function faultIn(answer: string, stoppedBy?: string): string | undefined {
  const start = answer && `, which began "${abridge(answer, SHOWN_CHARACTERS)}"`;
  if (stoppedBy) return `did not finish its reply (${abridge(stoppedBy, SHOWN_CHARACTERS)})${start}`;
  if (!/[\p{L}\p{N}]/u.test(answer)) return "gave an empty reply, or only its reasoning";
  if (ERROR_TEXT.test(answer)) return `replied with an error (${abridge(answer, SHOWN_CHARACTERS)})`;
  return REFUSAL.test(answer) ? "refused" : undefined;
}

function faultInSummary(answer: string, source: string, { system, prompt }: CompletionRequest): string | undefined {
  const cause = whyNoSummary(answer, source, `${system}\n${prompt}`);
  return cause && `wrote no summary: ${cause} (${abridge(answer, SHOWN_CHARACTERS)})`;
}

function tokensIn({ system, prompt }: CompletionRequest): number {
  return countTokens(system) + countTokens(prompt);
}

function wellFormed(text: string): string {
  return text.replace(/\p{Cs}/gu, "\ufffd");
}
