import type { z } from "zod";
import type { ConversationRecord } from "../../models/records.js";
import type { exportRequestSchema } from "../../models/requests.js";
import type { Draft } from "../../workspace/draft.js";
import type { Workspace } from "../../workspace/workspace.js";
import { BACKUP_HEADER, toBackup } from "./backup.js";
import { toMarkdown } from "./markdown.js";

type Request = z.output<typeof exportRequestSchema>;

/** How a format writes a conversation, and what it puts around and between them. */
interface Layout {
  start?: string;
  write(draft: Draft): Promise<string>;
  between: string;
  end?: string;
}

/** One conversation or all of them, a conversation at a time. */
export async function* exportStore(workspace: Workspace, request: Request): AsyncGenerator<string> {
  const { conversationId } = request;
  const only = conversationId === undefined ? undefined : await workspace.conversation(conversationId);
  const conversations = only ? [only] : workspace.conversations();
  const { start, write, between, end } = await layoutOf(workspace, request, only);
  if (start) yield start;
  let separator = "";
  for await (const { id } of conversations) {
    const writing = workspace.read(id, write);
    const text = await (only ? writing : workspace.unlessForgotten(id, writing));
    if (text === undefined) continue;
    yield separator + text;
    separator = between;
  }
  if (end) yield end;
}

async function layoutOf(
  workspace: Workspace,
  { format, archive }: Request,
  only?: ConversationRecord,
): Promise<Layout> {
  switch (format) {
    case "markdown":
      return { write: (draft) => toMarkdown(draft, archive), between: "\n" };
    case "json": {
      const header = JSON.stringify({ ...BACKUP_HEADER, decay: (await workspace.rules()).decay });
      return {
        start: `${header.slice(0, -1)},"conversations":[\n`,
        write: async (draft) => JSON.stringify(await toBackup(draft)),
        between: ",\n",
        end: "\n]}\n",
      };
    }
    case "html": {
      const { htmlStart, toHtml, HTML_END } = await import("./html.js");
      const start = htmlStart(only?.title ?? only?.id ?? "All conversations");
      return { start, write: (draft) => toHtml(draft, only !== undefined, archive), between: "\n", end: HTML_END };
    }
  }
}
