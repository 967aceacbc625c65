// The answers to a query from many conversations.
import { addAnswers, type Sheet, shownAmong } from "../assemble/answers.js";
import type { Ranked } from "../rank/rank.js";
import { answersTo, type RecallRequest, tokensToReadFor } from "../recall.js";
import { conversationsOf, stillStored } from "../retrieve/candidates.js";
import { Filter } from "../retrieve/filter.js";
import { prepareQueries } from "../retrieve/prepare.js";
import type { VectorSearch } from "../vector-search.js";
import type { Filed, Folder } from "./folder.js";
import type { Reach } from "./reach.js";

/** Only the best are placed, up to this multiple of the room. Each costs a look at its conversation. */
const PLACED = 3;

/** Best first. */
export async function answersWithin(
  { workspace, scope }: Reach,
  vectors: VectorSearch,
  request: Omit<RecallRequest, "touch">,
): Promise<Ranked[]> {
  const { store } = workspace;
  const now = workspace.now();
  const filter = new Filter(request, now);
  const source = {
    store,
    scope,
    filter,
    now,
    rules: await workspace.rules(),
    archive: request.archive,
    tokensToRead: tokensToReadFor(request.budget),
  };
  const answers = await answersTo(await prepareQueries(request, { vectors, scope, now }), source);
  let left = request.budget * PLACED;
  const placed = answers.filter(({ tokens }) => {
    left -= tokens;
    return left + tokens > 0;
  });
  return stillStored(store, placed);
}

/** Another conversation's system prompt was for another task, and is left out. */
export async function addAnswersFrom(folder: Folder, reach: Reach, answers: readonly Ranked[]): Promise<void> {
  const records = await reach.records(conversationsOf(answers));
  const sheetFor = ({ holder }: Ranked): Sheet | undefined => {
    const conversation = records.get(holder.conversationId);
    return conversation && folder.sheetOf(conversation);
  };
  addAnswers(sheetFor, answers, ({ role }) => role !== "system");
}

/** The answers that a folder holds, best first. */
export function shownIn(chosen: Filed["chosen"], answers: readonly Ranked[]): Ranked[] {
  const shown = new Set(
    [...chosen].flatMap(([id, quotes]) =>
      shownAmong(
        answers.filter(({ holder }) => holder.conversationId === id),
        quotes,
      ),
    ),
  );
  return answers.filter((answer) => shown.has(answer));
}
