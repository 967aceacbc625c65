import type { SummarizeRequest, SummarizeResult } from "../../src/compression/model/summaries.js";
import type { CommandSpec, Invocation } from "../command.js";
import { EXIT, messageOf, UsageError } from "../failure.js";
import { flag } from "../flags.js";
import { untilStopped } from "../signals.js";
import { count, number } from "../terminal/describe.js";

export const summarize: CommandSpec = {
  usage: "summarize [ids...]",
  summary: "Have a model write the summaries that are still extractive",
  details: "Without ids, it takes every conversation. It can be stopped at any time, and goes on from there.",
  examples: [
    "summarize --summarizer claude",
    "summarize trip --summarizer openai --summarizer-url http://localhost:11434/v1 --summarizer-model llama3.2",
  ],
  options: () => [flag("--retry", "also try those that failed, or were given up on, again now")],
  async run(invocation, names: string[], { retry }: SummarizeRequest) {
    requireModel(invocation);
    const ids: string[] = [];
    for (const name of names) ids.push(await invocation.idOf(name));
    const result = await run(invocation, { conversationIds: ids.length > 0 ? ids : undefined, retry });
    if (result.summarized === 0 && result.failures.length > 0) process.exitCode = EXIT.failed;
    await invocation.out.confirm(result, () => [describe(result)]);
  },
};

export function requireModel({ summarizes }: Invocation): void {
  if (!summarizes()) throw new UsageError("Name a model: --summarizer claude, or --summarizer openai.");
}

/** For a command that has stored its own work by now, so a model that fails does not fail it. */
export async function summarizeAfter(invocation: Invocation, conversationIds: string[]): Promise<void> {
  const { summarizes, out } = invocation;
  if (!summarizes()) return;
  try {
    const result = await run(invocation, { conversationIds });
    if (result.summarized > 0) out.note(describe(result));
  } catch (error) {
    out.warn(`Some summaries stay extractive until \`summarize\` has run. ${messageOf(error)}`);
  }
}

async function run({ open, out }: Invocation, request: SummarizeRequest): Promise<SummarizeResult> {
  const memory = await open();
  const result = await untilStopped((signal) =>
    memory.summarize(request, { signal, onProgress: out.progress("Summarizing") }),
  );
  const { failures } = result;
  if (failures.length > 0)
    out.warn(`${count(failures.length, "request")} failed. ${failures[0]} Try again with \`summarize --retry\`.`);
  return result;
}

function describe({ model, summarized, pending }: SummarizeResult): string {
  const done = `${model} wrote ${count(summarized, "summary", "summaries")}`;
  return pending > 0 ? `${done}; ${number(pending)} still to come.` : `${done}.`;
}
