import type { TokenRecord } from "../../models/access.js";
import { MemoryError } from "../../models/errors.js";
import { isNotebookId, notebookId } from "../../models/note.js";
import type { Body, ConversationRecord, Link, MessageKey, Node, ReplacedTurns } from "../../models/records.js";
import type { DecaySettings } from "../../models/settings.js";
import type { Vector, VectorModel } from "../../models/vectors.js";
import type {
  Change,
  ConversationQuery,
  Embedded,
  Near,
  NodeQuery,
  Posting,
  Scope,
  Store,
  Totals,
} from "../../storage/store.js";
import { aliasOf, isAlias, withoutAlias } from "./alias.js";
import { listUnaliased } from "./listing.js";
import { agentWithin } from "./scope.js";

/** A store as it would be if only one agent had ever used it. Code that works through it needs no checks of its own. */
export class ScopedStore implements Store {
  readonly #store: Store;
  readonly #agent: string;

  constructor(store: Store, agent: string) {
    this.#store = store;
    this.#agent = agent;
  }

  /** The id that one of the agent's conversations has in the whole store. */
  async storedId(id: string): Promise<string | undefined> {
    return (await this.#stored(id))?.id;
  }

  async conversation(id: string): Promise<ConversationRecord | undefined> {
    const stored = await this.#stored(id);
    return stored && { ...stored, id };
  }

  async conversations(query: ConversationQuery): Promise<ConversationRecord[]> {
    return listUnaliased(this.#store, { ...query, agent: agentWithin(this.#agent, query.agent) });
  }

  async nodes(query: NodeQuery): Promise<Node[]> {
    return unaliased(await this.#narrowed(query, (own) => this.#store.nodes(own), []));
  }

  async chunksAt(conversationId: string, passages: number[]): Promise<Node[]> {
    return unaliased(await this.#within(conversationId, (id) => this.#store.chunksAt(id, passages)));
  }

  async bodies(ids: string[]): Promise<Map<string, Body>> {
    return this.#store.bodies([...(await this.#ownAmong(ids))]);
  }

  async links(conversationId: string, fromIds?: string[]): Promise<Link[]> {
    return this.#ownLinks(await this.#within(conversationId, (id) => this.#store.links(id, fromIds)));
  }

  async linksTo(toIds: string[], limit?: number): Promise<Link[]> {
    return this.#ownLinks(await this.#store.linksTo(toIds, limit));
  }

  messageKeys(conversationId: string, hashes?: string[]): Promise<MessageKey[]> {
    return this.#within(conversationId, (id) => this.#store.messageKeys(id, hashes));
  }

  replaced(conversationId: string): Promise<ReplacedTurns[]> {
    return this.#within(conversationId, (id) => this.#store.replaced(id));
  }

  async postings(scope: Scope, terms: string[], limit: number): Promise<Posting[][]> {
    const none = terms.map((): Posting[] => []);
    return (await this.#narrowed(scope, (own) => this.#store.postings(own, terms, limit), none)).map(unaliased);
  }

  async commit(change: Change): Promise<boolean> {
    const { conversation, created } = change;
    const agent = agentWithin(this.#agent, conversation.agent);
    const stored = await this.storedId(conversation.id);
    if (stored === undefined && conversation.version > 0) return false;
    const id = stored ?? (await this.#freeId(conversation.id));
    const links = await this.#ownLinks(change.links, created);
    return this.#store.commit({ ...change, conversation: { ...conversation, id, agent }, links });
  }

  async remove(conversationId: string): Promise<void> {
    const id = await this.storedId(conversationId);
    if (id !== undefined) await this.#store.remove(id);
  }

  purgeArchive(query: Parameters<Store["purgeArchive"]>[0]): Promise<number> {
    return this.#narrowed(query, (own) => this.#store.purgeArchive(own), 0);
  }

  vectorModel(): Promise<VectorModel | undefined> {
    return this.#store.vectorModel();
  }

  countUnembedded(): Promise<number> {
    return this.#store.countUnembedded(this.#agent);
  }

  async unembedded(limit: number): Promise<Posting[]> {
    return unaliased(await this.#store.unembedded(limit, this.#agent));
  }

  async saveVectors(model: string, embedded: Embedded[]): Promise<number> {
    const own: Embedded[] = [];
    for (const one of embedded) {
      const conversationId = await this.storedId(one.conversationId);
      if (conversationId !== undefined) own.push({ ...one, conversationId });
    }
    return this.#store.saveVectors(model, own);
  }

  async resetVectors(): Promise<void> {
    throw storeWide("Rebuilding the vectors");
  }

  async nearest(scope: Scope, model: string, vector: Vector, limit: number): Promise<Near[]> {
    return unaliased(await this.#narrowed(scope, (own) => this.#store.nearest(own, model, vector, limit), []));
  }

  decaySettings(): Promise<DecaySettings | undefined> {
    return this.#store.decaySettings();
  }

  async saveDecaySettings(): Promise<void> {
    throw storeWide("Changing the decay settings");
  }

  spend(tokens: number, limit?: number): Promise<boolean> {
    return this.#store.spend(tokens, limit);
  }

  async tokens(): Promise<TokenRecord[]> {
    return (await this.#store.tokens()).filter(({ agent }) => agent === this.#agent);
  }

  async saveToken(token: TokenRecord): Promise<void> {
    return this.#store.saveToken({ ...token, agent: agentWithin(this.#agent, token.agent) });
  }

  async removeToken(id: string): Promise<boolean> {
    return (await this.tokens()).some((token) => token.id === id) && this.#store.removeToken(id);
  }

  totals(): Promise<Totals> {
    return this.#store.totals(this.#agent);
  }

  liveTokens(): Promise<number> {
    return this.#store.liveTokens(this.#agent);
  }

  shrink(freedTokens: number): Promise<void> {
    return this.#store.shrink(freedTokens);
  }

  scrub(): Promise<void> {
    return this.#store.scrub();
  }

  async close(): Promise<void> {
    throw storeWide("Closing the store");
  }

  async #stored(id: string): Promise<ConversationRecord | undefined> {
    if (isAlias(id)) return undefined;
    const plain = await this.#store.conversation(id);
    const stored = plain?.agent === this.#agent ? plain : await this.#store.conversation(aliasOf(this.#agent, id));
    return stored?.agent === this.#agent ? stored : undefined;
  }

  async #freeId(id: string): Promise<string> {
    if (isAlias(id))
      throw new MemoryError("invalid_input", `id: ids that start like "${id}" are reserved. Choose another.`);
    // Another's notebook counts as taken before it is made, or their notes would be written into this conversation.
    const isOthersNotebook = isNotebookId(id) && id !== notebookId(this.#agent);
    const holder = await this.#store.conversation(id);
    return isOthersNotebook || (holder && holder.agent !== this.#agent) ? aliasOf(this.#agent, id) : id;
  }

  async #within<Item>(conversationId: string, read: (storedId: string) => Promise<Item[]>): Promise<Item[]> {
    const id = await this.storedId(conversationId);
    return id === undefined ? [] : read(id);
  }

  /** Runs a query on the agent's conversations only. If it names one that is not the agent's, the result is `none`. */
  async #narrowed<Query extends Pick<Scope, "conversationId" | "agent">, Result>(
    query: Query,
    run: (own: Query) => Promise<Result>,
    none: Result,
  ): Promise<Result> {
    const agent = agentWithin(this.#agent, query.agent);
    if (query.conversationId === undefined) return run({ ...query, agent });
    const conversationId = await this.storedId(query.conversationId);
    return conversationId === undefined ? none : run({ ...query, agent, conversationId });
  }

  async #ownAmong(ids: string[]): Promise<Set<string>> {
    const own = ids.length > 0 ? await this.#store.nodes({ ids, agent: this.#agent }) : [];
    return new Set(own.map(({ id }) => id));
  }

  async #ownLinks<Kind extends Link>(links: Kind[], created: Node[] = []): Promise<Kind[]> {
    const own = await this.#ownAmong(links.flatMap(({ fromId, toId }) => [fromId, toId]));
    for (const { id } of created) own.add(id);
    return links.filter(({ fromId, toId }) => own.has(fromId) && own.has(toId));
  }
}

function unaliased<Item extends { conversationId: string }>(items: Item[]): Item[] {
  return items.map((item) => ({ ...item, conversationId: withoutAlias(item.conversationId) }));
}

function storeWide(action: string): MemoryError {
  return new MemoryError("invalid_input", `${action} affects every agent. Do it without an agent.`);
}
