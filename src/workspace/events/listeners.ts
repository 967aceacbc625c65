import type { EventDetails, EventType, MemoryEvent } from "../../models/events.js";
import { iso } from "../../models/time.js";
import { withoutAlias } from "../agents/alias.js";
import type { Commit } from "../workspace.js";

/** What it returns is not waited for. */
export type Listener<Type extends EventType = EventType> = (event: MemoryEvent<Type>) => unknown;

interface Subscription {
  type: EventType;
  /** Only this agent's events, by the ids that it knows. */
  agent?: string;
  listener: Listener;
}

/** Who is told what happens in one open store. A listener's failure is a warning, and nothing more. */
export class Listeners {
  readonly #subscriptions = new Set<Subscription>();

  constructor(private readonly onWarning: (message: string) => void = () => {}) {}

  /** Returns the function that ends it. */
  add<Type extends EventType>(type: Type, listener: Listener<Type>, agent?: string): () => void {
    const subscription = { type, agent, listener: listener as Listener };
    this.#subscriptions.add(subscription);
    return () => void this.#subscriptions.delete(subscription);
  }

  async onCommit({ workspace, conversation: { id, agent }, events }: Commit): Promise<void> {
    if (this.#subscriptions.size === 0 || events.length === 0) return;
    // The write has succeeded, whatever becomes of this look-up.
    const conversationId = await workspace.storedId(id).catch(() => id);
    for (const event of combined(events)) this.#tell({ ...event, conversationId, agent, time: iso(workspace.now()) });
  }

  #tell(event: MemoryEvent): void {
    for (const { type, agent, listener } of [...this.#subscriptions]) {
      if (type !== event.type || (agent !== undefined && agent !== event.agent)) continue;
      const conversationId = agent === undefined ? event.conversationId : withoutAlias(event.conversationId);
      new Promise((resolve) => resolve(listener(structuredClone({ ...event, conversationId })))).catch((error) =>
        this.onWarning(`A listener for "${type}" failed: ${error instanceof Error ? error.message : "it threw"}`),
      );
    }
  }
}

/** A commit is told as one event of each type, however many steps it took. Only conflicts stay apart. */
function combined(events: readonly EventDetails[]): EventDetails[] {
  const all = new Map<unknown, EventDetails>();
  for (const next of events) {
    const key = next.type === "conflict" ? next : next.type;
    const first = all.get(key);
    if (!first) all.set(key, structuredClone(next));
    else if ("messages" in first && "messages" in next) first.messages += next.messages;
    else if ("memoryIds" in first && "memoryIds" in next) first.memoryIds.push(...next.memoryIds);
  }
  return [...all.values()]
    .filter((one) => !("messages" in one) || one.messages > 0)
    .map((one) => ("memoryIds" in one ? { ...one, memoryIds: [...new Set(one.memoryIds)] } : one));
}
