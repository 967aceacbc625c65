import type { FadingMemory } from "../src/library.js";
import { EVENT_TYPES } from "../src/models/events.js";
import { Webhook } from "../src/workspace/events/webhook.js";
import type { CliConfig } from "./config.js";

/** Checks the settings at once, and gives what starts posting a store's events. */
export function webhookFor(
  { webhookUrl: url, webhookSecret: secret }: CliConfig,
  onWarning: (message: string) => void,
): { follow(memory: FadingMemory): void; close(): Promise<void> } | undefined {
  if (url === undefined) return undefined;
  if (secret === undefined) throw new Error("webhookUrl is set, but webhookSecret is not. Set it, to sign the events.");
  const webhook = new Webhook({ url, secret, onWarning });
  return {
    follow(memory) {
      for (const type of EVENT_TYPES) memory.on(type, (event) => webhook.send(event));
    },
    close: () => webhook.close(),
  };
}
