// The tree's own logic: plain functions over nodes.
import { randomInt } from "node:crypto";
import type { ConversationRecord, Node } from "./records.js";
import { DEFAULT_IMPORTANCE, type StrategyName } from "./settings.js";
import { isoDate, NEVER } from "./time.js";

/** Crockford's base 32, which has no letters that look like digits. */
const ID_ALPHABET = "0123456789abcdefghjkmnpqrstvwxyz";
const ID_LENGTH = 10;

/** Raising this has the next cycle write every stored summary again. 0 is that of summaries without headings. */
export const SUMMARY_FORMAT = 1;

export function newId(): string {
  let id = "";
  while (id.length < ID_LENGTH) id += ID_ALPHABET[randomInt(ID_ALPHABET.length)];
  return id;
}

export function newConversation(id: string, strategy: StrategyName, now: number): ConversationRecord {
  return {
    id,
    version: 0,
    title: null,
    tags: [],
    agent: null,
    source: null,
    strategy,
    salt: newId() + newId(),
    createdAt: now,
    updatedAt: now,
    messageCount: 0,
    nextMessage: 0,
    nextPassage: 0,
    tokens: 0,
    liveTokens: 0,
    worth: 0,
    rootId: null,
    gist: "",
    speakers: [],
    from: null,
    to: null,
    instructions: [],
    summaryFormat: SUMMARY_FORMAT,
    clockShift: 0,
    dueAt: NEVER,
    schedule: "",
  };
}

/** The salt tells a conversation from a forgotten one of the same id. */
export function isSameVersion(a: ConversationRecord, b: ConversationRecord): boolean {
  return a.version === b.version && a.salt === b.salt;
}

/** A node that covers nothing yet. */
export function newNode(conversationId: string, level: number, now: number, clock: number = now): Node {
  return {
    id: newId(),
    conversationId,
    level,
    parentIds: [],
    childId: null,
    state: "live",
    firstMessage: 0,
    lastMessage: 0,
    firstPassage: 0,
    lastPassage: 0,
    from: null,
    to: null,
    tokens: 0,
    savedTokens: 0,
    coveredTokens: 0,
    worth: 0,
    importance: DEFAULT_IMPORTANCE,
    pinned: false,
    tags: [],
    accessCount: 0,
    practice: 0,
    referenceCount: 0,
    createdAt: now,
    lastAccessedAt: now,
    fadesFrom: clock,
    weakAt: NEVER,
    refreshAt: null,
    proseAt: null,
    summarizer: level === 0 ? null : "extractive",
    fingerprints: "",
    kind: null,
    noteKey: null,
  };
}

/** What a summary covers is what its parents cover. */
export function coverageOf(parents: readonly Node[]): Partial<Node> {
  return {
    parentIds: parents.map((parent) => parent.id),
    firstMessage: parents[0]?.firstMessage,
    firstPassage: parents[0]?.firstPassage,
    lastMessage: parents.at(-1)?.lastMessage,
    lastPassage: parents.at(-1)?.lastPassage,
    ...periodOf(parents.flatMap((parent) => [parent.from, parent.to])),
    coveredTokens: total(parents, "coveredTokens"),
    worth: total(parents, "worth"),
  };
}

/** Times may be missing, and may run backwards. */
export function periodOf(times: readonly (number | null)[]): Pick<Node, "from" | "to"> {
  const known = times.filter((time) => time !== null);
  return known.length > 0 ? { from: Math.min(...known), to: Math.max(...known) } : { from: null, to: null };
}

/** "2024-03-01", "2024-03-01 to 2024-03-09", or nothing if its messages have no times. */
export function periodName({ from, to }: Pick<Node, "from" | "to">): string {
  return [...new Set([from, to].flatMap((time) => (time === null ? [] : isoDate(time))))].join(" to ");
}

export function total<Field extends string>(items: readonly Record<Field, number>[], field: Field): number {
  return items.reduce((sum, item) => sum + item[field], 0);
}

/** The room that memories hold. A summary keeps that of its lines, since it may fall back to them at any time. */
export function widthOf(nodes: readonly Node[]): number {
  return total(nodes, "tokens") + total(nodes, "savedTokens");
}

export function isLive(node: Node): boolean {
  return node.state === "live";
}

export function holdsPassage(node: Node, passage: number): boolean {
  return node.firstPassage <= passage && passage <= node.lastPassage;
}

/** Oldest first, and a summary before what it was made from. */
export function inTreeOrder(a: Node, b: Node): number {
  return a.firstPassage - b.firstPassage || b.level - a.level;
}
