import type { z } from "zod";
import type { CheckResult, checkRequestSchema, Fault } from "../../models/check.js";
import { MemoryError } from "../../models/errors.js";
import type { Node } from "../../models/records.js";
import { findFaults } from "../../models/soundness.js";
import type { Draft } from "../../workspace/draft.js";
import type { Workspace } from "../../workspace/workspace.js";
import { keywordFaults } from "./keywords.js";
import { miscounted, sumFaults, textFaults } from "./records.js";

interface Findings {
  memories: number;
  faults: Fault[];
}

/** Verifies a store, each conversation at one version of it, so that others can go on writing meanwhile. */
export async function check(
  workspace: Workspace,
  { rebuildIndex }: z.output<typeof checkRequestSchema>,
): Promise<CheckResult> {
  const { store, agent } = workspace;
  if (agent !== undefined)
    throw new MemoryError("invalid_input", "A check covers every agent's memories. Do it without an agent.");
  if (rebuildIndex) await store.discardDamagedIndex?.();
  const result: CheckResult = { conversations: 0, memories: 0, faults: [] };
  for await (const { id } of workspace.conversations()) {
    const findings = await checkConversation(workspace, id, rebuildIndex);
    if (!findings) continue;
    result.conversations++;
    result.memories += findings.memories;
    for (const fault of findings.faults) result.faults.push(fault);
  }
  const damage = (await store.damage?.()) ?? [];
  result.faults.unshift(...damage.map((message) => ({ conversationId: null, kind: "database" as const, message })));
  return result;
}

/** Nothing, if it was forgotten meanwhile. */
async function checkConversation(workspace: Workspace, id: string, rebuilds: boolean): Promise<Findings | undefined> {
  try {
    if (rebuilds) await workspace.edit(id, rebuild);
    return await workspace.edit(id, inspect);
  } catch (error) {
    if (!(error instanceof MemoryError && ["storage", "not_found"].includes(error.code))) throw error;
    // This throws in turn if the whole database is out of reach, which says nothing about its soundness.
    if (!(await workspace.store.conversation(id))) return undefined;
    return { memories: 0, faults: [{ conversationId: id, kind: "database", message: error.message }] };
  }
}

async function inspect(draft: Draft): Promise<Findings> {
  const nodes = await draft.find({});
  const faults = await sourceFaults(draft, nodes);
  const index = faults.length === 0 ? await keywordFaults(draft, nodes) : [];
  const references = (await wrongCounts(draft, nodes)).map(
    ([node, count]) => `${node.id} counts ${node.referenceCount} references, but has ${count}`,
  );
  return {
    memories: nodes.length,
    faults: faults.concat(
      faultsOf(draft, "sums", sumFaults(draft.conversation, nodes)),
      faultsOf(draft, "references", references),
      faultsOf(draft, "index", index),
    ),
  };
}

async function rebuild(draft: Draft): Promise<void> {
  const nodes = await draft.find({});
  // The old index may be the last that is left of damaged text.
  if ((await sourceFaults(draft, nodes)).length > 0) return;
  draft.rebuildsIndex = true;
  for (const [node, referenceCount] of await wrongCounts(draft, nodes)) draft.update(node, { referenceCount });
}

/** The faults in the tree and the text, which the index is made from. */
async function sourceFaults(draft: Draft, nodes: readonly Node[]): Promise<Fault[]> {
  const { nextMessage } = draft.conversation;
  const tree = nodes.length === 0 && nextMessage === 0 ? [] : findFaults(nodes, nextMessage);
  const bodies = await draft.store.bodies(nodes.map(({ id }) => id));
  const text = nodes.flatMap((node) => textFaults(node, bodies.get(node.id)));
  return faultsOf(draft, "tree", tree).concat(faultsOf(draft, "text", text));
}

async function wrongCounts(draft: Draft, nodes: readonly Node[]): Promise<[Node, number][]> {
  return miscounted(nodes, await draft.store.linksTo(nodes.map(({ id }) => id)));
}

function faultsOf({ conversation }: Draft, kind: Fault["kind"], messages: string[]): Fault[] {
  return messages.map((message) => ({ conversationId: conversation.id, kind, message }));
}
