import type { ConversationRecord } from "../../models/records.js";
import type { Scope } from "../../storage/store.js";
import { agentWithin } from "../../workspace/agents/scope.js";
import type { Workspace } from "../../workspace/workspace.js";
import { type Standing, standingIn } from "../standing.js";

/** A prompt takes instructions from the newest so many conversations that have any. A query still finds older ones. */
const MOST_INSTRUCTED = 200;

/** The conversations that one memory spans: an agent's or, without one, those that belong to none. */
export class Reach {
  readonly scope: Omit<Scope, "conversationId">;
  readonly #records = new Map<string, ConversationRecord>();

  constructor(
    readonly workspace: Workspace,
    { agent, tag }: { agent?: string | null; tag?: string },
  ) {
    const owner = agentWithin(workspace.agent, agent);
    this.scope = owner === undefined ? { tag, unowned: true } : { tag, agent: owner };
  }

  /** Those of some conversations that are within reach. Each is read once. */
  async records(ids: Iterable<string>): Promise<Map<string, ConversationRecord>> {
    const { agent = null, tag } = this.scope;
    const missing = [...new Set(ids)].filter((id) => !this.#records.has(id));
    for (const record of await Promise.all(missing.map((id) => this.workspace.store.conversation(id)))) {
      if (record?.agent === agent && (tag === undefined || record.tags.includes(tag)))
        this.#records.set(record.id, record);
    }
    return this.#records;
  }

  /** The instructions that hold. `current` is the conversation under way, which has the last word in a tie. */
  async standing(current?: ConversationRecord): Promise<Standing[]> {
    const found = await this.workspace.store.conversations({ ...this.scope, instructed: true, limit: MOST_INSTRUCTED });
    return standingIn([...found.filter(({ id }) => id !== current?.id).reverse(), ...(current ? [current] : [])]);
  }
}
