import { z } from "zod";
import { LIMITS } from "./limits.js";
import { iso, readTime } from "./time.js";

const label = z.string().max(LIMITS.titleCharacters);
const text = z.string().max(LIMITS.messageCharacters);

/** A time as it is stored, on a day that every month has. Most come this way, and reading one in full is slow. */
const PLAIN_TIME = /^\d{4}-(?:0[1-9]|1[0-2])-(?:0[1-9]|1\d|2[0-8])T(?:[01]\d|2[0-3])(?::[0-5]\d){2}\.\d{3}Z$/;

const time = z
  .string()
  .refine(
    (value) => PLAIN_TIME.test(value) || readTime(value) !== undefined,
    "expected an ISO 8601 time, such as 2025-03-14T09:30:00Z",
  )
  .overwrite((value) => {
    const parsed = PLAIN_TIME.test(value) ? undefined : readTime(value);
    return parsed === undefined ? value : iso(parsed);
  });

export const roleSchema = z.enum(["user", "assistant", "system", "tool"]);

export const vectorSchema = z.array(z.number()).min(1).max(LIMITS.dimensions);

export const messageSchema = z.object({
  id: label.optional(),
  role: roleSchema.optional(),
  speaker: label.optional(),
  content: text,
  time: time.optional(),
  importance: z.number().min(0).max(1).optional(),
  toolCalls: z.array(z.object({ id: label, name: label, arguments: text })).optional(),
  toolCallId: label.optional().describe("On a tool's result: the call that it answers."),
  isError: z.boolean().optional().describe("On a tool's result: the call failed."),
  attachments: z
    .array(z.object({ name: label.optional(), mediaType: label.optional(), url: text.optional() }))
    .optional(),
  reasoning: z
    .array(z.object({ text, signature: text.optional(), redacted: text.optional() }))
    .optional()
    .describe("A model's thinking. It is stored, but neither summarised nor searched."),
  vector: vectorSchema.optional().meta({ description: "Your own embedding of the message.", writeOnly: true }),
});

export type Role = z.infer<typeof roleSchema>;
export type Message = z.infer<typeof messageSchema>;

/** The speaker of a subagent's "user", which is no person. */
export const CALLING_AGENT = "Main agent";

/** A tool's arguments are stored whole, but only this much of them is counted and summarised. See documents.ts. */
export const SHOWN_ARGUMENT_CHARACTERS = 240;

/** What a message says: its content, then a line for each attachment and tool call. */
export function textOf({ content, attachments, toolCalls }: Message): string {
  if (!attachments && !toolCalls) return content;
  const files = (attachments ?? []).map(({ name, mediaType }) => `[attached: ${name ?? mediaType ?? "file"}]`);
  const calls = (toolCalls ?? []).map((call) => `→ ${call.name} ${abridge(call.arguments, SHOWN_ARGUMENT_CHARACTERS)}`);
  return [...(content ? [content] : []), ...files, ...calls].join("\n");
}

/** The text on one line, cut to a length without parting a surrogate pair. */
export function abridge(value: string, length: number): string {
  const line = value
    .slice(0, length * 4)
    .replace(/\s+/g, " ")
    .trim();
  if (line.length <= length && value.length <= length * 4) return line;
  return `${line.slice(0, length - 1).replace(/[\ud800-\udbff]$/, "")}…`;
}
