// Recall is four steps: retrieve, rank, assemble and record use. Only the last one writes.

import { recordUse, USED_ANSWERS } from "../decay/feedback.js";
import { unlessGone } from "../models/errors.js";
import { isSameVersion } from "../models/tree.js";
import type { Draft } from "../workspace/draft.js";
import type { Workspace } from "../workspace/workspace.js";
import type { Assembled, Assembler } from "./assemble/answers.js";
import { type Ranked, rank, takeTurns } from "./rank/rank.js";
import { conversationsOf } from "./retrieve/candidates.js";
import { Filter, type FilterRequest } from "./retrieve/filter.js";
import { type PreparedQuery, prepareQueries } from "./retrieve/prepare.js";
import { retrieve, type Source } from "./retrieve/retrieve.js";
import type { VectorSearch } from "./vector-search.js";

export interface RecallRequest extends FilterRequest {
  query?: string | string[];
  vector?: number[];
  /** The room that answers may take. */
  budget: number;
  /** Also look in pruned text. */
  archive?: boolean;
  touch: boolean;
}

/** How many tokens are read and ranked: a multiple of the budget, within bounds. */
const TO_READ = { perToken: 8, least: 12_000, most: 400_000 };
/** A passage this far below the best is under a thousandth as likely to help, and the outline is worth more. */
const WORST_SCORE = -8;

/** Recalls from one version of a conversation. Unless it records use, it waits for no writer. */
export async function recall<Result>(
  workspace: Workspace,
  vectors: VectorSearch,
  id: string,
  request: RecallRequest,
  assemble: Assembler<Result>,
): Promise<Result> {
  const [scope, now] = [{ conversationId: id }, workspace.now()];
  const { archive } = request;
  const filter = new Filter(request, now);
  const tokensToRead = tokensToReadFor(request.budget);
  const queries = await prepareQueries(request, { vectors, scope, now });
  const build = async (draft: Draft): Promise<Assembled<Result>> => {
    const { store, rules, now } = draft;
    return assemble(draft, await answersTo(queries, { store, scope, filter, rules, now, tokensToRead, archive }));
  };

  const read = await workspace.read(id, async (draft) => ({ ...(await build(draft)), from: draft.conversation }));
  if (!request.touch || read.shown.length === 0) return read.result;
  return workspace.edit(id, async (draft) => {
    // A writer that came between may have forgotten what was read.
    const { result, shown } = isSameVersion(draft.conversation, read.from) ? read : await build(draft);
    await recordUse(draft, shown);
    return result;
  });
}

export function tokensToReadFor(budget: number): number {
  return Math.min(TO_READ.most, Math.max(TO_READ.least, budget * TO_READ.perToken));
}

/** Records the use of answers from any conversations, best first. */
export async function recordUseIn(workspace: Workspace, answers: Ranked[]): Promise<void> {
  for (const id of conversationsOf(answers.slice(0, USED_ANSWERS)))
    await unlessGone(workspace.edit(id, (draft) => recordUse(draft, answers)));
}

/** Best first. Each score is counted from that of its query's best, so that several queries share the room evenly. */
export async function answersTo(queries: PreparedQuery[], source: Source): Promise<Ranked[]> {
  const rankings: Ranked[][] = [];
  for (const query of queries) {
    const ranking = rank(await retrieve(query, source));
    const best = ranking[0]?.score ?? 0;
    for (const ranked of ranking) ranked.score -= best;
    rankings.push(ranking.filter(({ score }) => score > WORST_SCORE));
  }
  return rankings.length < 2 ? (rankings[0] ?? []) : takeTurns(rankings, ({ place }) => place);
}
