// An idempotency key is filed among the message keys, so it is committed with its messages, and every replica sees it.
import { createHash } from "node:crypto";
import { MemoryError } from "../models/errors.js";
import type { Message } from "../models/message.js";
import type { Draft } from "../workspace/draft.js";
import { keyOf } from "./fingerprints.js";

/** Runs `add` unless it has run under this key before. Either way, returns how many messages it added. */
export async function onceFor(
  draft: Draft,
  key: string,
  messages: readonly Message[],
  add: () => Promise<number>,
): Promise<number> {
  const { id, salt } = draft.conversation;
  const content = createHash("sha256");
  for (const message of messages) content.update(JSON.stringify(message));
  // No other message key starts with either sign.
  const used = `?${keyOf(salt, key)}`;
  const usedForThese = `=${keyOf(salt, key + content.digest("hex"))}`;
  const known = await draft.store.messageKeys(id, [used, usedForThese]);
  const earlier = known.find(({ hash }) => hash === usedForThese);
  if (earlier) return -1 - earlier.position;
  if (known.length > 0) {
    throw new MemoryError("conflict", "This idempotency key was used for other messages. Give each append its own.");
  }
  const added = await add();
  // Below 0, a key outlasts any edit of the history. Its position is free to hold the count.
  for (const hash of [used, usedForThese]) draft.messageKeys.push({ hash, position: -1 - added });
  return added;
}
