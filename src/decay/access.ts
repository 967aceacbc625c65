// The ways in which a caller strengthens a memory: by reading it, reinforcing it or marking it.
import { refreshAbove } from "../compression/compress.js";
import { MemoryError } from "../models/errors.js";
import { toMemory } from "../models/present.js";
import type { Node } from "../models/records.js";
import type { MarkRequest, MemoryRef, ReinforceRequest } from "../models/requests.js";
import type { DrillResult, Memory } from "../models/results.js";
import { accessed, restarted, strengthOf } from "../models/strength.js";
import { isLive } from "../models/tree.js";
import type { Draft } from "../workspace/draft.js";
import type { Workspace } from "../workspace/workspace.js";
import { recordVerdict } from "./feedback.js";

export async function access(
  workspace: Workspace,
  ref: MemoryRef,
  options: { touch: boolean; withParents: boolean },
): Promise<DrillResult> {
  return workspace.editMemory(ref, async (draft, node) => {
    const parents = options.withParents ? await draft.parentsOf(node) : [];
    if (options.touch) for (const read of [node, ...parents].filter(isLive)) await touch(draft, read);
    return { memory: await show(draft, node), parents: await showAll(draft, parents) };
  });
}

export async function reinforce(workspace: Workspace, ref: MemoryRef, verdict: ReinforceRequest): Promise<Memory> {
  return workspace.editMemory(ref, async (draft, node) => {
    requireLive(node, "reinforce");
    await recordVerdict(draft, node, verdict);
    return show(draft, node);
  });
}

export async function mark(workspace: Workspace, ref: MemoryRef, marks: MarkRequest): Promise<Memory> {
  return workspace.editMemory(ref, async (draft, node) => {
    const { pinned = node.pinned, importance = node.importance, tags = node.tags } = marks;
    if (pinned) requireLive(node, "pin");
    // A pin held it at full strength, so that is where it fades from.
    if (node.pinned && !pinned) draft.update(node, restarted(node, draft));
    if (isLive(node) && (pinned !== node.pinned || importance !== node.importance)) await refreshAbove(draft, node);
    draft.update(node, { pinned, importance, tags: [...new Set(tags)] });
    return show(draft, node);
  });
}

/** Counts an access, and lets the summaries above give the memory more room. */
export async function touch(draft: Draft, node: Node): Promise<void> {
  draft.update(node, accessed(node, draft));
  await refreshAbove(draft, node);
}

/** A memory as callers see it, with its strength at the reading `at` of its clock. */
export async function show(draft: Draft, node: Node, at: number = draft.clock): Promise<Memory> {
  return toMemory(node, isLive(node) ? await draft.body(node) : {}, strengthOf(node, draft.rules, at));
}

export async function showAll(draft: Draft, nodes: readonly Node[], at: number = draft.clock): Promise<Memory[]> {
  await draft.load(nodes.filter(isLive));
  return Promise.all(nodes.map((node) => show(draft, node, at)));
}

function requireLive(node: Node, action: string): void {
  if (isLive(node)) return;
  const step =
    node.state === "archived" ? "Restore it first" : `Its text is gone for good, so ${action} a summary above it`;
  throw new MemoryError("conflict", `The memory ${node.id} is pruned, so there is nothing to ${action}. ${step}.`);
}
