import { z } from "zod";
import { readChatMessage } from "../../models/chat/read.js";
import type { Message } from "../../models/message.js";
import { CALLING_AGENT } from "../../models/message.js";
import { placeTime } from "../dates/dates.js";
import { extendReply, logLabels } from "../exports/agent-log.js";
import { eachLine, isEmpty, joinText, ofType, optionalText, type Skip, stamp } from "../exports/records.js";
import { isObject } from "../files/json.js";
import type { Format, Found, Input } from "../format.js";

const flag = z.boolean().nullish();

const lineSchema = z.object({
  type: z.string(),
  sessionId: optionalText,
  agentId: optionalText,
  uuid: optionalText,
  parentUuid: optionalText,
  timestamp: optionalText,
  cwd: optionalText,
  isSidechain: flag,
  isMeta: flag,
  isApiErrorMessage: flag,
  isCompactSummary: flag,
  message: z.object({ id: optionalText, content: z.unknown() }).nullish(),
  attachment: z.looseObject({}).nullish(),
  customTitle: optionalText,
  aiTitle: optionalText,
  summary: optionalText,
  leafUuid: optionalText,
});

type Line = z.output<typeof lineSchema>;

/** A session, or one of its subagents. */
interface Thread {
  id: string | undefined;
  cwd: string | null | undefined;
  isSubagent: boolean;
  messages: Message[];
  /** The API's id for the last message, if that is a reply. */
  reply?: string | null;
  titles: { custom?: string; ai?: string; summary?: string };
}

/** What a log may open with, before anything is said. */
const OPENING_TYPES = new Set<unknown>([
  "queue-operation",
  "custom-title",
  "ai-title",
  "permission-mode",
  "last-prompt",
]);

const NOTICE_TAGS = ["system-reminder", "local-command-stdout", "local-command-stderr", "local-command-caveat"];

export const claudeCode: Format = {
  name: "claude-code",
  expects: 'a Claude Code log: JSON Lines with "type" and "sessionId"',
  companions: /(?:^|\/)(?:sessions-index\.json|agent-[^/]+\.meta\.json|tool-results\/.*)$/,
  recognizes: ({ json }) => !!json?.sample.some(isLogLine),
  async *read(input) {
    const log = new Log(input);
    await eachLine(input, lineSchema, (line, position) => log.add(line, position));
    yield* log.conversations();
  },
};

function isLogLine(line: unknown): boolean {
  if (!isObject(line) || typeof line.type !== "string") return false;
  if (line.type === "summary") return "leafUuid" in line;
  if (line.type === "file-history-snapshot") return true;
  return "sessionId" in line && (isObject(line.message) || "parentUuid" in line || OPENING_TYPES.has(line.type));
}

/** Lines are taken in the file's order: parallel tools fork `parentUuid`, and parents go missing. */
class Log {
  private readonly threads = new Map<string | undefined, Thread>();
  private readonly byUuid = new Map<unknown, Thread>();
  private readonly summaries: Line[] = [];
  private session: string | undefined;
  private latest: { main?: Thread; subagent?: Thread } = {};

  constructor(private readonly input: Input) {}

  add(line: Line, position: number): void {
    const id = line.uuid ?? `line-${position}`;
    if (line.type === "summary") this.summaries.push(line);
    else if (this.byUuid.has(id)) this.input.skip("repeated log entries");
    else this.addEntry(line, id);
  }

  private addEntry(line: Line, id: string): void {
    const { skip, timezone } = this.input;
    const thread = this.threadOf(line, id);
    this.byUuid.set(id, thread);
    if (line.type === "custom-title") thread.titles.custom = line.customTitle ?? undefined;
    else if (line.type === "ai-title") thread.titles.ai = line.aiTitle ?? undefined;
    else if (line.isMeta || line.isApiErrorMessage) skip("notices from Claude Code");
    else if (line.isCompactSummary && thread.messages.length > 0) skip("summaries of messages that are in the log");
    else this.say(thread, line, stamp(messagesOf(line, skip), id, placeTime(line.timestamp ?? "", timezone)));
  }

  *conversations(): Iterable<Found> {
    // A log can open with the summaries of other sessions.
    for (const { leafUuid, summary } of this.summaries) {
      const thread = leafUuid ? this.byUuid.get(leafUuid) : this.latest.main;
      if (thread && summary) thread.titles.summary = summary;
    }
    const threads = [...this.threads.values()].filter(({ messages }) => messages.length > 0);
    if (threads.length === 0) yield { labels: {}, messages: [] };
    for (const { messages, titles, ...thread } of threads) {
      const title = titles.custom || titles.ai || titles.summary;
      yield { labels: logLabels("claude-code", "Claude Code", { ...thread, title }), messages };
    }
  }

  /** A resumed session repeats lines of the one before it, which keep their `sessionId`. */
  private threadOf(line: Line, uuid: string): Thread {
    this.session = line.sessionId ?? this.session;
    const isSubagent = line.isSidechain === true;
    // Older logs don't name their subagents: each is a chain from a line without a parent.
    const parent = this.byUuid.get(line.parentUuid);
    const chain = parent?.isSubagent ? parent : line.parentUuid ? this.latest.subagent : undefined;
    const id = isSubagent
      ? (!line.agentId && chain?.id) || `${this.session}-agent-${line.agentId ?? uuid}`
      : this.session;
    const thread = this.threads.get(id) ?? { id, cwd: line.cwd, isSubagent, messages: [], titles: {} };
    thread.cwd ??= line.cwd;
    this.threads.set(id, thread);
    this.latest[isSubagent ? "subagent" : "main"] = thread;
    return thread;
  }

  /** The lines of one reply are joined until a result comes between, so that only the last message ever changes. */
  private say(thread: Thread, line: Line, messages: Message[]): void {
    for (const message of messages) {
      const last = thread.messages.at(-1);
      const reply = message.role === "assistant" ? line.message?.id : undefined;
      if (thread.isSubagent && message.role === "user") message.speaker = CALLING_AGENT;
      if (last && reply && reply === thread.reply) extendReply(last, message);
      else thread.messages.push(message);
      thread.reply = reply;
    }
  }
}

function messagesOf({ type, message, attachment, isCompactSummary }: Line, skip: Skip): Message[] {
  const isQueued = attachment?.type === "queued_command" && attachment.commandMode === "prompt";
  if (type !== "user" && type !== "assistant" && !isQueued) {
    skip(ofType("log entries", type));
    return [];
  }
  const raw = isQueued ? { role: "user", content: attachment.prompt } : { role: type, content: message?.content };
  return readChatMessage(raw, skip).flatMap((said): Message[] => {
    if (isCompactSummary) return [{ role: "system", content: `[summary of earlier messages]\n${said.content}` }];
    const content = said.role === "assistant" ? said.content : withoutNotices(said.content, skip);
    const kept = { ...said, content: said.role === "user" ? asTyped(content) : content };
    if (said.role === "tool" || !isEmpty(kept)) return [kept];
    if (content === said.content) skip("empty messages");
    return [];
  });
}

function withoutNotices(text: string, skip: Skip): string {
  let rest = text;
  for (const tag of NOTICE_TAGS) {
    const [before = "", ...pieces] = rest.split(`<${tag}>`);
    const close = `</${tag}>`;
    const after = (piece: string): string =>
      piece.includes(close) ? piece.slice(piece.indexOf(close) + close.length) : `<${tag}>${piece}`;
    rest = before + pieces.map(after).join("");
  }
  if (rest === text) return text;
  skip("notices from Claude Code");
  return rest.trim();
}

/** A slash command is logged as tags. */
function asTyped(text: string): string {
  const name = /^<command-(?:name|message)>/.test(text) && /<command-name>\/?([^<]+)</.exec(text)?.[1];
  if (!name) return text;
  return joinText([`/${name}`, text.split("<command-args>")[1]?.split("</command-args>")[0]], " ");
}
