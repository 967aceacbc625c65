import type { z } from "zod";
import type { recallRequestSchema } from "../models/requests.js";
import type { SearchResult } from "../models/results.js";
import { search } from "../recall/search.js";
import type { VectorSearch } from "../recall/vector-search.js";
import type { Workspace } from "../workspace/workspace.js";
import { notebookOf } from "./reading.js";

/** A search of the notebook alone. */
export async function recall(
  workspace: Workspace,
  vectors: VectorSearch,
  request: z.output<typeof recallRequestSchema>,
): Promise<SearchResult> {
  const conversationId = notebookOf(workspace, request.agent);
  if (!(await workspace.store.conversation(conversationId))) return { results: [] };
  return search(workspace, vectors, { ...request, conversationId, allAgents: false });
}
