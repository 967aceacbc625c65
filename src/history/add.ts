import { compressToWidth, rewriteSummaries } from "../compression/compress.js";
import { type Message, textOf } from "../models/message.js";
import { refuseNotebook } from "../models/note.js";
import { toConversation } from "../models/present.js";
import type { Node } from "../models/records.js";
import type { Labels, Progress } from "../models/requests.js";
import type { AddResult } from "../models/results.js";
import { joinPieces } from "../models/transcript.js";
import { newConversation, newId } from "../models/tree.js";
import type { Draft } from "../workspace/draft.js";
import type { Creator, Workspace } from "../workspace/workspace.js";
import { type Alignment, align } from "./align.js";
import { append } from "./append.js";
import { fingerprint, fingerprintsOf, forgottenKey, isForgotten, keyOf } from "./fingerprints.js";
import { onceFor } from "./retries.js";
import { rewriteMessages, truncate } from "./rewrite.js";

/** Two histories that part ways are one conversation only if they share this many messages with ids or times. */
const FEWEST_SHARED = 4;

interface Counts {
  added: number;
  replaced: number;
}

interface Merged extends Counts {
  end: number;
}

interface MergeOptions extends Progress {
  /** The messages are known to begin where the stored ones do, so the last stored one may have grown. */
  isFromStart?: boolean;
}

/** Takes a whole history, and stores what is new in it. The conversation is made if there is none. */
export async function addHistory(
  workspace: Workspace,
  labels: Labels,
  messages: Message[],
  options: MergeOptions = {},
): Promise<AddResult> {
  const { end, ...result } = await mergeInto(workspace, labels, messages, options);
  return result;
}

/** The same, with the position after the history's last message. Later ones are on a branch that it has left. */
export async function mergeInto(
  workspace: Workspace,
  { id = newId(), ...labels }: Labels,
  messages: Message[],
  options: MergeOptions = {},
): Promise<AddResult & Merged> {
  refuseNotebook(id);
  const plan = async (draft: Draft): Promise<Merged> => {
    await relabel(draft, labels);
    return mergeHistory(draft, messages, options);
  };
  return report(workspace, id, plan, creatorOf(workspace, id, labels));
}

/** Adds the messages whose ids it has not had before at the end, and replaces none. The conversation is made if need be. */
export async function addUnseen(
  workspace: Workspace,
  { id = newId(), ...labels }: Labels,
  messages: Message[],
  progress: Progress = {},
): Promise<AddResult> {
  refuseNotebook(id);
  const plan = async (draft: Draft): Promise<Counts> => {
    await relabel(draft, labels);
    return { added: await appendUnknown(draft, messages, progress), replaced: 0 };
  };
  return report(workspace, id, plan, creatorOf(workspace, id, labels));
}

/** Adds messages at the end, skipping those whose ids are known. */
export async function appendMessages(
  workspace: Workspace,
  id: string,
  { messages, idempotencyKey }: { messages: Message[]; idempotencyKey?: string },
): Promise<AddResult> {
  refuseNotebook(id);
  return report(workspace, id, async (draft) => {
    const add = (): Promise<number> => appendUnknown(draft, messages);
    return { added: await (idempotencyKey ? onceFor(draft, idempotencyKey, messages, add) : add()), replaced: 0 };
  });
}

/** Whether some messages are plainly the same conversation as a stored one, and not another that opens alike. */
export async function continues(workspace: Workspace, id: string, messages: Message[]): Promise<boolean> {
  return workspace.read(id, async (draft) => {
    const { matched } = await alignFromStart(draft, await chunksOf(draft), messages);
    const shorter = Math.min(messages.length, draft.conversation.nextMessage);
    return matched === shorter || (messages.every(isDistinctive) && matched >= Math.max(FEWEST_SHARED, shorter / 2));
  });
}

/** Tags are added to those that are there; the other labels replace theirs. */
export function applyLabels({ conversation }: Draft, { id, tags = [], ...labels }: Labels): void {
  Object.assign(conversation, Object.fromEntries(Object.entries(labels).filter(([, value]) => value !== undefined)));
  conversation.tags = [...new Set([...conversation.tags, ...tags])];
}

/** Summaries follow their conversation's strategy. */
async function relabel(draft: Draft, labels: Labels): Promise<void> {
  applyLabels(draft, labels);
  if (draft.conversation.strategy === draft.original.strategy) return;
  await rewriteSummaries(draft);
  await compressToWidth(draft);
}

async function mergeHistory(
  draft: Draft,
  history: Message[],
  { isFromStart, ...progress }: MergeOptions = {},
): Promise<Merged> {
  const messages = firstOfEachId(history);
  if (draft.isNew) {
    await append(draft, messages, progress);
    return { added: messages.length, replaced: 0, end: messages.length };
  }
  const chunks = await chunksOf(draft);
  const { fresh, edits, divergesAt, end } = await (isFromStart ? alignFromStart : alignWith)(draft, chunks, messages);
  const forgotten = await forgottenAmong(draft, messages, [...fresh, ...edits.values()]);
  const appended = fresh.flatMap((i) => messages[i] ?? []).filter((message) => !forgotten.has(message));
  const rewrites = new Map<number, Message>();
  for (const [position, i] of edits) {
    const message = messages[i];
    if (message && !forgotten.has(message) && isEditable(chunks, position)) rewrites.set(position, message);
  }
  const before = draft.conversation.messageCount;
  for (const [position, message] of await rewriteMessages(draft, rewrites)) archive(draft, position, [message]);
  if (divergesAt !== undefined && appended.length > 0 && !isOlder(appended, chunks)) {
    archive(draft, divergesAt, await truncate(draft, divergesAt));
  }
  const replaced = rewrites.size + before - draft.conversation.messageCount;
  for (const [position, { id }] of rewrites) {
    if (id !== undefined) draft.messageKeys.push({ hash: keyOf(draft.conversation.salt, id), position });
    draft.conversation.updatedAt = draft.now;
  }
  draft.events.push({ type: "added", messages: rewrites.size });
  await append(draft, appended, progress);
  if (rewrites.size > 0) await compressToWidth(draft);
  return {
    added: rewrites.size + appended.length,
    replaced,
    end: appended.length > 0 ? draft.conversation.nextMessage : end,
  };
}

async function appendUnknown(draft: Draft, messages: Message[], progress?: Progress): Promise<number> {
  const positions = await positionsById(draft, messages);
  const fresh = firstOfEachId(messages).filter((message) => !positions.has(message));
  await append(draft, fresh, progress);
  return fresh.length;
}

function creatorOf(workspace: Workspace, id: string, { strategy }: Labels): Creator {
  return (now) => newConversation(id, strategy ?? workspace.config.strategy ?? "balanced", now);
}

/** The conversation is read after the commit, which is what sets its root. */
async function report<Outcome extends Counts>(
  workspace: Workspace,
  id: string,
  plan: (draft: Draft) => Promise<Outcome>,
  create?: Creator,
): Promise<AddResult & Outcome> {
  const { conversation, counts } = await workspace.edit(
    id,
    async (draft) => ({ counts: await plan(draft), conversation: draft.conversation }),
    { create },
  );
  return { ...toConversation(conversation), ...counts };
}

async function chunksOf(draft: Draft): Promise<Node[]> {
  return draft.find({ level: 0 }, (node) => node.level === 0);
}

async function alignWith(draft: Draft, chunks: Node[], messages: Message[]): Promise<Alignment> {
  const positions = await positionsById(draft, messages);
  const incoming = messages.map((message) => ({
    print: fingerprint(draft.conversation.salt, message),
    position: positions.get(message),
    isDated: message.time !== undefined,
  }));
  return align(
    chunks.flatMap((node) => [...fingerprintsOf(node).values()]),
    incoming,
  );
}

/** Where the last stored message was still being written, the longer one is an edit of it. */
async function alignFromStart(draft: Draft, chunks: Node[], messages: Message[]): Promise<Alignment> {
  const alignment = await alignWith(draft, chunks, messages);
  const last = draft.conversation.nextMessage - 1;
  const grown = messages[last];
  if (!grown || alignment.matched !== last || alignment.fresh[0] !== last) return alignment;
  const bodies = await Promise.all(chunks.filter((node) => node.lastMessage >= last).map((node) => draft.body(node)));
  const stored = joinPieces(bodies.flatMap(({ pieces = [] }) => pieces)).get(last);
  if (!stored || !isStartOf(stored, grown)) return alignment;
  return { matched: last + 1, end: last + 1, fresh: alignment.fresh.slice(1), edits: new Map([[last, last]]) };
}

function isStartOf(start: Message, whole: Message): boolean {
  const isSameTurn = (["role", "speaker", "time"] as const).every((field) => start[field] === whole[field]);
  // An id that was made from a message's words changes as they grow.
  return isSameTurn && (start.time !== undefined || start.id === whole.id) && textOf(whole).startsWith(textOf(start));
}

async function positionsById(draft: Draft, messages: Message[]): Promise<Map<Message, number>> {
  const { id, salt } = draft.conversation;
  const byKey = new Map(
    messages
      .flatMap((message) => (message.id === undefined ? [] : [[keyOf(salt, message.id), message] as const]))
      .reverse(),
  );
  const keys = byKey.size > 0 ? await draft.store.messageKeys(id, [...byKey.keys()]) : [];
  return new Map(keys.map(({ hash, position }) => [byKey.get(hash) as Message, position]));
}

/** Which of a history's new messages were forgotten on a branch, or in a version, that has been replaced. */
async function forgottenAmong(draft: Draft, history: Message[], unknown: number[]): Promise<Set<Message>> {
  const { id, salt } = draft.conversation;
  const entries = unknown.map((i) => {
    const message = history[i] as Message;
    return { message, ...forgottenKey(fingerprint(salt, message), i) };
  });
  const keys = await draft.store.messageKeys(
    id,
    entries.map(({ hash }) => hash),
  );
  const known = new Map(keys.map(({ hash, position }) => [hash, position]));
  // The same plain words in another place are an honest repeat.
  const same = entries.filter(({ message, hash, position }) =>
    isDistinctive(message) ? known.has(hash) : known.get(hash) === position,
  );
  return new Set(same.map(({ message }) => message));
}

function isDistinctive({ id, time }: Message): boolean {
  return id !== undefined || time !== undefined;
}

/** A message that is sent twice in one call is stored once. The same id on other words is left to be. */
function firstOfEachId(messages: Message[]): Message[] {
  const seen = new Map<string, Message>();
  return messages.filter((message) => {
    if (message.id === undefined) return true;
    const first = seen.get(message.id);
    if (!first) seen.set(message.id, message);
    return first?.content !== message.content;
  });
}

/** An edit doesn't bring back a message that was forgotten, or dropped for good. */
function isEditable(chunks: Node[], position: number): boolean {
  const node = chunks.find((other) => other.lastMessage >= position);
  return node !== undefined && node.state !== "dropped" && !isForgotten(fingerprintsOf(node).get(position) ?? "");
}

/** An older export can't have replaced what was said after it. */
function isOlder(messages: Message[], chunks: Node[]): boolean {
  return Date.parse(messages.at(-1)?.time ?? "") < (chunks.at(-1)?.to ?? Number.NaN);
}

function archive(draft: Draft, position: number, messages: Message[]): void {
  if (messages.length > 0) draft.replaced.push({ id: newId(), replacedAt: draft.now, position, messages });
}
