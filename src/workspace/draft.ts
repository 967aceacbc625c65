import { revised } from "../models/body.js";
import { clockOf, turnLength } from "../models/clock.js";
import { MemoryError } from "../models/errors.js";
import type { EventDetails } from "../models/events.js";
import type { Body, ConversationRecord, Link, MessageKey, Node, ReplacedTurns } from "../models/records.js";
import type { Rules } from "../models/settings.js";
import { inTreeOrder, isLive, isSameVersion } from "../models/tree.js";
import type { Vector } from "../models/vectors.js";
import type { Change, NodeQuery, StoreReader } from "../storage/store.js";

/**
 * A working copy of one conversation. It reads only the memories that are asked for, so that the cost of an operation
 * follows what it touches, and it gathers every edit into one change. Nothing is stored until that is committed.
 */
export class Draft {
  readonly links: Link[] = [];
  readonly unlinked: Link[] = [];
  /** Ids of memories in other conversations that gain or lose a link by this draft. */
  readonly referredElsewhere = new Set<string>();
  readonly messageKeys: MessageKey[] = [];
  readonly replaced: ReplacedTurns[] = [];
  /** The vectors that came with new messages, by position. They go to the index, and never into a body. */
  readonly vectors = new Map<number, Vector>();
  /** Told to listeners if, and when, this draft is committed. */
  readonly events: EventDetails[] = [];
  messageKeysFrom?: number;
  /** The commit replaces all that the index holds for this conversation. */
  rebuildsIndex = false;
  /** The conversation as it was read. */
  readonly original: ConversationRecord;

  readonly #nodes = new Map<string, Node>();
  readonly #bodies = new Map<string, Body>();
  readonly #created = new Set<Node>();
  readonly #changed = new Set<Node>();
  readonly #rewritten = new Set<Node>();
  /** Those of them in which more changed than how much their passages were used. */
  readonly #reworded = new Set<Node>();
  readonly #removed = new Map<string, Node>();
  #top?: Set<Node>;

  constructor(
    readonly store: StoreReader,
    readonly conversation: ConversationRecord,
    readonly rules: Rules,
    readonly now: number,
  ) {
    this.original = { ...conversation };
  }

  /** What the conversation's clock reads. Strength and use run on this; all that users see as a time is `now`. */
  get clock(): number {
    return clockOf(this.conversation, this.rules.decay, this.now);
  }

  /** Moves the clock on, if it counts turns. New messages are stored after this, so that they start at full strength. */
  passTurns(count: number): void {
    if (this.rules.decay.clock === "turns") this.conversation.clockShift += count * turnLength(this.rules.decay);
  }

  get isNew(): boolean {
    return this.conversation.version === 0;
  }

  get isEdited(): boolean {
    return (
      this.rebuildsIndex ||
      this.#changed.size + this.replaced.length + this.messageKeys.length + this.referredElsewhere.size > 0 ||
      JSON.stringify(this.conversation) !== JSON.stringify(this.original)
    );
  }

  /** Whether the store still holds the version that this draft was opened on. */
  async isCurrent(): Promise<boolean> {
    const stored = await this.store.conversation(this.conversation.id);
    return stored ? isSameVersion(stored, this.conversation) : this.isNew;
  }

  get changedNodes(): Iterable<Node> {
    return this.#changed;
  }

  /** The memories without a child, in order. Their levels never rise from one to the next. */
  async top(): Promise<Node[]> {
    this.#top ??= new Set(await this.find({ top: true }, (node) => node.childId === null));
    return [...this.#top].sort(inTreeOrder);
  }

  /** The nodes that pass a test, in tree order. The query has to find every stored node that could pass it. */
  async find(query: NodeQuery, test: (node: Node) => boolean = () => true): Promise<Node[]> {
    const stored = this.isNew ? [] : await this.store.nodes({ ...query, conversationId: this.conversation.id });
    return [...new Set([...this.adopt(stored), ...this.#changed])].filter(test).sort(inTreeOrder);
  }

  /** The notes whose keys start like this, oldest first. */
  async notesAt(notePrefix: string): Promise<Node[]> {
    return this.find({ notePrefix }, (node) => node.noteKey?.startsWith(notePrefix) ?? false);
  }

  /** This draft's own copies of nodes that were read from the store. */
  adopt(stored: readonly Node[]): Node[] {
    for (const node of stored)
      if (!this.#nodes.has(node.id) && !this.#removed.has(node.id)) this.#nodes.set(node.id, node);
    return stored.flatMap((node) => this.#nodes.get(node.id) ?? []);
  }

  async nodes(ids: readonly string[]): Promise<Node[]> {
    const missing = ids.filter((id) => !this.#nodes.has(id));
    if (missing.length > 0) this.adopt(await this.store.nodes({ ids: missing }));
    return ids.map((id) => this.#nodes.get(id) ?? gone(id));
  }

  async node(id: string): Promise<Node> {
    return this.#nodes.get(id) ?? (await this.nodes([id]))[0] ?? gone(id);
  }

  async parentsOf(node: Node): Promise<Node[]> {
    return this.nodes(node.parentIds);
  }

  /** Its child, that one's child, and so on to the top. */
  async pathAbove(node: Node): Promise<Node[]> {
    if (node.childId === null) return [];
    const child = await this.node(node.childId);
    return [child, ...(await this.pathAbove(child))];
  }

  /** Reads the paths above many nodes a level at a time, for `pathAbove` to return. */
  async loadAbove(nodes: readonly Node[]): Promise<void> {
    const ids = new Set(nodes.flatMap(({ childId }) => childId ?? []));
    if (ids.size > 0) await this.loadAbove(await this.nodes([...ids]));
  }

  /** Walks down from some nodes through those that pass a test, and returns them in tree order. */
  async descend(from: readonly Node[], test: (node: Node) => boolean = () => true): Promise<Node[]> {
    const passed = from.filter(test);
    if (passed.length === 0) return [];
    const below = await this.descend(await this.nodes(passed.flatMap((node) => node.parentIds)), test);
    return [...passed, ...below].sort(inTreeOrder);
  }

  /** Reads the bodies of many nodes at once, for `body` to return. */
  async load(nodes: readonly Node[]): Promise<void> {
    const missing = nodes.filter((node) => node.state !== "dropped" && !this.#bodies.has(node.id));
    if (missing.length === 0) return;
    for (const [id, body] of await this.store.bodies(missing.map((node) => node.id))) this.#bodies.set(id, body);
  }

  /** A node's text, from the archive if it is there. That of a dropped node is empty. */
  async body(node: Node): Promise<Body> {
    if (node.state === "dropped") return {};
    if (!this.#bodies.has(node.id)) await this.load([node]);
    return this.#bodies.get(node.id) ?? gone(node.id);
  }

  create(node: Node, body: Body = {}): Node {
    this.#nodes.set(node.id, node);
    this.#bodies.set(node.id, {});
    this.#created.add(node);
    this.#reworded.add(node);
    this.#tally(node, 1);
    this.update(node, {}, body);
    return node;
  }

  /** `changes` are to the node's body, which has to have been read. Its other fields stay: see `revised`. */
  update(node: Node, fields: Partial<Node>, changes?: Body): Body {
    const old = node.state === "dropped" ? {} : this.#bodies.get(node.id);
    if ((fields.accessCount ?? 0) > node.accessCount) this.events.push({ type: "accessed", memoryIds: [node.id] });
    // A note is found by its tags.
    if (node.kind !== null && fields.tags && String(fields.tags) !== String(node.tags)) this.#reworded.add(node);
    this.#tally(node, -1);
    Object.assign(node, fields);
    this.#tally(node, 1);
    this.#changed.add(node);
    if (node.childId === null) this.#top?.add(node);
    else this.#top?.delete(node);
    if (!changes) return old ?? {};
    if (!old) throw new Error(`The body of ${node.id} is changed before it was read.`);
    const body = revised(old, changes);
    if (fields.state || old.pieces !== body.pieces || old.lines !== body.lines) this.#reworded.add(node);
    this.#bodies.set(node.id, body);
    this.#rewritten.add(node);
    return body;
  }

  remove(node: Node): void {
    this.#tally(node, -1);
    this.#nodes.delete(node.id);
    for (const set of [this.#top, this.#changed, this.#rewritten, this.#reworded]) set?.delete(node);
    if (!this.#created.delete(node)) this.#removed.set(node.id, node);
  }

  /** The nodes whose text the index has to take in again, and those that it has to let go. */
  get reindexed(): { reworded: Node[]; removed: Node[] } {
    return { reworded: [...this.#reworded], removed: [...this.#removed.values()] };
  }

  toChange(index: Change["index"]): Change {
    const { conversation, links, unlinked, messageKeys, messageKeysFrom, replaced, vectors, now } = this;
    return {
      created: [...this.#created],
      updated: [...this.#changed].filter((node) => !this.#created.has(node)),
      removed: [...this.#removed.keys()],
      bodies: new Map([...this.#rewritten].map(({ id }) => [id, this.#bodies.get(id) ?? {}])),
      ...{ conversation, index, links, unlinked, messageKeys, messageKeysFrom, replaced, vectors, now },
    };
  }

  /** Keeps the conversation's sums in step with its nodes. */
  #tally(node: Node, sign: 1 | -1): void {
    if (isLive(node)) this.conversation.liveTokens += sign * node.tokens;
    if (node.level > 0) return;
    this.conversation.tokens += sign * node.coveredTokens;
    this.conversation.worth += sign * node.worth;
  }
}

function gone(id: string): never {
  throw new MemoryError("not_found", `The memory ${id} is no longer there. Look at the conversation's tree again.`);
}
