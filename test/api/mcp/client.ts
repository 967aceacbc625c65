import { Client, type Transport } from "@modelcontextprotocol/client";
import { expect, onTestFinished } from "vitest";

/** With `legacy` a client opens with `initialize`; with `auto` it takes the revision that has no handshake. */
export const MODES = ["legacy", "auto"] as const;

export interface Agent {
  client: Client;
  /** The text of a call that has to succeed. */
  call(name: string, input?: object): Promise<string>;
  /** The text of a call that has to fail. */
  fail(name: string, input?: object): Promise<string>;
}

export async function connect(transport: Transport, mode: (typeof MODES)[number] = "legacy"): Promise<Agent> {
  const client = new Client({ name: "test", version: "1.0.0" }, { versionNegotiation: { mode } });
  await client.connect(transport);
  onTestFinished(() => client.close());
  const calling =
    (shouldFail: boolean) =>
    async (name: string, input = {}): Promise<string> => {
      const { content, isError = false } = await client.callTool({ name, arguments: { ...input } });
      const text = content.map((part) => (part.type === "text" ? part.text : "")).join("");
      expect(isError, text).toBe(shouldFail);
      return text;
    };
  return { client, call: calling(false), fail: calling(true) };
}

export function memoryIdsIn(text: string): string[] {
  return [...text.matchAll(/^## memory (\w+)/gm)].map(([, id]) => id ?? "");
}
