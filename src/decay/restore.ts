import { refreshAbove } from "../compression/compress.js";
import { writeSummary } from "../compression/summarize.js";
import { MemoryError } from "../models/errors.js";
import type { Node } from "../models/records.js";
import type { MemoryRef } from "../models/requests.js";
import type { RestoreResult } from "../models/results.js";
import { restarted } from "../models/strength.js";
import { isLive } from "../models/tree.js";
import type { Draft } from "../workspace/draft.js";
import type { Workspace } from "../workspace/workspace.js";
import { show } from "./access.js";

/** Brings a memory back from the archive at full strength, with the path above it and, if `deep`, all below it. */
export async function restore(
  workspace: Workspace,
  ref: MemoryRef,
  { deep }: { deep: boolean },
): Promise<RestoreResult> {
  return workspace.editMemory(ref, async (draft, node) => {
    const restored = await restoreNode(draft, node, deep);
    return { ...(await show(draft, node)), restored };
  });
}

/** Returns how many memories came back. */
export async function restoreNode(draft: Draft, node: Node, deep: boolean): Promise<number> {
  const archived = (deep ? await draft.descend([node]) : [node]).filter(({ state }) => state === "archived");
  if (node.state === "dropped" && archived.length === 0) {
    throw new MemoryError(
      "not_restorable",
      `The memory ${node.id} was pruned without the archive, or purged from it. Only the summaries above it are left.`,
    );
  }
  const returning = new Set(archived);
  for (const below of archived)
    for (const above of await draft.pathAbove(below)) if (!isLive(above)) returning.add(above);
  await draft.load([...returning]);
  for (const memory of [...returning].sort((a, b) => a.level - b.level)) {
    const wasDropped = memory.state === "dropped";
    const body = await draft.body(memory);
    draft.update(memory, { state: "live", ...restarted(memory, draft) }, {});
    // A summary on the path that is gone for good is written anew from what has come back.
    if (wasDropped) await writeSummary(draft, memory);
    // The passages that were rescued from it no longer need their extra room above.
    const [child] = await draft.pathAbove(memory);
    const { lines = [] } = child ? await draft.body(child) : {};
    if (body.uses || lines.some(({ rescued }) => rescued)) await refreshAbove(draft, memory);
  }
  return returning.size;
}
