import { documentsIn, documentTitle } from "../../models/documents.js";
import type { Body, ConversationRecord, Node } from "../../models/records.js";
import { contentOf } from "../../models/transcript.js";
import { inTreeOrder, periodName } from "../../models/tree.js";
import type { Draft } from "../../workspace/draft.js";
import { type Entry, hasText, leftOutNote, messagesName, readableEntries } from "./entries.js";

/** A conversation to read: each level in turn, from the shortest to the messages themselves. */
export async function toMarkdown(draft: Draft, archive: boolean): Promise<string> {
  const { id, gist, messageCount, tokens, liveTokens } = draft.conversation;
  const facts = `Conversation ${escaped(id)}: ${messageCount} messages, ${tokens} tokens as added, ${liveTokens} held now.`;
  const entries = await readableEntries(draft, archive);
  const opening = [gist && `About: ${escaped(gist)}`, facts, leftOutNote(entries)];
  return document(draft.conversation, opening.filter(Boolean).join("\n\n"), entries);
}

export function prunedToMarkdown(conversation: ConversationRecord, entries: Entry[]): string {
  return document(conversation, `Pruned from the conversation ${escaped(conversation.id)}.`, entries);
}

function document({ title, id }: ConversationRecord, facts: string, entries: Entry[]): string {
  const parts = [`# ${escaped(title ?? id)}`, facts];
  let level = -1;
  for (const { node, body } of entries.toSorted((a, b) => b.node.level - a.node.level || inTreeOrder(a.node, b.node))) {
    if (node.level !== level) parts.push(node.level === 0 ? "## Messages" : `## Level ${node.level}`);
    level = node.level;
    parts.push(`### ${heading(node, body)}`, hasText({ node, body }) ? fenced(contentOf(body)) : prunedNote(node));
    for (const one of documentsIn(body.pieces)) parts.push(`#### ${escaped(documentTitle(one))}`, fenced(one.text));
  }
  return `${parts.join("\n\n")}\n`;
}

function heading(node: Node, { pieces, lines }: Body): string {
  const note = pieces?.[0]?.note;
  const { id, pinned, state } = node;
  const archived = state === "archived" && (pieces ?? lines) && "in the archive";
  return [id, messagesName(node), periodName(node), pinned && "pinned", archived, note && `${note.status} ${note.kind}`]
    .filter(Boolean)
    .join(" · ");
}

function prunedNote({ state, childId }: Node): string {
  return `*Pruned${state === "archived" ? ", and in the archive" : " for good"}. Its summary is ${childId}.*`;
}

/** A fence longer than any in the text keeps it word for word, and keeps its HTML and links from doing anything. */
function fenced(text: string): string {
  const longest = (text.match(/`+/g) ?? []).reduce((length, run) => Math.max(length, run.length), 2);
  const fence = "`".repeat(longest + 1);
  return `${fence}text\n${text}\n${fence}`;
}

function escaped(text: string): string {
  return text.replace(/\s+/g, " ").replace(/[\\`*_[\]<>#&~|]/g, "\\$&");
}
