import type { z } from "zod";
import { isNotebookId, notebookId } from "../models/note.js";
import type { searchRequestSchema } from "../models/requests.js";
import type { SearchResult } from "../models/results.js";
import { strengthOf } from "../models/strength.js";
import type { Workspace } from "../workspace/workspace.js";
import { toHits } from "./assemble/hits.js";
import { followLinks } from "./rank/linked.js";
import { type Ranked, rank, takeTurns } from "./rank/rank.js";
import { recordUseIn } from "./recall.js";
import { stillStored } from "./retrieve/candidates.js";
import { Filter } from "./retrieve/filter.js";
import { prepareQueries } from "./retrieve/prepare.js";
import { type Retrieved, retrieve, type Source } from "./retrieve/retrieve.js";
import type { VectorSearch } from "./vector-search.js";

type Request = z.output<typeof searchRequestSchema>;

/** How many tokens are read and weighed. */
const TO_READ = { least: 12_000, perResult: 500 };
/**
 * The ranking favours what is likely to answer a question, such as a reply that repeats none of its words. But whoever
 * searches expects their own words first. Holding all of them outweighs any other signals, and a third counts little.
 */
const EXACT_WEIGHT = 12;
/** For a match in the archive or in a title. It is more than the surroundings of two equal matches tend to differ by. */
const INDIRECT_WEIGHT = -2;
/** With `weighStrength`, for a memory that has faded away. It still comes before a fresh one with half the words. */
const FADED_WEIGHT = -6;

/** The messages that match best, each by its best passage. */
export async function search(workspace: Workspace, vectors: VectorSearch, request: Request): Promise<SearchResult> {
  const { conversationId, tag, agent, limit } = request;
  const { store } = workspace;
  const [scope, now] = [{ conversationId, tag, agent }, workspace.now()];
  const isOwners = (conversationId ?? agent ?? workspace.agent) === undefined && !request.allAgents;
  const hides = isOwners ? isAgentsNotebook : undefined;
  const filter = new Filter({ ...request, hides }, now);
  if (conversationId !== undefined) await workspace.conversation(conversationId);
  const tokensToRead = Math.max(TO_READ.least, limit * TO_READ.perResult);
  const rules = await workspace.rules();
  const source: Source = { store, scope, filter, now, tokensToRead, rules, archive: request.archive, isSearch: true };
  const sources = [source];
  for (const id of tag === undefined ? [] : await notebooksFor(workspace, request)) {
    const ofNotes = new Filter({ ...request, hides, noteTag: tag }, now);
    sources.push({ ...source, scope: { conversationId: id, agent }, filter: ofNotes });
  }

  const rankings: Ranked[][] = [];
  for (const one of sources) {
    for (const [i, query] of (await prepareQueries(request, { vectors, scope: one.scope, now })).entries())
      rankings[i] = [...(rankings[i] ?? []), ...matchesIn(await retrieve(query, one), request)].sort(bestFirst);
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

/** The notebooks that a search covers. Their notes have tags of their own. */
async function notebooksFor(workspace: Workspace, { conversationId, agent, allAgents }: Request): Promise<string[]> {
  const owner = agent ?? workspace.agent;
  const ids = [conversationId ?? notebookId(owner)];
  if (allAgents && (conversationId ?? owner) === undefined)
    for await (const { id } of workspace.conversations()) if (isAgentsNotebook(id)) ids.push(id);
  const stored = await Promise.all(ids.filter(isNotebookId).map((id) => workspace.store.conversation(id)));
  return stored.flatMap((notebook) => notebook?.id ?? []);
}

/** Best first. A title is a match only while nothing in its conversation is a better one. */
function matchesIn(retrieved: Retrieved, { weighStrength }: Request): Ranked[] {
  const { labels, rules, clockAt } = retrieved;
  const isByTitle = ({ isMatch, place }: Ranked): boolean => !isMatch && labels.get(place) === "title";
  const fadingOf = ({ holder, isArchived }: Ranked): number =>
    isArchived ? 1 : 1 - strengthOf(holder, rules, clockAt(holder));
  const matches = rank(retrieved)
    .filter(({ isMatch, place }) => isMatch || labels.has(place))
    .map((ranked) =>
      withParts(ranked, {
        exact: EXACT_WEIGHT * ranked.subject ** 2,
        ...(ranked.isArchived && { archived: INDIRECT_WEIGHT }),
        ...(isByTitle(ranked) && { title: INDIRECT_WEIGHT }),
        ...(weighStrength && { faded: FADED_WEIGHT * fadingOf(ranked) }),
      }),
    )
    .sort(bestFirst);
  const bestOf = ({ holder }: Ranked) => matches.find((other) => other.holder.conversationId === holder.conversationId);
  return matches.filter((match) => !isByTitle(match) || bestOf(match) === match);
}

function withParts(ranked: Ranked, parts: Record<string, number>): Ranked {
  const score = Object.values(parts).reduce((sum, part) => sum + part, ranked.score);
  return { ...ranked, score, parts: () => ({ ...parts, ...ranked.parts() }) };
}

function bestFirst(a: Ranked, b: Ranked): number {
  return b.score - a.score;
}
