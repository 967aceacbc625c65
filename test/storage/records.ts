import type { Body, ConversationRecord, Node } from "../../src/models/records.js";
import { NEVER } from "../../src/models/time.js";
import type { Change, Store } from "../../src/storage/store.js";

export function conversation(id: string, fields: Partial<ConversationRecord> = {}): ConversationRecord {
  return {
    id,
    version: 0,
    title: null,
    tags: [],
    agent: null,
    source: null,
    strategy: "balanced",
    salt: "salt",
    createdAt: 1000,
    updatedAt: 1000,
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
    summaryFormat: 1,
    clockShift: 0,
    dueAt: NEVER,
    schedule: "default",
    ...fields,
  };
}

/** A live chunk of the conversation "chat", unless the fields say otherwise. */
export function node(id: string, fields: Partial<Node> = {}): Node {
  return {
    id,
    conversationId: "chat",
    level: 0,
    parentIds: [],
    childId: null,
    state: "live",
    firstMessage: 0,
    lastMessage: 0,
    firstPassage: 0,
    lastPassage: 0,
    from: null,
    to: null,
    tokens: 10,
    savedTokens: 0,
    coveredTokens: 10,
    worth: 1,
    importance: 0.5,
    pinned: false,
    tags: [],
    accessCount: 0,
    practice: 0,
    referenceCount: 0,
    createdAt: 1000,
    lastAccessedAt: 1000,
    fadesFrom: 1000,
    weakAt: NEVER,
    refreshAt: null,
    proseAt: null,
    summarizer: null,
    kind: null,
    noteKey: null,
    fingerprints: "",
    ...fields,
  };
}

export function body(content: string): Body {
  return { pieces: [{ content, position: 0, tokens: 10, passage: 0 }] };
}

export function change(record: ConversationRecord, parts: Partial<Change> = {}): Change {
  return {
    conversation: record,
    created: [],
    updated: [],
    removed: [],
    bodies: new Map(),
    index: [],
    unlinked: [],
    links: [],
    messageKeys: [],
    replaced: [],
    now: 1000,
    ...parts,
  };
}

/** Commits to a conversation at its current version, and creates it if it is new. */
export async function write(store: Store, parts: Partial<Change>, id = "chat"): Promise<void> {
  const record = (await store.conversation(id)) ?? conversation(id);
  if (!(await store.commit(change(record, parts)))) throw new Error(`The commit to ${id} met a conflict.`);
}

/** One change to the index: a list of terms for each passage from the first on. */
export function indexed(firstPassage: number, ...passages: string[][]): Change["index"][number] {
  const entries = passages.map((terms, offset) => ({ passage: firstPassage + offset, terms, text: terms.join(" ") }));
  return { firstPassage, lastPassage: firstPassage + passages.length - 1, entries };
}

export function idsOf(records: { id: string }[]): string[] {
  return records.map(({ id }) => id).sort();
}
