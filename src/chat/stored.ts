// A stored conversation as the messages of a chat API.

import { textOf } from "../models/message.js";
import { isSetAside } from "../models/note.js";
import type { Piece } from "../models/records.js";
import type { ChatFormat } from "../models/requests.js";
import { joinPieces } from "../models/transcript.js";
import { isLive } from "../models/tree.js";
import type { Assembled, Assembler, ContextText } from "../recall/assemble/answers.js";
import { newestChunks } from "../recall/assemble/recent.js";
import type { Ranked } from "../recall/rank/rank.js";
import { standingIn } from "../recall/standing.js";
import { countTokens } from "../text/tokens.js";
import type { Draft } from "../workspace/draft.js";
import { compose } from "./compose.js";
import { costOf, costOfPrompt } from "./cost.js";
import { joinSides, writeChat } from "./dialects.js";
import { StoredPast } from "./past.js";
import { type Entry, entryOf, type Start, turnsOf } from "./turns.js";

interface Request {
  format: ChatFormat;
  budget: number;
  recent?: number;
}

export function asChat(format: ChatFormat, { budget, recent }: Omit<Request, "format">): Assembler<ContextText> {
  return (draft, answers) => storedChat(draft, answers, { format, budget, recent });
}

async function storedChat(
  draft: Draft,
  answers: readonly Ranked[],
  { format, budget, recent }: Request,
): Promise<Assembled<ContextText>> {
  const system = await systemPrompt(draft);
  const prompt = system.map((content) => entryOf({ role: "system", content }));
  const promptTokens = costOfPrompt(prompt, budget, countTokens);
  const entries = await newestEntries(draft, format, system.length, budget);
  const past = new StoredPast(draft, answers);
  const turns = turnsOf(entries);
  // Anthropic wants the user to speak first, and an opening insert does.
  const hasPast =
    (entries[0]?.position ?? draft.conversation.nextMessage) > system.length ||
    (format === "anthropic" && turns[0]?.role !== "user");
  const arrangement = { turns, room: budget - promptTokens, recent, count: countTokens, hasPast };
  const sent = await compose(
    { ...arrangement, recalls: answers.length > 0 },
    { id: draft.conversation.id, past, standing: standingIn([draft.conversation]) },
  );

  const all = [...prompt, ...sent];
  const quoted = [...past.outlined, ...past.recalled].map(({ memoryId }) => memoryId);
  const kept = entries.filter(({ raw }) => sent.some((entry) => entry.raw === raw)).map(({ memoryId }) => memoryId);
  const result = {
    text: all.flatMap(({ read }) => read.map((message) => `${message.role}: ${textOf(message)}`)).join("\n"),
    tokens: costOf(all, countTokens),
    memoryIds: [...new Set([...quoted, ...kept])],
    messages: joinSides(
      (format === "anthropic" ? sent : all).map(({ raw }) => raw),
      format,
    ),
    ...(format === "anthropic" && system.length > 0 && { system: system.join("\n") }),
  };
  return { result, shown: past.shown };
}

/** The system messages that open the conversation, while they are live. */
async function systemPrompt(draft: Draft): Promise<string[]> {
  const prompt: string[] = [];
  for (let passage = 0; ; ) {
    const [chunk] = draft.adopt(await draft.store.chunksAt(draft.conversation.id, [passage]));
    const { pieces = [] } = chunk && isLive(chunk) ? await draft.body(chunk) : {};
    for (const { role, position, content } of pieces) {
      if (role !== "system" || position > prompt.length) return prompt;
      prompt[position] = (prompt[position] ?? "") + content;
    }
    if (!chunk || pieces.length === 0) return prompt;
    passage = chunk.lastPassage + 1;
  }
}

/** The newest whole messages from the position `first` on: a little more than `tokens`, if there are so many. */
async function newestEntries(
  draft: Draft,
  format: ChatFormat,
  first: number,
  tokens: number,
): Promise<(Entry & Start & { memoryId: string })[]> {
  const pieces: Piece[] = [];
  const starts = new Map<number, Start & { memoryId: string }>();
  let tokensBefore = draft.conversation.tokens;
  for await (const chunk of newestChunks(draft, await draft.top())) {
    const [oldest] = pieces;
    const isEnough = draft.conversation.tokens - tokensBefore > tokens && !oldest?.offset && oldest?.role !== "tool";
    if (isEnough || !isLive(chunk)) break;
    for (const piece of (await draft.body(chunk)).pieces?.toReversed() ?? []) {
      tokensBefore -= piece.tokens;
      if (piece.position >= first && !isSetAside(piece)) pieces.unshift(piece);
      starts.set(piece.position, { position: piece.position, tokensBefore, memoryId: chunk.id });
    }
  }
  const messages = joinPieces(pieces);
  const written = writeChat([...messages.values()], format);
  return [...messages.keys()].flatMap((position, i) => {
    const [raw, start] = [written[i], starts.get(position)];
    return raw && start ? { ...entryOf(raw), ...start } : [];
  });
}
