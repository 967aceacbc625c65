// Conversation ids are unique in a store, yet to an agent another's id has to be as good as a free one. So a
// conversation that an agent starts under such an id is stored under an alias, which the agent never sees.
import { createHash } from "node:crypto";

const HASH_DIGITS = 16;
const PREFIX = new RegExp(`^@[0-9a-f]{${HASH_DIGITS}}:`);

export function aliasOf(agent: string, id: string): string {
  return `@${createHash("sha256").update(agent).digest("hex").slice(0, HASH_DIGITS)}:${id}`;
}

export function isAlias(storedId: string): boolean {
  return PREFIX.test(storedId);
}

/** The id by which a conversation's agent knows it. */
export function withoutAlias(storedId: string): string {
  return storedId.replace(PREFIX, "");
}
