import { withoutAlias } from "../../workspace/agents/alias.js";
import type { Draft } from "../../workspace/draft.js";
import { pieceOf } from "../reading.js";

/** The positions in a notebook of the facts, of any status, that name a conversation as their source and refer to it. */
export async function positionsDrawnFrom(notebook: Draft, conversationId: string): Promise<number[]> {
  const memoryIds = new Set((await notebook.store.nodes({ conversationId })).map(({ id }) => id));
  const facts = await notebook.find({ level: 0 }, ({ kind }) => kind === "fact");
  await notebook.load(facts);
  const positions: number[] = [];
  for (const fact of facts) {
    const { source, refersTo = [] } = (await pieceOf(notebook, fact))?.note ?? {};
    if (source !== withoutAlias(conversationId)) continue;
    // An edit may have taken away the memory that it was drawn from.
    if (
      refersTo.some((id) => memoryIds.has(id)) ||
      (await notebook.store.nodes({ ids: refersTo })).length < refersTo.length
    )
      positions.push(fact.firstMessage);
  }
  return positions;
}
