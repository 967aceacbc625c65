import type { Grant } from "../models/access.js";
import { placeOf } from "../models/dates.js";
import { MemoryError, unlessGone } from "../models/errors.js";
import type { EventDetails } from "../models/events.js";
import type { ConversationRecord, Node } from "../models/records.js";
import type { MemoryRef } from "../models/requests.js";
import { type Config, DEFAULT_DECAY, type DecaySettings, type Rules } from "../models/settings.js";
import type { Change, ConversationQuery, Store } from "../storage/store.js";
import { checkAgent, checkChange, FULL_ACCESS } from "./access/grants.js";
import { agentWithin, checkHandover } from "./agents/scope.js";
import { ScopedStore } from "./agents/scoped-store.js";
import { Draft } from "./draft.js";
import { indexChanges } from "./indexing.js";
import { recount } from "./links.js";
import { attempt, CONFLICT, untilNoConflict } from "./retry.js";
import type { Turns } from "./turns.js";

export type Plan<Result> = (draft: Draft) => Promise<Result>;

/** Makes a conversation that is missing. */
export type Creator = (now: number) => ConversationRecord;

/** Runs a plan on a conversation. */
export type Editor = <Result>(id: string, plan: Plan<Result>, options?: EditOptions<Result>) => Promise<Result>;

/** The part of decay that every write needs. */
export interface Schedule {
  rulesFor(settings: DecaySettings): Rules;
  /** Works out when the draft's memories fall due, just before it is committed. */
  update(draft: Draft): Promise<void>;
}

/** What was stored for one conversation. */
export interface Commit {
  /** The workspace that it was made in, and so the one that knows the conversation by this id. */
  workspace: Workspace;
  conversation: Pick<ConversationRecord, "id" | "agent">;
  events: EventDetails[];
  /** Missing if the whole conversation was removed. */
  change?: Change;
}

export interface CommitObserver {
  /** Runs before the next writer to that conversation starts, so it must not wait for a write. Nor may it throw. */
  onCommit(commit: Commit): void | Promise<void>;
}

/** What the workspaces of all agents in one open store have in common. */
export interface Shared {
  store: Store;
  schedule: Schedule;
  /** Brings what a conversation's record says of its text up to date, just before a commit. */
  describe: Plan<void>;
  config: Config;
  now: () => number;
  /** The model that vectors which come with messages are taken to be from. */
  vectorModel: string;
  turns: Turns;
  observers: CommitObserver[];
}

export interface EditOptions<Result> {
  /** Makes the conversation if it is missing. */
  create?: Creator;
  /** For an effect that has to be in place before a commit, and be undone if `commit` returns false. */
  around?: (result: Result, commit: () => Promise<boolean>) => Promise<boolean>;
}

/** A reader that has lost to writers this often takes its turn among them. */
const TRIES_OUT_OF_TURN = 3;
const PAGE_SIZE = 500;

/** Where all work on conversations happens: read, plan on a draft, commit, and plan again if another writer came first. */
export class Workspace {
  /** With an agent, only its part. */
  readonly store: Store;
  readonly config: Config;
  readonly now: () => number;

  constructor(
    readonly shared: Shared,
    /** The agent that this workspace is confined to. */
    readonly agent?: string,
    private readonly grant: Grant = FULL_ACCESS,
  ) {
    this.store = agent === undefined ? shared.store : new ScopedStore(shared.store, agent);
    this.config = shared.config;
    this.now = shared.now;
  }

  /** The same workspace, confined to one agent. */
  forAgent(name: string): Workspace {
    return new Workspace(this.shared, agentWithin(this.agent, name), this.grant);
  }

  /** The same workspace, confined to what a token allows. */
  forGrant(grant: Grant): Workspace {
    checkAgent(grant, this.agent);
    return new Workspace(this.shared, grant.agent ?? this.agent, grant);
  }

  async rules(): Promise<Rules> {
    return this.shared.schedule.rulesFor((await this.store.decaySettings()) ?? DEFAULT_DECAY);
  }

  /** Reads one consistent version of a conversation, without waiting for its writers. */
  read<Result>(id: string, reader: Plan<Result>): Promise<Result> {
    const { turns } = this.shared;
    const once = async (): Promise<Result | typeof CONFLICT> =>
      attempt(await this.#open(id, this.now()), async (draft) => {
        const result = await reader(draft);
        return (await draft.isCurrent()) ? result : CONFLICT;
      });
    return turns.beside(async () => {
      for (let tries = 0; tries < TRIES_OUT_OF_TURN; tries++) {
        const result = await once();
        if (result !== CONFLICT) return result;
      }
      return turns.take(id, () => untilNoConflict(id, once));
    });
  }

  /** Runs a plan on one consistent version of a conversation, and commits what it changed. The plan may run again. */
  async edit<Result>(id: string, plan: Plan<Result>, options: EditOptions<Result> = {}): Promise<Result> {
    const { create, around = (_, commit) => commit() } = options;
    const once = async (): Promise<{ result: Result; draft: Draft } | typeof CONFLICT> =>
      attempt(await this.#open(id, this.now(), create), async (draft) => {
        const owner = draft.isNew ? null : draft.conversation.agent;
        const result = await plan(draft);
        await this.#checkOwner(draft.conversation, owner);
        const isDone = draft.isEdited ? await around(result, () => this.#commit(draft)) : await draft.isCurrent();
        return isDone ? { result, draft } : CONFLICT;
      });
    const { result, draft } = await this.shared.turns.take(id, () => untilNoConflict(id, once));
    await this.#recount(draft.referredElsewhere);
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
      const last = page.at(-1);
      const after = last ? placeOf(last, query) : query.after;
      page = await this.store.conversations({ ...query, after, limit: PAGE_SIZE });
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
    const storedId = await this.storedId(id);
    const links = await this.store.links(id);
    await this.store.remove(id);
    await this.#recount(new Set(links.map(({ toId }) => toId)));
    const events: EventDetails[] = [{ type: "forgotten", messages: messageCount }];
    await this.#announce({ workspace: new Workspace(this.shared), conversation: { id: storedId, agent }, events });
  }

  /** The id that a conversation has in the whole store: see agents/alias.ts. */
  async storedId(id: string): Promise<string> {
    return (this.store instanceof ScopedStore && (await this.store.storedId(id))) || id;
  }

  async close(): Promise<void> {
    await this.shared.turns.idle();
    await this.shared.store.close();
  }

  async #open(id: string, now: number, create?: Creator): Promise<Draft> {
    const conversation = (await this.store.conversation(id)) ?? create?.(now) ?? noSuchConversation(id);
    conversation.agent = this.agent ?? conversation.agent;
    return new Draft(this.store, conversation, await this.rules(), now);
  }

  async #checkOwner(conversation: ConversationRecord, before: string | null): Promise<void> {
    conversation.agent = agentWithin(this.agent, conversation.agent) ?? null;
    if (this.agent === undefined && conversation.agent !== before) await checkHandover(this.store, conversation);
  }

  async #commit(draft: Draft): Promise<boolean> {
    await this.shared.describe(draft);
    await this.shared.schedule.update(draft);
    const change = draft.toChange(await indexChanges(draft));
    if (draft.vectors.size > 0) change.vectorModel = this.shared.vectorModel;
    await checkChange(this.grant, change, this.store);
    const isStored = await this.store.commit(change);
    if (isStored)
      await this.#announce({ workspace: this, conversation: draft.conversation, events: draft.events, change });
    return isStored;
  }

  async #announce(commit: Commit): Promise<void> {
    for (const observer of this.shared.observers) await observer.onCommit(commit);
  }

  /** A commit covers one conversation, so the memories that it links to in others are brought up to date after it. */
  async #recount(ids: ReadonlySet<string>): Promise<void> {
    const stale = ids.size > 0 ? await this.store.nodes({ ids: [...ids] }) : [];
    for (const id of new Set(stale.map((node) => node.conversationId))) {
      const own = stale.filter((node) => node.conversationId === id).map((node) => node.id);
      await unlessGone(this.edit(id, (draft) => recount(draft, own)));
    }
  }
}

function noSuchConversation(id: string): never {
  throw new MemoryError("not_found", `There is no conversation "${id}". List the conversations to see their ids.`);
}
