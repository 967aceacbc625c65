import { setTimeout as sleep } from "node:timers/promises";
import type { Grant, TokenRecord } from "../models/access.js";
import { MemoryError } from "../models/errors.js";
import type { Happening } from "../models/events.js";
import type { ConversationRecord, Node } from "../models/records.js";
import type { MemoryRef } from "../models/requests.js";
import { type Config, DEFAULT_DECAY, type DecaySettings, type Rules } from "../models/settings.js";
import type { ConversationQuery, Store } from "../storage/store.js";
import { checkAgent, checkChange, FULL_ACCESS } from "./access/grants.js";
import { agentWithin, checkHandover } from "./agents/scope.js";
import { ScopedStore } from "./agents/scoped-store.js";
import { Draft } from "./draft.js";
import { combined, Listeners } from "./events/listeners.js";
import { recount } from "./links.js";

export type Plan<Result> = (draft: Draft) => Promise<Result>;

/** Makes a conversation that is missing. */
export type Creator = (now: number) => ConversationRecord;

/** Runs a plan on a conversation. */
export type Editor = <Result>(id: string, plan: Plan<Result>) => Promise<Result>;

/** The part of decay that every write needs. */
export interface Schedule {
  rulesFor(settings: DecaySettings): Rules;
  /** Works out when the draft's memories fall due, just before it is committed. */
  update(draft: Draft): Promise<void>;
}

/** The part of embedding that every write needs. */
export interface VectorKeeper {
  /** The model that vectors which come with messages are taken to be from. */
  readonly model: string;
  /** Some passages may need vectors now. */
  wake(): void;
}

/** Enough tries to outlast several other processes that write to the same conversation without a pause. */
const MOST_TRIES = 200;
const LONGEST_BACKOFF_MS = 50;
const PAGE_SIZE = 500;

/** What the workspaces of all agents in one open store have in common. */
interface Shared {
  /** The last operation in line for each conversation. Within a process they take turns, and so never conflict. */
  queues: Map<string, Promise<unknown>>;
  listeners: Listeners;
}

/** Where all work on conversations happens: read, plan on a draft, commit, and plan again if another writer came first. */
export class Workspace {
  /** With an agent, only its part. */
  readonly store: Store;
  readonly listeners: Listeners;
  readonly #wholeStore: Store;
  readonly #queues: Shared["queues"];
  #grant = FULL_ACCESS;
  /** The agent that this workspace is confined to. */
  readonly agent?: string;
  vectorKeeper?: VectorKeeper;
  /** Is told when a summary has new lines. */
  onSummary?: () => void;

  constructor(
    store: Store,
    readonly schedule: Schedule,
    readonly config: Config,
    readonly now: () => number,
    { agent, queues = new Map(), listeners = new Listeners() }: Partial<Shared> & { agent?: string } = {},
  ) {
    this.agent = agent;
    this.store = agent === undefined ? store : new ScopedStore(store, agent);
    this.listeners = listeners;
    this.#wholeStore = store;
    this.#queues = queues;
  }

  /** The same workspace, confined to one agent. */
  forAgent(name: string): Workspace {
    return this.#confined(agentWithin(this.agent, name), this.#grant);
  }

  /** The same workspace, confined to what a token allows. */
  forGrant(grant: Grant): Workspace {
    checkAgent(grant, this.agent);
    return this.#confined(grant.agent ?? this.agent, grant);
  }

  /** Those of every agent, since any of them closes a server. */
  tokenRecords(): Promise<TokenRecord[]> {
    return this.#wholeStore.tokens();
  }

  #confined(agent: string | undefined, grant: Grant): Workspace {
    const shared = { agent, queues: this.#queues, listeners: this.listeners };
    const scoped = new Workspace(this.#wholeStore, this.schedule, this.config, this.now, shared);
    scoped.#grant = grant;
    scoped.vectorKeeper = this.vectorKeeper;
    scoped.onSummary = this.onSummary;
    return scoped;
  }

  async rules(): Promise<Rules> {
    return this.schedule.rulesFor((await this.store.decaySettings()) ?? DEFAULT_DECAY);
  }

  /** Runs a plan on one consistent version of a conversation, and commits what it changed. `create` makes a missing one. */
  async edit<Result>(id: string, plan: Plan<Result>, create?: Creator): Promise<Result> {
    let referred = new Set<string>();
    const watched: Plan<Result> = (draft) => {
      referred = draft.referredElsewhere;
      return plan(draft);
    };
    const turn = (this.#queues.get(id) ?? Promise.resolve()).then(() => this.#run(id, watched, create));
    const settled = turn
      .catch(() => undefined)
      .then(() => {
        if (this.#queues.get(id) === settled) this.#queues.delete(id);
      });
    this.#queues.set(id, settled);
    const result = await turn;
    if (referred.size > 0) await recount(this, referred);
    return result;
  }

  /** The same, for the conversation that a memory is in. */
  async editMemory<Result>(ref: MemoryRef, plan: (draft: Draft, node: Node) => Promise<Result>): Promise<Result> {
    const { id, conversationId } = await this.locate(ref);
    return this.edit(conversationId, async (draft) => plan(draft, await draft.node(id)));
  }

  /** An editor that commits nothing. Each plan sees what the earlier ones did, as if at the time `now` and `turns` later. */
  rehearsal(now: number, turns = 0): Editor {
    const drafts = new Map<string, Draft>();
    return async (id, plan) => {
      const draft = drafts.get(id) ?? (await this.#open(id, now));
      if (!drafts.has(id)) draft.passTurns(turns);
      const result = await plan(draft);
      if (draft.isEdited) drafts.set(id, draft);
      return result;
    };
  }

  async conversation(id: string): Promise<ConversationRecord> {
    return (await this.store.conversation(id)) ?? noSuchConversation(id);
  }

  /** For work on the whole store, which stays in use: a conversation may be forgotten before its turn comes. */
  async unlessForgotten<Result>(id: string, work: Promise<Result>): Promise<Result | undefined> {
    try {
      return await work;
    } catch (error) {
      if (error instanceof MemoryError && !(await this.store.conversation(id))) return undefined;
      throw error;
    }
  }

  /** Every conversation that a query finds, a page at a time. */
  async *conversations(query: ConversationQuery = {}): AsyncGenerator<ConversationRecord> {
    let page: ConversationRecord[] = [];
    do {
      page = await this.store.conversations({ ...query, after: page.at(-1), limit: PAGE_SIZE });
      yield* page;
    } while (page.length === PAGE_SIZE);
  }

  async locate(ref: MemoryRef): Promise<Node> {
    const { conversationId, memoryId } = typeof ref === "string" ? { conversationId: undefined, memoryId: ref } : ref;
    if (conversationId !== undefined) await this.conversation(conversationId);
    const idPrefix = String(memoryId).toLowerCase();
    const [node, other] = /^[a-z0-9]+$/.test(idPrefix)
      ? await this.store.nodes({ conversationId, idPrefix, limit: 2 })
      : [];
    if (node && other) {
      throw new MemoryError(
        "ambiguous_id",
        `"${memoryId}" starts both ${node.id} and ${other.id}. Type more of the id.`,
      );
    }
    if (node) return node;
    const where = conversationId === undefined ? "" : ` in the conversation "${conversationId}"`;
    throw new MemoryError(
      "not_found",
      `There is no memory "${memoryId}"${where}. A conversation's tree shows its ids.`,
    );
  }

  /** Deletes a conversation with all that belongs to it. */
  async remove({ id, agent, messageCount }: ConversationRecord): Promise<void> {
    const storedId = await this.#storedId(id);
    const links = await this.store.links(id);
    await this.store.remove(id);
    await recount(this, new Set(links.map(({ toId }) => toId)));
    this.#tell(storedId, agent, [{ type: "forgotten", messages: messageCount }]);
  }

  async close(): Promise<void> {
    while (this.#queues.size > 0) await Promise.all(this.#queues.values());
    await this.#wholeStore.close();
  }

  async #run<Result>(id: string, plan: Plan<Result>, create?: Creator): Promise<Result> {
    for (let tries = 1; tries <= MOST_TRIES; tries++) {
      const draft = await this.#open(id, this.now(), create);
      const { conversation } = draft;
      const owner = draft.isNew ? null : conversation.agent;
      try {
        const result = await plan(draft);
        conversation.agent = agentWithin(this.agent, conversation.agent) ?? null;
        if (this.agent === undefined && conversation.agent !== owner) await checkHandover(this.store, conversation);
        if (draft.isEdited ? await this.#commit(draft) : await this.#isCurrent(draft)) return result;
      } catch (error) {
        // A plan that read across another writer's commit can fail in any way. That is a conflict, not a fault.
        if (await this.#isCurrent(draft)) throw error;
      }
      await sleep(Math.random() * Math.min(tries * 2, LONGEST_BACKOFF_MS));
    }
    throw new MemoryError(
      "conflict",
      `Other writers kept changing the conversation "${id}". Nothing was stored; try again.`,
    );
  }

  async #open(id: string, now: number, create?: Creator): Promise<Draft> {
    const conversation = (await this.store.conversation(id)) ?? create?.(now) ?? noSuchConversation(id);
    conversation.agent = this.agent ?? conversation.agent;
    return new Draft(this.store, conversation, await this.rules(), now);
  }

  async #commit(draft: Draft): Promise<boolean> {
    await this.schedule.update(draft);
    const change = await draft.toChange();
    if (draft.vectors.size > 0) change.vectorModel = this.vectorKeeper?.model;
    await checkChange(this.#grant, change, this.store);
    const isStored = await this.store.commit(change);
    if (isStored && change.index.length > 0) this.vectorKeeper?.wake();
    if (isStored && [...draft.changedNodes].some((node) => node.proseAt === 0)) this.onSummary?.();
    if (isStored && draft.events.length > 0 && !this.listeners.isEmpty) {
      const { id, agent } = draft.conversation;
      // The write has succeeded, whatever becomes of this look-up.
      this.#tell(await this.#storedId(id).catch(() => id), agent, combined(draft.events));
    }
    return isStored;
  }

  #tell(conversationId: string, agent: string | null, happenings: Happening[]): void {
    const time = new Date(this.now()).toISOString();
    for (const happening of happenings) this.listeners.tell({ ...happening, conversationId, agent, time });
  }

  async #storedId(id: string): Promise<string> {
    return (this.store instanceof ScopedStore && (await this.store.storedId(id))) || id;
  }

  async #isCurrent({ conversation }: Draft): Promise<boolean> {
    return ((await this.store.conversation(conversation.id))?.version ?? 0) === conversation.version;
  }
}

function noSuchConversation(id: string): never {
  throw new MemoryError("not_found", `There is no conversation "${id}". List the conversations to see their ids.`);
}
