import type { TokenRecord } from "../models/access.js";
import type { Place } from "../models/dates.js";
import type { Body, ConversationRecord, Link, MessageKey, Node, ReplacedTurns } from "../models/records.js";
import type { StoredDecay } from "../models/settings.js";
import type { Vector, VectorModel } from "../models/vectors.js";

/** Every condition that is given has to hold. */
export interface NodeQuery {
  conversationId?: string;
  /** Only those in this agent's conversations. */
  agent?: string;
  ids?: string[];
  idPrefix?: string;
  /** Only those whose `noteKey` starts with this, case and all. */
  notePrefix?: string;
  level?: number;
  /** Only those without a child. */
  top?: true;
  live?: true;
  pinned?: true;
  /** Only live, unpinned nodes whose importance is above 0.5. With a limit, those with the lowest `weakAt`. */
  important?: true;
  /** Only live, unpinned nodes with a child, whose `weakAt` is not after this time. */
  weakBy?: number;
  /** Only live nodes whose `proseAt` is not after this time. With a limit, those of the lowest levels. */
  proseBy?: number;
  limit?: number;
}

export interface ConversationQuery {
  tag?: string;
  agent?: string;
  /** Only those of no agent. */
  unowned?: true;
  /** Only those that have standing instructions. */
  instructed?: true;
  /** Only those whose `dueAt` is not after this time. */
  dueBy?: number;
  /** Orders them by their own last dates: see `placeOf`. */
  byDate?: true;
  /** Only those that come after this place in the order of the results. */
  after?: Place;
  limit?: number;
}

/** A run of passage numbers. All that the keyword index and the vectors hold for it is replaced. */
interface PassageRange {
  firstPassage: number;
  lastPassage: number;
}

export interface IndexEntries extends PassageRange {
  /** At most one for each passage. */
  entries: IndexEntry[];
}

/**
 * The entries of a long history take more memory than its text. So a change mostly brings the body that holds the
 * passages, and the store makes the entries with `withEntries` as it gets to them.
 */
export type IndexChange = IndexEntries | (PassageRange & { body: Body });

export interface IndexEntry {
  /** Or one of the numbers in chunk-rows.ts. */
  passage: number;
  /** Lower-case letters, marks and digits of any script, and signs outside ASCII. */
  terms: string[];
  /** An assistant or a tool wrote it. Ranking needs to know that before it reads any text. */
  byMachine?: boolean;
  /** What its vector is made from. A vector stays for as long as this does; the text itself is not stored. */
  text: string;
  /** One that the caller brought. */
  vector?: Vector;
}

/** Where to search. Every condition that is given has to hold. */
export interface Scope {
  conversationId?: string;
  tag?: string;
  agent?: string;
  /** Only conversations of no agent. */
  unowned?: true;
}

/** A passage that the index has found. */
export interface Posting {
  conversationId: string;
  passage: number;
  byMachine: boolean;
}

export interface Near extends Posting {
  /** The cosine, to within 0.01. */
  similarity: number;
}

/** A passage's vector, and the text that it was made from. */
export interface Embedded extends Posting {
  text: string;
  vector: Vector;
}

/** All that one operation does to one conversation. It is stored whole or not at all, and is plain data. */
export interface Change {
  /** Its `version` is the one that the change was planned against: 0 for a new conversation. */
  conversation: ConversationRecord;
  /** New nodes. An id that is taken is a conflict. */
  created: Node[];
  updated: Node[];
  /** Ids of nodes that go, with their bodies and their links in both directions. */
  removed: string[];
  /**
   * By node id, each of a created or updated node. A body goes where its node's `state` says, and leaves the other
   * place; that of a dropped node is deleted. A node's state never changes without its body being here.
   */
  bodies: Map<string, Body>;
  /** Applied in order. */
  index: IndexChange[];
  /** The vectors that came with new messages, by position. */
  vectors?: Map<number, Vector>;
  /** The model of those, and of the entries' vectors. */
  vectorModel?: string;
  /** These go before `links` are added. Either end of a link may be in another conversation. */
  unlinked: Link[];
  /** One that is there already, or has an end that is not, is left out. */
  links: Link[];
  /** Message keys from this position on go, before `messageKeys` are added. A known hash takes its new position. */
  messageKeysFrom?: number;
  messageKeys: MessageKey[];
  /** Added or overwritten by id; an entry without messages is deleted. */
  replaced: ReplacedTurns[];
  /** The time that newly archived bodies are filed under. One that is written again keeps its time. */
  now: number;
}

export interface Totals {
  conversations: number;
  messages: number;
  memories: number;
  prunedMemories: number;
  tokens: number;
  liveTokens: number;
  databaseBytes: number;
  archiveBytes: number;
  /** The live nodes that have a `proseAt`. */
  pendingSummaries: number;
  /** The sum of all that `spend` took. */
  modelTokens: number;
}

/**
 * A database. It holds no policy: callers read, plan, and commit one change against the version that they read.
 * Failures of the database itself are thrown as a MemoryError with the code "storage".
 */
export interface Store {
  conversation(id: string): Promise<ConversationRecord | undefined>;
  /** Newest first: by the time of `placeOf`, then by id, both falling. With `dueBy`, in any order. */
  conversations(query: ConversationQuery): Promise<ConversationRecord[]>;
  /** In any order. Each kind of query is served by an index: its cost follows what it returns. */
  nodes(query: NodeQuery): Promise<Node[]>;
  /** The level-0 nodes that hold these passages, each once. */
  chunksAt(conversationId: string, passages: number[]): Promise<Node[]>;
  /** The bodies of live and archived nodes, by id. */
  bodies(ids: string[]): Promise<Map<string, Body>>;
  /** The links that start in a conversation; with `fromIds`, only at those nodes. */
  links(conversationId: string, fromIds?: string[]): Promise<Link[]>;
  /** The links that end at these nodes, from any conversation. With a limit, its cost follows that. */
  linksTo(toIds: string[], limit?: number): Promise<Link[]>;
  /** With `hashes`, only those. */
  messageKeys(conversationId: string, hashes?: string[]): Promise<MessageKey[]>;
  /** Oldest first. */
  replaced(conversationId: string): Promise<ReplacedTurns[]>;
  /** For each term, the `limit` passages that hold it: newest conversation first, and newest passage first. */
  postings(scope: Scope, terms: string[], limit: number): Promise<Posting[][]>;

  /** Stores the change and raises the version by one. On a conflict it stores nothing and returns false. */
  commit(change: Change): Promise<boolean>;
  /** Deletes a conversation with all that belongs to it. */
  remove(conversationId: string): Promise<void>;
  /**
   * Deletes what was archived up to a time, replaced turns too, and counts it. Its nodes become `dropped`, and
   * lose their rows in the index, and their conversations' versions rise.
   */
  purgeArchive(query: {
    conversationId?: string;
    agent?: string;
    archivedBy: number;
    dryRun: boolean;
  }): Promise<number>;

  // The first vector decides the store's model. Any method that is given another's throws what `checkModel` does.
  vectorModel(): Promise<VectorModel | undefined>;
  /** How many indexed passages have no vector. */
  countUnembedded(agent?: string): Promise<number>;
  /** Some of them, newest first. Until this is first called or a vector is stored, a store spends nothing on vectors. */
  unembedded(limit: number, agent?: string): Promise<Posting[]>;
  /** Stores each vector whose text is still its passage's, and counts them. */
  saveVectors(model: string, embedded: Embedded[]): Promise<number>;
  /** Deletes every vector, and takes this model's from now on. */
  resetVectors(model: VectorModel): Promise<void>;
  /** Nearest first. */
  nearest(scope: Scope, model: string, vector: Vector, limit: number): Promise<Near[]>;

  decaySettings(): Promise<StoredDecay | undefined>;
  /** In the same transaction, every conversation's `dueAt` becomes 0 and its version rises. */
  saveDecaySettings(settings: StoredDecay): Promise<void>;

  /** Adds to the tokens spent on a model, or takes some back. If the sum would pass `limit`, it only returns false. */
  spend(tokens: number, limit?: number): Promise<boolean>;

  /** The access tokens, by `createdAt` and then by id. Never cached: another process may have revoked one. */
  tokens(): Promise<TokenRecord[]>;
  /** Its id is new. */
  saveToken(token: TokenRecord): Promise<void>;
  /** Whether there was one. */
  removeToken(id: string): Promise<boolean>;

  /** With an agent, `databaseBytes` is the size of its text, and `modelTokens`, which is not kept by agent, is 0. */
  totals(agent?: string): Promise<Totals>;
  /** The sum of all conversations' `liveTokens`, without the cost of `totals`. */
  liveTokens(agent?: string): Promise<number>;
  /** Gives the room of pruned text back to the system, at a cost in proportion to what was freed. */
  shrink(freedTokens: number): Promise<void>;
  /** Leaves no trace of deleted text in the index or in any of the database's files, whatever that costs. */
  scrub(): Promise<void>;
  /** What is wrong with the files, for a store that keeps its own. */
  damage?(): Promise<string[]>;
  /** Empties the keyword index if it is too broken for commits to replace its entries. */
  discardDamagedIndex?(): Promise<void>;
  close(): Promise<void>;
}

/** The part of a store that a plan or a query may use. */
export type StoreReader = Pick<
  Store,
  | "conversation"
  | "nodes"
  | "chunksAt"
  | "bodies"
  | "links"
  | "linksTo"
  | "messageKeys"
  | "replaced"
  | "postings"
  | "liveTokens"
>;
