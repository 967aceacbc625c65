import { MemoryError } from "../models/errors.js";
import type { Message } from "../models/message.js";
import type { Entry } from "./turns.js";

export type Counter = (text: string) => number;

/** The role and the marks around a message, or around a tool call. */
const FRAME_TOKENS = 4;
/** What providers charge for a picture of about a megapixel. A file's true cost can't be told from here. */
const ATTACHMENT_TOKENS = 1000;

/** All that a provider is sent: text, thinking, tool calls in full, and attachments. */
export function costOf(entries: readonly Entry[], count: Counter): number {
  let tokens = 0;
  for (const { read } of entries) for (const message of read) tokens += costOfMessage(message, count);
  return tokens;
}

/** Instructions are never cut. */
export function costOfPrompt(prompt: readonly Entry[], budget: number, count: Counter): number {
  const tokens = costOf(prompt, count);
  if (tokens <= budget) return tokens;
  throw new MemoryError(
    "invalid_input",
    `The system prompt alone has ${tokens} tokens. Raise the budget of ${budget}.`,
  );
}

function costOfMessage(message: Message, count: Counter): number {
  const { speaker = "", content, toolCalls = [], reasoning = [], attachments = [] } = message;
  const texts = [
    speaker,
    content,
    ...toolCalls.flatMap((call) => [call.name, call.arguments]),
    ...reasoning.map(({ text }) => text),
  ];
  const frames = FRAME_TOKENS * (1 + toolCalls.length) + ATTACHMENT_TOKENS * attachments.length;
  return texts.reduce((tokens, text) => tokens + (text ? count(text) : 0), frames);
}
