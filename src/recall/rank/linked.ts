// Search goes one step along the links of the notes that it found. What it reaches only fills places that are left.

import { statusOf } from "../../models/note-keys.js";
import type { Link, Node } from "../../models/records.js";
import { byPassage, type Passage, passagesIn, textIn } from "../../models/transcript.js";
import { isLive } from "../../models/tree.js";
import { termsOf } from "../../text/terms.js";
import { endsOf, linksAt } from "../../workspace/links.js";
import type { Source } from "../retrieve/retrieve.js";
import type { Ranked } from "./rank.js";

/** Only the best matches spread, and each to a few memories, so that a much-linked note costs no more than another. */
const SEEDS = 3;
const LINKS_PER_SEED = 8;
/** How far below the weakest direct match a linked memory scores. The surer the kind of link, the less. */
const STEP_DOWN: Record<Link["kind"], number> = {
  manual: 1,
  source: 1.5,
  subject: 2,
  term: 2,
  similar: 2.5,
  digest: 3,
};
/** And this much more for each better match that comes before the one it is linked to. */
const STEP_PER_SEED = 0.5;

export interface Linked extends Ranked {
  via?: { memoryId: string; kind: Link["kind"] };
}

/** Up to `room` memories that are linked to the notes among the matches, best first. */
export async function followLinks(matches: readonly Ranked[], room: number, source: Source): Promise<Linked[]> {
  const seeds = room > 0 ? matches.filter(({ holder }) => holder.kind !== null).slice(0, SEEDS) : [];
  if (seeds.length === 0) return [];
  const { store } = source;
  const weakestMatch = Math.min(...matches.map(({ score }) => score));
  const seen = new Set(matches.map(({ holder }) => holder.id));
  const reached: Linked[] = [];
  for (const [i, seed] of seeds.entries()) {
    const links = (await linksAt(store, [seed.holder], LINKS_PER_SEED))
      .filter((link) => endsOf(link).some((id) => !seen.has(id)))
      .sort((a, b) => STEP_DOWN[a.kind] - STEP_DOWN[b.kind])
      .slice(0, LINKS_PER_SEED);
    const kinds = new Map(links.toReversed().flatMap((link) => endsOf(link).map((id) => [id, link.kind] as const)));
    for (const holder of await store.nodes({ ids: [...kinds.keys()].filter((id) => !seen.has(id)) })) {
      seen.add(holder.id);
      const kind = kinds.get(holder.id);
      const excerpts = (await mayAnswer(holder, source)) && (await closestPassage(holder, seed, source));
      if (!kind || !excerpts) continue;
      const link = -STEP_DOWN[kind] - i * STEP_PER_SEED;
      const sourceId = "sourceId" in excerpts[0] ? String(excerpts[0].sourceId) : holder.id;
      const scored = { score: weakestMatch + link, parts: () => ({ weakestMatch, link }) };
      reached.push({ ...seed, ...scored, holder, excerpts, sourceId, via: { memoryId: seed.holder.id, kind } });
    }
  }
  return reached.sort((a, b) => b.score - a.score).slice(0, room);
}

async function mayAnswer(node: Node, { store, scope, filter }: Source): Promise<boolean> {
  if (!isLive(node) || (node.kind !== null && statusOf(node) !== "current")) return false;
  if (node.level !== (filter.level ?? node.level)) return false;
  if (node.conversationId !== (scope.conversationId ?? node.conversationId)) return false;
  const conversation = await store.conversation(node.conversationId);
  if (scope.agent !== undefined && conversation?.agent !== scope.agent) return false;
  return scope.tag === undefined || (conversation?.tags.includes(scope.tag) ?? false);
}

/** A link ends at a whole memory. Its passage that shares the most with the note stands for it. */
async function closestPassage(node: Node, seed: Ranked, { store, filter }: Source): Promise<Passage | undefined> {
  const { pieces, lines = [] } = (await store.bodies([node.id])).get(node.id) ?? {};
  const wanted = new Set(termsOf(textIn(seed.excerpts)));
  const passages = byPassage(passagesIn({ pieces, lines }).filter((excerpt) => filter.passes(excerpt, node)));
  const shared = passages.map((passage) => new Set(termsOf(textIn(passage)).filter((term) => wanted.has(term))).size);
  return passages[shared.indexOf(Math.max(...shared))];
}
