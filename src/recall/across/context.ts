// One context from every conversation and note within reach.
import type { z } from "zod";
import type { acrossRequestSchema } from "../../models/requests.js";
import type { ContextResult } from "../../models/results.js";
import { iso } from "../../models/time.js";
import { monthFacet } from "../../text/facets.js";
import { termsOf } from "../../text/terms.js";
import { countTokens } from "../../text/tokens.js";
import type { Workspace } from "../../workspace/workspace.js";
import { underInstructions } from "../assemble/text.js";
import { restorableAmongBest } from "../context.js";
import { recordUseIn } from "../recall.js";
import { Filter } from "../retrieve/filter.js";
import { parseQuery } from "../retrieve/query.js";
import { roomForInstructions, writeInstructions } from "../standing.js";
import type { VectorSearch } from "../vector-search.js";
import { addAccount } from "./account.js";
import { addAnswersFrom, answersWithin, shownIn } from "./answers.js";
import { Folder } from "./folder.js";
import { addKnown, KNOWN_SHARE } from "./known.js";
import { Reach } from "./reach.js";

type Request = z.output<typeof acrossRequestSchema>;

/** The room for the line that counts what an account leaves out. */
const LEFT_OUT_TOKENS = 14;

export async function contextAcross(
  workspace: Workspace,
  vectors: VectorSearch,
  asked: Request,
): Promise<ContextResult> {
  const reach = new Reach(workspace, asked);
  const request = await withPeriodAsked(reach, asked);
  const filter = new Filter(request, workspace.now());
  const { budget } = request;
  const query = [request.query ?? []].flat().join(" ");
  const standing = (await reach.standing()).filter(({ at }) => filter.shareOf(at, at) > 0);
  const instructions = writeInstructions(standing, roomForInstructions(budget), query);
  const answers = await answersWithin(reach, vectors, request);
  const isAccount = !/\S/.test(query) && !request.vector;

  const room = budget - (instructions ? countTokens(instructions) + 1 : 0);
  const countsLeftOut = isAccount && room > 4 * LEFT_OUT_TOKENS;
  const folder = new Folder(countsLeftOut ? room - LEFT_OUT_TOKENS : room);
  await addKnown(folder, reach, filter, room * KNOWN_SHARE);
  await addAnswersFrom(folder, reach, answers);
  const leftOut = isAccount ? await addAccount(folder, reach, filter) : 0;
  const filed = folder.finish();
  const more = countsLeftOut && leftOut > 0 ? `\n\n(Conversations left out for lack of room: ${leftOut})` : "";

  const shown = shownIn(filed.chosen, answers);
  if (request.touch) await recordUseIn(workspace, shown);
  return {
    ...underInstructions(instructions, filed.text + more),
    memoryIds: [...new Set([...filed.chosen.values()].flat().map(({ memoryId }) => memoryId))],
    restorableIds: await restorableAmongBest(workspace.store, shown),
  };
}

/** "What happened in March?" names a time and no subject, so it asks for an account: of the last March that has any. */
async function withPeriodAsked(reach: Reach, request: Request): Promise<Request> {
  const { query, since, until, vector, ...rest } = request;
  const [text, ...others] = [query ?? []].flat();
  if (text === undefined || others.length > 0 || (since ?? until ?? vector) !== undefined) return request;
  const { terms, periods } = parseQuery(text, reach.workspace.now());
  const ofTimes = new Set(periods.flatMap((period) => termsOf(period.text)));
  if (terms.some(({ term, isFraming }) => !isFraming && !ofTimes.has(term))) return request;
  const postings = await reach.workspace.store.postings(
    reach.scope,
    periods.map(({ from }) => monthFacet(iso(from))),
    1,
  );
  const period =
    periods.find((_, i) => postings[i]?.length) ?? periods.find(({ from }) => from <= reach.workspace.now());
  return period ? { ...rest, since: iso(period.from), until: iso(period.to - 1) } : request;
}
