// The rules on who may name an agent, and give it a conversation.
import { MemoryError } from "../../models/errors.js";
import type { ConversationRecord } from "../../models/records.js";
import type { Store } from "../../storage/store.js";
import { aliasOf, isAlias, withoutAlias } from "./alias.js";

/** The agent that a call is for. The error is the same whether or not the other agent exists. */
export function agentWithin<Scope extends string | undefined>(scope: Scope, named?: string | null): Scope | string {
  if (scope === undefined) return named ?? scope;
  if ((named ?? scope) === scope) return scope;
  throw new MemoryError("invalid_input", `agent: this is confined to "${scope}", so it cannot act for "${named}"`);
}

/** From outside any scope a conversation can be given to an agent, as long as that agent's ids stay unique. */
export async function checkHandover(store: Store, { id, agent }: ConversationRecord): Promise<void> {
  if (agent === null) return;
  const known = withoutAlias(id);
  const twin = await store.conversation(isAlias(id) ? known : aliasOf(agent, id));
  if (twin?.agent !== agent && (!isAlias(id) || id === aliasOf(agent, known))) return;
  throw new MemoryError(
    "conflict",
    `The agent "${agent}" cannot have a conversation under the id "${id}". Export it, and add it under another id.`,
  );
}
