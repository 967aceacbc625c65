import type { z } from "zod";
import { recordAnswers } from "../decay/feedback.js";
import { unlessGone } from "../models/errors.js";
import { isNotebookId, notebookId } from "../models/note.js";
import type { searchRequestSchema } from "../models/requests.js";
import type { Hit, SearchResult } from "../models/results.js";
import { speakerOf, textIn } from "../models/transcript.js";
import type { Store } from "../storage/store.js";
import type { Workspace } from "../workspace/workspace.js";
import { snippetOf } from "./assemble/snippet.js";
import { type Ranked, rank, restorableAmong, takeTurns } from "./rank/rank.js";
import { Filter } from "./retrieve/filter.js";
import { type Reached, spread } from "./retrieve/linked.js";
import { askingsOf } from "./retrieve/prepare.js";
import type { Meaning } from "./vector-search.js";

type Request = z.output<typeof searchRequestSchema>;

/** How many tokens are read and weighed. */
const REACH = { least: 12_000, perResult: 500 };
/**
 * The ranking favours what is likely to answer a question, such as a reply that repeats none of its words. But whoever
 * searches expects their own words first. Holding all of them outweighs any other signals, and a third counts little.
 */
const EXACT_WEIGHT = 12;

/** The messages that match best, each by its best passage. */
export async function search(workspace: Workspace, meaning: Meaning, request: Request): Promise<SearchResult> {
  const { conversationId, tag, agent, limit } = request;
  const { store } = workspace;
  const [scope, now] = [{ conversationId, tag, agent }, workspace.now()];
  const isOwners = (conversationId ?? agent ?? workspace.agent) === undefined && !request.allAgents;
  const filter = new Filter({ ...request, hides: isOwners ? isAgentsNotebook : undefined }, now);
  if (conversationId !== undefined) await workspace.conversation(conversationId);
  const reach = Math.max(REACH.least, limit * REACH.perResult);
  const setting = { store, scope, filter, now, reach, rules: await workspace.rules() };

  const rankings: Ranked[][] = [];
  for (const asking of await askingsOf(request, { meaning, scope, now })) {
    rankings.push(
      (await rank(asking, setting))
        .filter(({ isMatch }) => isMatch)
        .map(favourExact)
        .sort(bestFirst),
    );
  }
  const best = takeTurns(rankings, ({ holder, excerpts }) => `${excerpts[0].position} ${holder.conversationId}`);
  const found = best.slice(0, limit).sort(bestFirst);
  const linked = await spread(found, limit - found.length, setting);
  const results = await toHits(store, [...found, ...linked], request.explain);
  if (request.touch) await touchAll(workspace, found);
  return { results };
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

async function toHits(store: Store, found: Reached[], explain: boolean): Promise<Hit[]> {
  const restorable = new Set(await restorableAmong(store, found));
  const titles = new Map<string, string | null>();
  for (const id of conversationsOf(found)) titles.set(id, (await store.conversation(id))?.title ?? null);
  return found.map(({ holder, excerpts, question, score, sourceId, parts, via }) => ({
    memoryId: holder.id,
    conversationId: holder.conversationId,
    title: titles.get(holder.conversationId) ?? null,
    level: holder.level,
    ...snippetOf(textIn(excerpts), question),
    score,
    query: question.text,
    speaker: speakerOf(excerpts[0]) ?? null,
    time: excerpts[0].time ?? null,
    message: excerpts[0].position,
    passage: excerpts[0].passage,
    sourceId,
    restorable: restorable.has(sourceId),
    ...(via && { via }),
    ...(explain && { parts: parts() }),
  }));
}

async function touchAll(workspace: Workspace, found: Ranked[]): Promise<void> {
  for (const id of conversationsOf(found)) await unlessGone(workspace.edit(id, (draft) => recordAnswers(draft, found)));
}

function conversationsOf(found: Ranked[]): Set<string> {
  return new Set(found.map(({ holder }) => holder.conversationId));
}
