import type { Option } from "commander";
import type { FadingMemory } from "../src/library.js";
import { loadConfig } from "./config.js";
import type { GlobalFlags } from "./flags.js";
import { Output } from "./terminal/output.js";
import { webhookFor } from "./webhook.js";

export interface CommandSpec {
  /** The name and arguments, as commander writes them: `view <id>`. */
  usage: string;
  summary: string;
  details?: string;
  /** Command lines without the program's name. */
  examples: string[];
  options?(): Option[];
  /** Gets each argument named in `usage`, then the flags. */
  run(invocation: Invocation, ...input: unknown[]): Promise<void>;
}

/** What a running command works with. */
export interface Invocation {
  out: Output;
  /** Opens the store. A command checks its usage first, so that a mistake creates no database. */
  open(options?: { modelsInBackground?: boolean; postsEvents?: boolean }): Promise<FadingMemory>;
  /** The id of the conversation that an id, a unique start of one or a title names. Any other name stays as it is. */
  idOf<Name extends string | undefined>(name: Name): Promise<Name | string>;
  /** Whether embeddings are on. */
  embeds(): boolean;
  /** Whether a model writes the summaries. */
  summarizes(): boolean;
  /** Where that store is. */
  database(): Promise<string>;
}

/** Does the work, and closes the store if the work opened it. */
export async function withInvocation(
  flags: GlobalFlags,
  work: (invocation: Invocation) => Promise<void>,
): Promise<void> {
  // Loaded late: help and usage errors need no database driver.
  const library = () => import("../src/open.js");
  const out = new Output(flags);
  let memory: FadingMemory | undefined;
  let webhook: ReturnType<typeof webhookFor>;
  try {
    const invocation: Invocation = {
      out,
      async open({ modelsInBackground = false, postsEvents = false } = {}) {
        if (memory) return memory;
        const onWarning = (message: string): void => out.warn(message);
        const { webhookUrl, webhookSecret, ...config } = loadConfig(flags);
        if (postsEvents) webhook = webhookFor({ webhookUrl, webhookSecret }, onWarning);
        memory = await (await library()).openMemory({ ...config, modelsInBackground, onWarning });
        webhook?.follow(memory);
        return memory;
      },
      async idOf(name) {
        const id = name === undefined ? undefined : await (await invocation.open()).idNamed(name);
        if (id !== undefined && id !== name) out.note(`Taking "${name}" for the conversation ${id}.`);
        return id ?? name;
      },
      embeds: () => (loadConfig(flags).embeddings ?? "off") !== "off",
      summarizes: () => (loadConfig(flags).summarizer ?? "extractive") !== "extractive",
      database: async () => loadConfig(flags).db ?? (await library()).defaultDatabase(),
    };
    await work(invocation);
  } finally {
    out.endProgress();
    await memory?.close();
    await webhook?.close();
  }
}
