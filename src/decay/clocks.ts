import { clockOf } from "../models/clock.js";
import type { Node } from "../models/records.js";
import type { Rules } from "../models/settings.js";
import type { StoreReader } from "../storage/store.js";

/** Reads the clocks of memories from many conversations, each conversation once. */
export async function clocksOf(
  store: StoreReader,
  nodes: readonly Node[],
  { decay }: Rules,
  now: number,
): Promise<(node: Node) => number> {
  const clocks = new Map<string, number>();
  for (const id of new Set(nodes.map((node) => node.conversationId))) {
    const conversation = await store.conversation(id);
    if (conversation) clocks.set(id, clockOf(conversation, decay, now));
  }
  return (node) => clocks.get(node.conversationId) ?? node.fadesFrom;
}
