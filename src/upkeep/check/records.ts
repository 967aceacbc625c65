// What has to hold between a conversation's record, its nodes, their text and their links. Each rule gives its faults.
import { fingerprintsOf, isForgotten } from "../../history/fingerprints.js";
import type { Body, ConversationRecord, Link, Node } from "../../models/records.js";
import { contentOf } from "../../models/transcript.js";
import { holdsPassage, isLive, total } from "../../models/tree.js";
import { countTokens } from "../../text/tokens.js";

export function sumFaults(conversation: ConversationRecord, nodes: readonly Node[]): string[] {
  const chunks = nodes.filter(({ level }) => level === 0);
  const top = nodes.filter(({ childId }) => childId === null);
  const prints = chunks.flatMap((chunk) => [...fingerprintsOf(chunk).values()]);
  const derived: Partial<ConversationRecord> = {
    messageCount: prints.filter((print) => !isForgotten(print)).length,
    tokens: total(chunks, "coveredTokens"),
    liveTokens: total(nodes.filter(isLive), "tokens"),
    rootId: top.length === 1 ? top[0]?.id : null,
  };
  const faults = Object.entries(derived).flatMap(([field, value]) => {
    const stored = conversation[field as keyof ConversationRecord];
    return stored === value ? [] : `${field} is ${stored}, but its memories give ${value}`;
  });
  if (chunks.some(({ lastPassage }) => lastPassage >= conversation.nextPassage))
    faults.push("the next passage's number is already taken");
  return faults;
}

export function textFaults(node: Node, body: Body | undefined): string[] {
  if (node.state === "dropped") return body ? [`${node.id} was dropped, but its text is still stored`] : [];
  if (!body) return [`the text of ${node.id} is missing`];
  const faults: string[] = [];
  const isInside = ({ position, passage }: { position: number; passage: number }): boolean =>
    node.firstMessage <= position && position <= node.lastMessage && holdsPassage(node, passage);
  if (!(body.pieces ?? body.lines ?? []).every(isInside)) faults.push(`${node.id} holds text from outside its span`);
  if (node.level > 0) return faults;

  const held = new Set(body.pieces?.map(({ position }) => position));
  for (const [position, print] of fingerprintsOf(node)) {
    if (held.has(position) !== isForgotten(print)) continue;
    faults.push(`${node.id} ${held.has(position) ? "still holds the forgotten" : "has lost"} message ${position}`);
  }
  const tokens = countTokens(contentOf(body));
  if (tokens !== node.tokens) faults.push(`${node.id} counts ${node.tokens} tokens, but its text has ${tokens}`);
  return faults;
}

/** The nodes whose `referenceCount` is not the number of links that end at them, each with that number. */
export function miscounted(nodes: readonly Node[], incoming: readonly Link[]): [Node, number][] {
  const counts = new Map<string, number>();
  for (const { toId } of incoming) counts.set(toId, (counts.get(toId) ?? 0) + 1);
  return nodes
    .map((node): [Node, number] => [node, counts.get(node.id) ?? 0])
    .filter(([node, count]) => node.referenceCount !== count);
}
