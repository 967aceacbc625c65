// Ways of looking that strengthen nothing.

import { showAll } from "../decay/access.js";
import { previewMoment } from "../decay/preview.js";
import { abridge } from "../models/message.js";
import { isSetAside } from "../models/note.js";
import { toConversation } from "../models/present.js";
import type { PreviewRequest, ViewRequest } from "../models/requests.js";
import type { Stats, TreeResult, ViewResult } from "../models/results.js";
import type { Workspace } from "../workspace/workspace.js";

const PREVIEW_CHARACTERS = 120;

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
