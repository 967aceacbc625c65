// What a query found, and what a caller thought of it, decides what is remembered.
import { refreshAbove } from "../compression/compress.js";
import { MemoryError } from "../models/errors.js";
import type { Node, Use } from "../models/records.js";
import type { ReinforceRequest } from "../models/requests.js";
import { accessed, penalized } from "../models/strength.js";
import { type Passage, passagesIn } from "../models/transcript.js";
import { isLive } from "../models/tree.js";
import { penaltyNow, useNow } from "../models/use.js";
import type { Draft } from "../workspace/draft.js";

/** The answer at this rank, counted from 0, is used half as much as the best. */
const HALF_USE_RANK = 3;
/** The answers that count as used, and those of them whose whole memory counts as accessed. */
export const USED_ANSWERS = 24;
const ACCESSED_ANSWERS = 3;
/** Being found is less practice than being opened: only one passage was seen, and that one has its own use. */
const HIT_PRACTICE = 0.1;
/** The practice that the chunks on either side of an accessed one get, as a share of its own. */
const NEIGHBOUR_SHARE = 0.15;
/** Asking the same thing over and over can't put a passage beyond the reach of all others. */
const MOST_USE = 4;

interface Answer {
  holder: Node;
  excerpts: Passage;
  isArchived?: boolean;
}

/** The last step of recall: strengthens a query's answers by their rank. Those in other conversations or the archive only take up their ranks. */
export async function recordUse(draft: Draft, answers: readonly Answer[]): Promise<void> {
  const own = answers
    .slice(0, USED_ANSWERS)
    .map((answer, rank) => ({ ...answer, rank, weight: 1 / (1 + rank / HALF_USE_RANK) }))
    .filter(({ holder, isArchived }) => !isArchived && holder.conversationId === draft.conversation.id);
  const ids = [...new Set(own.map(({ holder }) => holder.id))];
  // The answers may have been found before this draft was opened.
  const holders = draft.adopt(await draft.store.nodes({ ids })).filter(isLive);
  await draft.load(holders);
  await draft.loadAbove(holders);
  for (const holder of holders) {
    const held = own.filter((answer) => answer.holder.id === holder.id);
    const weights = new Map(held.map(({ excerpts, weight }) => [excerpts[0].passage, weight]));
    // Being shown again doesn't clear a passage that was marked unhelpful.
    await changeUses(draft, holder, [...weights.keys()], (use, passage) =>
      use && penaltyNow(use, draft.clock) > 0 ? use : moreUsed(use, weights.get(passage) ?? 0, draft.clock),
    );
    const [best] = held;
    if (!best || best.rank >= ACCESSED_ANSWERS) continue;
    const practice = best.weight * HIT_PRACTICE;
    draft.update(holder, accessed(holder, draft, practice));
    for (const neighbour of await neighboursOf(draft, holder)) {
      draft.update(neighbour, { practice: neighbour.practice + practice * NEIGHBOUR_SHARE });
    }
  }
}

/** A caller's verdict on a live memory, or on one of its passages. */
export async function recordVerdict(draft: Draft, node: Node, { helpful, passage }: ReinforceRequest): Promise<void> {
  const body = await draft.body(node);
  const held = [...new Set(passagesIn(body).map((excerpt) => excerpt.passage))];
  if (passage !== undefined && !held.includes(passage)) {
    throw new MemoryError(
      "invalid_input",
      `The memory ${node.id} doesn't hold passage ${passage}. Take both from the same search result.`,
    );
  }
  const { clock } = draft;
  const meant = passage === undefined ? held : [passage];
  draft.update(node, helpful ? accessed(node, draft) : penalized(node, draft.rules, clock));
  await changeUses(draft, node, meant, (use) => {
    if (!helpful) return { weight: -Math.min(MOST_USE, penaltyNow(use, clock) + 1), at: clock };
    if (passage !== undefined) return moreUsed(use, 1, clock);
    return penaltyNow(use, clock) > 0 ? undefined : use;
  });
}

function moreUsed(use: Use | undefined, weight: number, clock: number): Use {
  return { weight: Number(Math.min(MOST_USE, useNow(use, clock) + weight).toPrecision(3)), at: clock };
}

async function changeUses(
  draft: Draft,
  node: Node,
  passages: readonly number[],
  change: (use: Use | undefined, passage: number) => Use | undefined,
): Promise<void> {
  const uses = { ...(await draft.body(node)).uses };
  for (const passage of passages) {
    const use = change(uses[passage], passage);
    if (use) uses[passage] = use;
    else delete uses[passage];
  }
  draft.update(node, {}, { uses: Object.keys(uses).length > 0 ? uses : undefined });
  await refreshAbove(draft, node);
}

async function neighboursOf(draft: Draft, { level, firstPassage, lastPassage }: Node): Promise<Node[]> {
  if (level > 0) return [];
  const passages = [firstPassage - 1, lastPassage + 1].filter((passage) => passage >= 0);
  return draft.adopt(await draft.store.chunksAt(draft.conversation.id, passages)).filter(isLive);
}
