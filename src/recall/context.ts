import type { ContextResult } from "../models/results.js";
import type { StoreReader } from "../storage/store.js";
import type { Workspace } from "../workspace/workspace.js";
import type { Assembler, ContextText } from "./assemble/answers.js";
import type { Ranked } from "./rank/rank.js";
import { type RecallRequest, recall } from "./recall.js";
import { restorableAmong } from "./retrieve/candidates.js";
import type { VectorSearch } from "./vector-search.js";

/** The answers that a caller is told can be restored. */
const BEST_ANSWERS = 5;

/** A context as `assemble` writes it, and the pruned memories that hold more of its best answers. */
export async function buildContext(
  workspace: Workspace,
  vectors: VectorSearch,
  id: string,
  request: RecallRequest,
  assemble: Assembler<ContextText>,
): Promise<ContextResult> {
  return recall(workspace, vectors, id, request, async (draft, answers) => {
    const { result, shown } = await assemble(draft, answers);
    const restorableIds = await restorableAmongBest(draft.store, shown);
    return { result: { ...result, restorableIds }, shown };
  });
}

export function restorableAmongBest(store: StoreReader, shown: readonly Ranked[]): Promise<string[]> {
  return restorableAmong(store, shown.slice(0, BEST_ANSWERS));
}
