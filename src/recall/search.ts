import type { z } from "zod";
import { isNotebookId, notebookId } from "../models/note.js";
import type { searchRequestSchema } from "../models/requests.js";
import type { SearchResult } from "../models/results.js";
import type { Workspace } from "../workspace/workspace.js";
import { toHits } from "./assemble/hits.js";
import { followLinks } from "./rank/linked.js";
import { type Ranked, rank, takeTurns } from "./rank/rank.js";
import { recordUseIn } from "./recall.js";
import { stillStored } from "./retrieve/candidates.js";
import { Filter } from "./retrieve/filter.js";
import { prepareQueries } from "./retrieve/prepare.js";
import { retrieve } from "./retrieve/retrieve.js";
import type { VectorSearch } from "./vector-search.js";

type Request = z.output<typeof searchRequestSchema>;

/** How many tokens are read and weighed. */
const TO_READ = { least: 12_000, perResult: 500 };
/**
 * The ranking favours what is likely to answer a question, such as a reply that repeats none of its words. But whoever
 * searches expects their own words first. Holding all of them outweighs any other signals, and a third counts little.
 */
const EXACT_WEIGHT = 12;

/** The messages that match best, each by its best passage. */
export async function search(workspace: Workspace, vectors: VectorSearch, request: Request): Promise<SearchResult> {
  const { conversationId, tag, agent, limit } = request;
  const { store } = workspace;
  const [scope, now] = [{ conversationId, tag, agent }, workspace.now()];
  const isOwners = (conversationId ?? agent ?? workspace.agent) === undefined && !request.allAgents;
  const filter = new Filter({ ...request, hides: isOwners ? isAgentsNotebook : undefined }, now);
  if (conversationId !== undefined) await workspace.conversation(conversationId);
  const tokensToRead = Math.max(TO_READ.least, limit * TO_READ.perResult);
  const source = { store, scope, filter, now, tokensToRead, rules: await workspace.rules() };

  const rankings: Ranked[][] = [];
  for (const query of await prepareQueries(request, { vectors, scope, now })) {
    rankings.push(
      rank(await retrieve(query, source))
        .filter(({ isMatch }) => isMatch)
        .map(favourExact)
        .sort(bestFirst),
    );
  }
  const best = takeTurns(rankings, ({ holder, excerpts }) => `${excerpts[0].position} ${holder.conversationId}`);
  const found = best.slice(0, limit).sort(bestFirst);
  const linked = await followLinks(found, limit - found.length, source);
  if (request.touch) await recordUseIn(workspace, found);
  return { results: await toHits(store, await stillStored(store, [...found, ...linked]), request.explain) };
}

function isAgentsNotebook(id: string): boolean {
  return isNotebookId(id) && id !== notebookId();
}

function favourExact(ranked: Ranked): Ranked {
  const exact = EXACT_WEIGHT * ranked.subject ** 2;
  return { ...ranked, score: ranked.score + exact, parts: () => ({ exact, ...ranked.parts() }) };
}

function bestFirst(a: Ranked, b: Ranked): number {
  return b.score - a.score;
}
