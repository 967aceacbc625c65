import type { z } from "zod";
import { dropProse } from "../../compression/prose.js";
import { fingerprint, forgottenKey } from "../../history/fingerprints.js";
import { documentsOf } from "../../models/documents.js";
import { MemoryError } from "../../models/errors.js";
import type { Message } from "../../models/message.js";
import { notebookId } from "../../models/note.js";
import type { Body, Mention, Piece } from "../../models/records.js";
import type { forgetRequestSchema } from "../../models/requests.js";
import type { ForgetResult } from "../../models/results.js";
import { parseMoment } from "../../models/time.js";
import { joinPieces } from "../../models/transcript.js";
import { positionsDrawnFrom } from "../../notes/extraction/drawn.js";
import { eraseMessages } from "../../notes/links/digest-text.js";
import type { Draft } from "../../workspace/draft.js";
import type { Editor, Plan, Workspace } from "../../workspace/workspace.js";
import { positionsAbout, positionsBefore, timeOf } from "./choose.js";

type Request = z.output<typeof forgetRequestSchema>;

/** Erases messages from the tree, the index and the archive, and then from the database's files. */
export async function forget(workspace: Workspace, request: Request): Promise<ForgetResult> {
  const counts = await erase(workspace, request);
  // Also when nothing matched: the words may be left in the file from text that was dropped earlier.
  if (!request.dryRun) await workspace.store.scrub();
  return { messages: counts.reduce((sum, count) => sum + count, 0), conversations: counts.filter(Boolean).length };
}

/** The number of messages erased from each conversation. */
async function erase(workspace: Workspace, request: Request): Promise<number[]> {
  const { conversationId, memoryId, dryRun } = request;
  const edit: Editor = dryRun ? workspace.rehearsal(workspace.now()) : (id, plan) => workspace.edit(id, plan);
  if (memoryId !== undefined) {
    const node = await workspace.locate(conversationId === undefined ? memoryId : { conversationId, memoryId });
    if (node.id !== memoryId.toLowerCase()) {
      throw new MemoryError(
        "invalid_input",
        `Forgetting can't be undone, so it takes a full id. Did you mean ${node.id}?`,
      );
    }
    return [await edit(node.conversationId, (draft) => forgetCovered(draft, node.id))];
  }
  const search = searchFor(request, workspace.now());
  if (search) {
    const counts: number[] = [];
    const scope = conversationId === undefined ? workspace.conversations() : [{ id: conversationId }];
    for await (const { id } of scope) counts.push(await edit(id, search));
    return counts;
  }
  const conversation = await workspace.conversation(conversationId ?? "");
  // The facts go first: if this is cut short, the conversation is still there to be forgotten again.
  const notebook = notebookId(conversation.agent);
  const hasFacts = notebook !== conversation.id && (await workspace.store.conversation(notebook)) !== undefined;
  const forgetFacts: Plan<number> = async (draft) => forgetAt(draft, await positionsDrawnFrom(draft, conversation.id));
  const facts = hasFacts ? await edit(notebook, forgetFacts) : 0;
  if (!dryRun) await workspace.remove(conversation);
  return [conversation.messageCount, facts];
}

/** What to do in each conversation, unless the request is for a whole one. */
function searchFor({ matching, subject, olderThan }: Request, now: number): Plan<number> | undefined {
  if (matching !== undefined) return (draft) => forgetMatching(draft, matching);
  const before = olderThan === undefined ? undefined : parseMoment(olderThan, now, -1);
  if (subject !== undefined) return async (draft) => forgetAt(draft, await positionsAbout(draft, subject, before));
  if (before === undefined) return undefined;
  return async (draft) =>
    (await forgetReplaced(draft, (message, _, replacedAt) => timeOf(message, replacedAt) < before)) +
    (await forgetAt(draft, await positionsBefore(draft, before)));
}

async function forgetCovered(draft: Draft, memoryId: string): Promise<number> {
  const { firstMessage, lastMessage } = await draft.node(memoryId);
  const positions = Array.from({ length: lastMessage - firstMessage + 1 }, (_, i) => firstMessage + i);
  const earlierVersions = await forgetReplaced(draft, (_, at) => firstMessage <= at && at <= lastMessage);
  return earlierVersions + (await forgetAt(draft, positions));
}

async function forgetMatching(draft: Draft, text: string): Promise<number> {
  const wanted = comparable(text.trim());
  const matches = (value: string | null | undefined): boolean => !!value && comparable(value).includes(wanted);
  const nodes = await draft.descend(await draft.top());
  await draft.load(nodes);
  const pieces: Piece[] = [];
  const positions: number[] = [];
  for (const node of nodes) {
    const body = await draft.body(node);
    pieces.push(...(body.pieces ?? []));
    // A summary's line or subject may be all that is left of a message.
    for (const line of body.lines ?? []) if (matches(line.text) || matches(line.speaker)) positions.push(line.position);
    for (const { text, position } of mentionsIn(body)) if (matches(text)) positions.push(position);
    for (const { minute, position } of body.lines ?? [])
      if ([minute?.owner, minute?.due].some(matches)) positions.push(position);
    // A model may have put it in words that no message has, and the summaries above were written from those.
    if (matches(body.prose?.text))
      for (const summary of [node, ...(await draft.pathAbove(node))]) await dropProse(draft, summary);
    if (node.tags.some(matches)) draft.update(node, { tags: node.tags.filter((tag) => !matches(tag)) });
  }
  for (const [position, message] of joinPieces(pieces)) if (wordsIn(message).some(matches)) positions.push(position);

  const { conversation } = draft;
  for (const { text, position } of conversation.instructions) if (matches(text)) positions.push(position);
  conversation.tags = conversation.tags.filter((tag) => !matches(tag));
  for (const label of ["title", "source"] as const) if (matches(conversation[label])) conversation[label] = null;
  return (
    (await forgetReplaced(draft, (message) => wordsIn(message).some(matches))) + (await forgetAt(draft, positions))
  );
}

async function forgetAt(draft: Draft, positions: number[]): Promise<number> {
  if (positions.length === 0) return 0;
  const before = draft.conversation.messageCount;
  await eraseMessages(draft, positions);
  draft.conversation.updatedAt = draft.now;
  const messages = before - draft.conversation.messageCount;
  draft.events.push({ type: "forgotten", messages });
  return messages;
}

async function forgetReplaced(
  draft: Draft,
  goes: (message: Message, position: number, replacedAt: number) => boolean,
): Promise<number> {
  let count = 0;
  for (const turns of await draft.store.replaced(draft.conversation.id)) {
    const gone = new Set(turns.messages.filter((message, i) => goes(message, turns.position + i, turns.replacedAt)));
    if (gone.size === 0) continue;
    draft.replaced.push({ ...turns, messages: turns.messages.filter((message) => !gone.has(message)) });
    for (const [i, message] of turns.messages.entries()) {
      if (gone.has(message))
        draft.messageKeys.push(forgottenKey(fingerprint(draft.conversation.salt, message), turns.position + i));
    }
    draft.events.push({ type: "forgotten", messages: gone.size });
    count += gone.size;
  }
  return count;
}

function mentionsIn({ tally, sections = [] }: Body): Mention[] {
  return [...(tally?.subjects ?? []), ...(tally?.speakers ?? []), ...sections.flatMap(({ subjects }) => subjects)];
}

/** Every text in a message that a person or a tool wrote. */
function wordsIn(message: Message & Pick<Piece, "note">): (string | undefined)[] {
  const { id, speaker, content, toolCallId, toolCalls = [], attachments = [], reasoning = [] } = message;
  const calls = toolCalls.flatMap((call) => [call.id, call.name, call.arguments]);
  // JSON may spell a word with escapes.
  calls.push(...documentsOf(message).map(({ text }) => text));
  const files = attachments.flatMap(({ name, url }) => [name, url?.startsWith("data:") ? undefined : url]);
  const { source, subject, relation, object } = message.note ?? {};
  const ofNote = [source, subject, relation, object];
  return [id, speaker, content, toolCallId, ...ofNote, ...calls, ...files, ...reasoning.map(({ text }) => text)];
}

function comparable(text: string): string {
  return text.normalize("NFKC").toLowerCase().replace(/\s+/g, " ");
}
