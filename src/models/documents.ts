// What a model writes through a tool, such as a file or an artifact. A message's text has only the start of it.
import { type Message, SHOWN_ARGUMENT_CHARACTERS } from "./message.js";

export interface ToolDocument {
  /** The tool's name. */
  tool: string;
  text: string;
}

/** The whole arguments of each call that `textOf` cuts short, as plain text. */
export function documentsOf({ toolCalls = [] }: Pick<Message, "toolCalls">): ToolDocument[] {
  return toolCalls
    .filter((call) => call.arguments.length > SHOWN_ARGUMENT_CHARACTERS)
    .map((call) => ({ tool: call.name, text: readable(call.arguments) }));
}

export function documentsIn(messages: readonly Pick<Message, "toolCalls">[] = []): ToolDocument[] {
  return messages.flatMap(documentsOf);
}

export function documentTitle({ tool }: ToolDocument): string {
  return `The whole call to ${tool}`;
}

/** A memory's content, and after it the documents that it only begins. */
export function withDocuments({ content, messages }: { content: string; messages?: Message[] }): string {
  return [content, ...documentsIn(messages).map((one) => `${documentTitle(one)}:\n${one.text}`)].join("\n\n");
}

/** JSON's escapes would join each line to the next. Models also write arguments that are no JSON, which stay as they are. */
function readable(json: string): string {
  try {
    return linesOf(JSON.parse(json)).join("\n");
  } catch {
    return json;
  }
}

function linesOf(value: unknown, name?: string): string[] {
  if (Array.isArray(value)) return value.flatMap((item) => linesOf(item, name));
  if (typeof value === "object" && value !== null)
    return Object.entries(value).flatMap(([key, field]) => linesOf(field, key));
  const text = String(value);
  return [name === undefined ? text : `${name}:${text.includes("\n") ? "\n" : " "}${text}`];
}
