// What the logs of coding agents have in common.
import type { Message } from "../../models/message.js";
import type { Labels } from "../../models/requests.js";
import { joinText, labelsOf } from "./records.js";

export interface Session {
  id?: string | null;
  title?: string;
  cwd?: string | null;
  isSubagent: boolean;
}

/** A log's file is named by an id, so one without a title is named after its project. */
export function logLabels(format: string, product: string, { id, title, cwd, isSubagent }: Session): Labels {
  const project = cwd?.split(/[\\/]/).findLast(Boolean);
  const name = `${product} ${isSubagent ? "subagent" : "session"}${project ? ` in ${project}` : ""}`;
  return { ...labelsOf(format, id, title ?? name), strategy: "code" };
}

/** Adds a later piece of a reply to its first, which keeps its id and time. */
export function extendReply(reply: Message, { content, toolCalls, reasoning, attachments }: Message): void {
  reply.content = joinText([reply.content, content], "\n\n");
  if (toolCalls) reply.toolCalls = [...(reply.toolCalls ?? []), ...toolCalls];
  if (reasoning) reply.reasoning = [...(reply.reasoning ?? []), ...reasoning];
  if (attachments) reply.attachments = [...(reply.attachments ?? []), ...attachments];
}
