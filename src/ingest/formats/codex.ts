import { z } from "zod";
import { parse } from "../../models/errors.js";
import type { Message } from "../../models/message.js";
import { CALLING_AGENT } from "../../models/message.js";
import { placeTime } from "../dates/dates.js";
import { extendReply, logLabels, type Session } from "../exports/agent-log.js";
import { eachLine, isEmpty, joinText, listOf, ofType, optionalText, type Skip, tidy } from "../exports/records.js";
import { isObject } from "../files/json.js";
import type { Format } from "../format.js";

const lineSchema = z.looseObject({ type: optionalText, timestamp: optionalText, payload: z.looseObject({}).nullish() });
const metaSchema = z.object({ id: optionalText, cwd: optionalText, source: z.unknown().optional() });
const partsSchema = listOf(z.object({ type: optionalText, text: optionalText }));

const itemSchema = z.looseObject({
  type: z.string(),
  id: optionalText,
  role: optionalText,
  name: optionalText,
  call_id: optionalText,
});

type Item = z.output<typeof itemSchema>;

/** What Codex itself sends in the user's name. */
const INJECTED =
  /^\s*(?:<(?:environment_context|user_instructions|turn_aborted|subagent_notification|skill)>|# AGENTS\.md instructions for|<\/?image\b[^>]*>$)/;

export const codex: Format = {
  name: "codex",
  expects: 'a Codex rollout: JSON Lines that start with "session_meta"',
  recognizes: ({ json }) => !!json && (json.sample.some(isEnvelope) || isEarlyRollout(json.sample)),
  async *read(input) {
    const messages: Message[] = [];
    let session: Session | undefined;
    await eachLine(input, lineSchema, (line, position) => {
      const { type, payload } = line;
      if (type === "session_meta" || (position === 1 && !type)) {
        const { id, cwd, source } = parse(metaSchema, payload ?? line);
        // A fork goes on to repeat the header of the session that it came from.
        session ??= { id, cwd, isSubagent: isObject(source) && "subagent" in source };
      } else if (payload?.type === "thread_rolled_back") {
        rollBack(messages, parse(z.object({ num_turns: z.number() }), payload).num_turns, input.skip);
      } else if (type === "response_item" || (type && !payload)) {
        const item = parse(itemSchema, payload ?? line);
        const message = readItem(item, input.skip);
        if (!message) return;
        const speaker = session?.isSubagent && message.role === "user" ? CALLING_AGENT : undefined;
        const time = placeTime(line.timestamp ?? "", input.timezone);
        append(messages, tidy({ id: item.id || `item-${position}`, ...message, speaker, time }));
      } else {
        input.skip(ofType("log entries", type ?? "state"));
      }
    });
    yield { labels: logLabels("codex", "Codex", session ?? { isSubagent: false }), messages };
  },
};

function isEnvelope(line: unknown): boolean {
  return isObject(line) && isObject(line.payload) && (line.type === "session_meta" || line.type === "response_item");
}

function isEarlyRollout([header, ...rest]: readonly unknown[]): boolean {
  if (!isObject(header) || !("id" in header && "timestamp" in header) || "type" in header || "role" in header)
    return false;
  const isItem = (line: unknown): boolean =>
    isObject(line) && (line.record_type === "state" || (line.type === "message" && Array.isArray(line.content)));
  return rest.length > 0 ? rest.some(isItem) : "instructions" in header;
}

/** Reasoning, words and calls are logged apart, but are one reply. */
function append(messages: Message[], message: Message): void {
  const last = messages.at(-1);
  if (last?.role === "assistant" && message.role === "assistant" && (!last.content || !message.content))
    extendReply(last, message);
  else messages.push(message);
}

function rollBack(messages: Message[], turns: number, skip: Skip): void {
  const before = messages.length;
  for (let left = turns; left > 0 && messages.length > 0; ) if (messages.pop()?.role === "user") left--;
  if (before > messages.length) skip("messages that were rolled back", before - messages.length);
}

function readItem(item: Item, skip: Skip): Message | undefined {
  const id = item.call_id ?? item.id ?? "";
  switch (item.type) {
    case "message":
      return readMessage(item, skip);
    case "function_call":
    case "custom_tool_call":
    case "local_shell_call": {
      const call = { id, name: item.name ?? "shell", arguments: asText(item.arguments ?? item.input ?? item.action) };
      return { role: "assistant", content: "", toolCalls: [call] };
    }
    case "function_call_output":
    case "custom_tool_call_output":
      return { role: "tool", toolCallId: id, ...readOutput(item.output, skip) };
    case "reasoning": {
      const reasoning = parse(partsSchema, item.summary).flatMap(({ text }) => (text ? [{ text }] : []));
      if (reasoning.length > 0) return { role: "assistant", content: "", reasoning };
      return void skip("pieces of encrypted reasoning");
    }
    default:
      return void skip(ofType("log entries", item.type));
  }
}

function readMessage({ role, content }: Item, skip: Skip): Message | undefined {
  if (role !== "user" && role !== "assistant") return void skip("instructions from Codex");
  const parts = parse(partsSchema, typeof content === "string" ? [{ text: content }] : content);
  const said = parts.filter(({ text }) => role !== "user" || !INJECTED.test(text ?? ""));
  if (said.length < parts.length) skip("instructions from Codex", parts.length - said.length);
  const message: Message = { role, ...readParts(said, skip) };
  if (!isEmpty(message)) return message;
  if (said.length === parts.length) skip("empty messages");
  return undefined;
}

function readParts(parts: z.output<typeof partsSchema>, skip: Skip): Message {
  const attachments: Message["attachments"] = [];
  for (const { type, text } of parts) {
    if (type === "input_image") attachments.push({ mediaType: "image" });
    else if (typeof text !== "string") skip(ofType("parts", type));
  }
  return { content: joinText(parts.map(({ text }) => text)), attachments };
}

function readOutput(output: unknown, skip: Skip): Message {
  if (Array.isArray(output)) return readParts(parse(partsSchema, output), skip);
  const result = unwrapped(output);
  if (!isObject(result)) return { content: asText(result) };
  const failed = result.success === false || (isObject(result.metadata) && !!result.metadata.exit_code);
  return { content: asText(result.output ?? result.content ?? result), isError: failed || undefined };
}

/** The shell's output comes as JSON in a string, with its exit code. */
function unwrapped(output: unknown): unknown {
  if (typeof output !== "string" || !output.startsWith('{"output":')) return output;
  try {
    const result: unknown = JSON.parse(output);
    return isObject(result) && isObject(result.metadata) ? result : output;
  } catch {
    return output;
  }
}

function asText(value: unknown): string {
  return typeof value === "string" ? value : (JSON.stringify(value) ?? "");
}
