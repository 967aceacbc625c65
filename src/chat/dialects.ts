// Stored messages, written as each chat API takes them.
import { defined, type Fields, fieldsOf } from "../models/chat/parts.js";
import { type Message, textOf } from "../models/message.js";
import type { ChatFormat } from "../models/requests.js";

type Attachment = NonNullable<Message["attachments"]>[number];

/** `tools` has the names of the tools that were called, by the ids of the calls. */
const DIALECTS: Record<ChatFormat, (message: Message, tools: ReadonlyMap<string, string>) => Fields> = {
  openai: openAi,
  anthropic,
  "ai-sdk": aiSdk,
};

/** Anthropic refuses a whole request for one inline picture of another type. */
const PICTURE_URLS: Record<ChatFormat, RegExp> = {
  openai: /^(?:https?|data):/,
  anthropic: /^(?:https?:|data:image\/(?:jpeg|png|gif|webp);base64,)/,
  "ai-sdk": /^(?:https?|data):/,
};

/** For each message, how it is sent; undefined for one that says nothing, which providers refuse. */
export function writeChat(messages: readonly Message[], format: ChatFormat): (Fields | undefined)[] {
  const tools = new Map<string, string>();
  return messages.map((stored) => {
    const message = withoutLostFiles(stored, format);
    for (const { id, name } of message.toolCalls ?? []) tools.set(id, name);
    return /\S/.test(textOf(message)) || message.role === "tool" ? DIALECTS[format](message, tools) : undefined;
  });
}

/** Only a user's pictures can be sent again. Other files are named in the text, and so are people. */
function withoutLostFiles({ attachments = [], ...message }: Message, format: ChatFormat): Message {
  const { role = "user", speaker } = message;
  const isPicture = ({ mediaType, url }: Attachment): boolean =>
    role === "user" && /^image/.test(mediaType ?? "") && PICTURE_URLS[format].test(url ?? "");
  const text = textOf({ content: message.content, attachments: attachments.filter((file) => !isPicture(file)) });
  const pictures = attachments.filter(isPicture);
  const content = speaker && role === "user" ? `${speaker}: ${text}` : text;
  return defined({ ...message, role, content, attachments: pictures.length > 0 ? pictures : undefined });
}

function openAi({ role, content, toolCalls, toolCallId, attachments }: Message): Fields {
  if (role === "tool") return { role, tool_call_id: toolCallId, content };
  const pictures = attachments?.map(({ url }) => ({ type: "image_url", image_url: { url } }));
  const calls = toolCalls?.map(({ id, ...called }) => ({ id, type: "function", function: called }));
  if (calls?.length) return { role, content: content || null, tool_calls: calls };
  return { role, content: pictures ? [...textParts(content), ...pictures] : content };
}

function anthropic(message: Message): Fields {
  const { role, content, toolCalls = [], toolCallId, isError, attachments = [], reasoning = [] } = message;
  if (role === "tool") {
    const result = { type: "tool_result", tool_use_id: safeId(toolCallId), content, is_error: isError };
    return { role: "user", content: [defined(result)] };
  }
  // Thinking that Anthropic did not sign is refused.
  const thinking = reasoning.flatMap(({ text, signature, redacted }): Fields[] => {
    if (redacted) return [{ type: "redacted_thinking", data: redacted }];
    return signature ? [{ type: "thinking", thinking: text, signature }] : [];
  });
  const pictures = attachments.map(({ url = "" }) => {
    const [start, type] = /^data:([^;]*);base64,/.exec(url) ?? [];
    const source = start ? { type: "base64", media_type: type, data: url.slice(start.length) } : { type: "url", url };
    return { type: "image", source };
  });
  const calls = toolCalls.map(({ id, name, arguments: text }) => ({
    type: "tool_use",
    id: safeId(id),
    name,
    input: inputOf(text),
  }));
  const isPlain = thinking.length + pictures.length + calls.length === 0;
  return {
    role: role === "assistant" ? role : "user",
    content: isPlain ? content : [...thinking, ...textParts(content), ...pictures, ...calls],
  };
}

function aiSdk(message: Message, tools: ReadonlyMap<string, string>): Fields {
  const { role, content, toolCalls = [], toolCallId = "", isError, attachments = [], reasoning = [] } = message;
  if (role === "tool") {
    const output = { type: isError ? "error-text" : "text", value: content };
    return { role, content: [{ type: "tool-result", toolCallId, toolName: tools.get(toolCallId), output }] };
  }
  const thinking = reasoning.map(({ text, signature, redacted: redactedData }) => {
    const signed = (signature ?? redactedData) && {
      providerOptions: { anthropic: defined({ signature, redactedData }) },
    };
    return { type: "reasoning", text, ...signed };
  });
  const pictures = attachments.map(({ url }) => ({ type: "image", image: url }));
  const calls = toolCalls.map(({ id, name, arguments: text }) => ({
    type: "tool-call",
    toolCallId: id,
    toolName: name,
    input: inputOf(text),
  }));
  const isPlain = thinking.length + pictures.length + calls.length === 0;
  return { role, content: isPlain ? content : [...thinking, ...textParts(content), ...pictures, ...calls] };
}

/** Anthropic wants the sides to take turns. It and the AI SDK have the results of parallel calls in one message. */
export function joinSides(messages: Fields[], format: ChatFormat): Fields[] {
  const joined: Fields[] = [];
  const partsOf = ({ content }: Fields): Fields[] =>
    typeof content === "string" ? textParts(content) : (content as Fields[]);
  for (const message of messages) {
    const last = joined.at(-1);
    const joins = format === "anthropic" || (format === "ai-sdk" && message.role === "tool");
    if (joins && last && last.role === message.role) last.content = [...partsOf(last), ...partsOf(message)];
    else joined.push({ ...message });
  }
  return joined;
}

function textParts(text: string): Fields[] {
  return /\S/.test(text) ? [{ type: "text", text }] : [];
}

function safeId(id = ""): string {
  return id.replace(/[^\w-]/g, "_") || "call";
}

/** Arguments have to be an object, though some tools take plain text and some models write invalid JSON. */
function inputOf(text: string): Fields {
  try {
    const input: unknown = JSON.parse(text);
    return fieldsOf(input) === input ? (input as Fields) : { input };
  } catch {
    return { input: text };
  }
}
