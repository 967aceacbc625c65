// Ways of looking that strengthen nothing.

import type { z } from "zod";
import { showAll } from "../decay/access.js";
import { previewMoment } from "../decay/preview.js";
import { MemoryError } from "../models/errors.js";
import { abridge } from "../models/message.js";
import { isSetAside } from "../models/note.js";
import { toConversation } from "../models/present.js";
import type { ConversationRecord } from "../models/records.js";
import type { listRequestSchema, PreviewRequest, ViewRequest } from "../models/requests.js";
import type { ListResult, Stats, TreeResult, ViewResult } from "../models/results.js";
import { strengthOf } from "../models/strength.js";
import { isLive } from "../models/tree.js";
import { Draft } from "../workspace/draft.js";
import type { Workspace } from "../workspace/workspace.js";

const PREVIEW_CHARACTERS = 120;

type Place = Pick<ConversationRecord, "createdAt" | "id">;

export async function list(workspace: Workspace, request: z.output<typeof listRequestSchema>): Promise<ListResult> {
  const { cursor, limit, top, ...filters } = request;
  const found = await workspace.store.conversations({
    ...filters,
    after: cursor ? readCursor(cursor) : undefined,
    limit: limit + 1,
  });
  const last = found.length > limit ? found[limit - 1] : undefined;
  const page = found.slice(0, limit);
  const conversations = top ? await withTops(workspace, page) : page.map(toConversation);
  return { conversations, nextCursor: last ? writeCursor(last) : null };
}

/** One indexed query for each conversation, which reads no text. */
async function withTops(workspace: Workspace, records: ConversationRecord[]): Promise<ListResult["conversations"]> {
  const rules = await workspace.rules();
  const listed: ListResult["conversations"] = [];
  for (const record of records) {
    const draft = new Draft(workspace.store, record, rules, workspace.now());
    const nodes = (await draft.top()).filter(isLive);
    const tokens = nodes.reduce((sum, node) => sum + node.tokens, 0);
    const strengths = nodes.reduce((sum, node) => sum + strengthOf(node, rules, draft.clock), 0);
    listed.push({ ...toConversation(record), top: { tokens, strength: strengths / (nodes.length || 1) } });
  }
  return listed;
}

export async function view(workspace: Workspace, id: string, { level }: ViewRequest): Promise<ViewResult> {
  return workspace.read(id, async (draft) => {
    const memories = await showAll(draft, level === undefined ? await draft.top() : await draft.find({ level }));
    const summary = memories.flatMap((memory) => (isSetAside(memory) ? [] : memory.content || [])).join("\n\n");
    return { ...toConversation(draft.conversation), summary, memories };
  });
}

export async function tree(workspace: Workspace, id: string, { at }: PreviewRequest): Promise<TreeResult> {
  return workspace.read(id, async (draft) => {
    const nodes = await draft.find({});
    const memories = await showAll(draft, nodes, previewMoment(draft, at).clock);
    return {
      memories: memories.map(({ content, messages, lines, ...memory }, index) => ({
        ...memory,
        coveredTokens: nodes[index]?.coveredTokens ?? 0,
        // The span has the date, so the preview's room goes to the words.
        preview: abridge(
          content.replace(/^\[\d{4}-\d\d-\d\d\]\n/gm, "").replace("\n", memory.heading ? " · " : "\n"),
          PREVIEW_CHARACTERS,
        ),
      })),
    };
  });
}

export async function stats(workspace: Workspace, pendingEmbeddings: number, isSummarizing: boolean): Promise<Stats> {
  const { stoppedAt, stoppedFor, ...decay } = (await workspace.rules()).decay;
  const totals = await workspace.store.totals();
  return { ...totals, pendingEmbeddings, pendingSummaries: isSummarizing ? totals.pendingSummaries : 0, decay };
}

function writeCursor({ createdAt, id }: Place): string {
  return Buffer.from(`${createdAt} ${id}`).toString("base64url");
}

function readCursor(cursor: string): Place {
  const [, createdAt, id] = /^(-?\d+) (.+)$/s.exec(Buffer.from(cursor, "base64url").toString()) ?? [];
  if (id === undefined)
    throw new MemoryError("invalid_input", "cursor: pass the nextCursor of an earlier page, unchanged");
  return { createdAt: Number(createdAt), id };
}
