// From what is stored to what callers see.
import type { Body, ConversationRecord, Line, Node } from "./records.js";
import type { Conversation, Memory } from "./results.js";
import { iso, isoOrNull } from "./time.js";
import { contentOf, messageIn } from "./transcript.js";
import { isLive } from "./tree.js";

export function toConversation(record: ConversationRecord): Conversation {
  const { id, title, tags, agent, source, strategy, messageCount, tokens, liveTokens, rootId, gist, speakers } = record;
  const times = { createdAt: iso(record.createdAt), updatedAt: iso(record.updatedAt) };
  return {
    id,
    title,
    tags,
    agent,
    source,
    strategy,
    ...times,
    messageCount,
    tokens,
    liveTokens,
    rootId,
    gist,
    speakers,
    from: isoOrNull(record.from),
    to: isoOrNull(record.to),
  };
}

/** A pruned memory is shown as a stub, whatever its body. */
export function toMemory(node: Node, body: Body, strength: number): Memory {
  const { id, conversationId, level, parentIds, childId, importance, pinned, tags, accessCount, referenceCount } = node;
  const shown = isLive(node) ? body : {};
  const note = shown.pieces?.[0]?.note;
  const lines = shown.lines?.map(toLine);
  return {
    ...{ id, conversationId, level },
    heading: shown.heading || null,
    content: contentOf(shown),
    tokens: isLive(node) ? node.tokens : 0,
    ...(level === 0 ? { messages: shown.pieces?.map(messageIn) ?? [] } : { lines: lines ?? [] }),
    ...(note && { note }),
    ...{ parentIds, childId, strength, importance, pinned, tags, accessCount, referenceCount },
    createdAt: iso(node.createdAt),
    lastAccessedAt: iso(node.lastAccessedAt),
    span: {
      firstMessage: node.firstMessage,
      lastMessage: node.lastMessage,
      from: isoOrNull(node.from),
      to: isoOrNull(node.to),
    },
    summarizer: node.summarizer,
    pruned: !isLive(node),
    restorable: node.state === "archived",
  };
}

function toLine({ text, sourceId, start, omitted = [] }: Line): NonNullable<Memory["lines"]>[number] {
  const ranges = omitted.flatMap((from, i) => (i % 2 === 0 ? { start: from, end: omitted[i + 1] ?? from } : []));
  return { text, sourceId, start, end: start + text.length, ...(ranges.length > 0 && { omitted: ranges }) };
}
