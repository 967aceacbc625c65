// The subjects that recur across conversations. They are counted anew from the tops, so none outlives its text.
import type { z } from "zod";
import { keyOf, sumOf, tallyOf } from "../../compression/headings/tally.js";
import type { Topic, TopicsResult, topicsRequestSchema } from "../../models/catalogue.js";
import { isNotebookId } from "../../models/note.js";
import { pacer } from "../../models/pace.js";
import { endOf, pageOf } from "../../models/paging.js";
import type { Node, Tally } from "../../models/records.js";
import { iso, type Period, periodAsked } from "../../models/time.js";
import { isLive } from "../../models/tree.js";
import { hasWordsOf } from "../../text/fold.js";
import type { Draft } from "../../workspace/draft.js";
import type { Workspace } from "../../workspace/workspace.js";
import { during } from "./list.js";
import { type Recurring, Subjects } from "./recurring.js";

/** A live memory, and the keys of its subjects. */
interface Holder {
  node: Node;
  keys: Set<string>;
}

export async function topics(
  workspace: Workspace,
  request: z.output<typeof topicsRequestSchema>,
): Promise<TopicsResult> {
  const { tag, agent, query } = request;
  const period = periodAsked(request, workspace.now());
  const pace = pacer();
  const read = async <Item>(id: string, reader: (draft: Draft) => Promise<Item[]>): Promise<Item[]> => {
    await pace();
    return (await workspace.unlessForgotten(id, workspace.read(id, reader))) ?? [];
  };

  const subjects = new Subjects();
  const titles = new Map<string, string | null>();
  const tops = new Map<string, Holder[]>();
  for await (const { id, title } of during(workspace, { tag, agent, byDate: true }, period)) {
    if (isNotebookId(id)) continue;
    const top = await read(id, async (draft) => within(draft, await draft.top(), period));
    subjects.add(id, sumOf(top.map(({ tally }) => tally)));
    titles.set(id, title);
    tops.set(id, top.map(toHolder));
  }

  const found = subjects.topics(endOf(request) + 1, query ? isNamedBy(query) : ({ mainIn }) => mainIn > 0);
  const { page, nextCursor } = pageOf(found, request);
  const shown: Topic[] = [];
  for (const { keys, text, conversationIds } of page) {
    const nodes: Node[] = [];
    for (const id of conversationIds) {
      if (query) nodes.push(...(await read(id, async (draft) => deepest(draft, await draft.top(), keys, period))));
      else nodes.push(...(tops.get(id) ?? []).flatMap((holder) => (hasAny(holder, keys) ? holder.node : [])));
    }
    if (nodes.length > 0) shown.push(toTopic(text, nodes, titles));
  }
  return { topics: shown, nextCursor };
}

/** By its spelling, or by its stems: "painting" finds "paintings", and the other way round. */
function isNamedBy(query: string): (subject: Recurring) => boolean {
  const hasWords = hasWordsOf(query);
  const stems = keyOf(query.trim()).split(" ");
  return ({ text, key }) => hasWords(text) || stems.every((stem) => key.split(" ").includes(stem));
}

/** The tallies of some memories in a period. A summary that reaches out of it gives way to its parents, if all are live. */
async function within(draft: Draft, nodes: Node[], period: Period): Promise<{ node: Node; tally: Tally }[]> {
  const inside = nodes.filter(
    (node) => isLive(node) && spanOf(node).from <= period.to && spanOf(node).to >= period.from,
  );
  await draft.load(inside);
  const found: { node: Node; tally: Tally }[] = [];
  for (const node of inside) {
    const { from, to } = spanOf(node);
    const parents = from < period.from || to > period.to ? await draft.parentsOf(node) : [];
    if (parents.length > 0 && parents.every(isLive)) found.push(...(await within(draft, parents, period)));
    else found.push({ node, tally: tallyOf(await draft.body(node)) });
  }
  return found;
}

/** Follows a subject down through the summaries that count it, to the most detailed live memories. */
async function deepest(draft: Draft, nodes: Node[], keys: string[], period: Period): Promise<Node[]> {
  const found: Node[] = [];
  for (const holder of (await within(draft, nodes, period)).map(toHolder)) {
    if (!hasAny(holder, keys)) continue;
    const below = await deepest(draft, await draft.parentsOf(holder.node), keys, period);
    found.push(...(below.length > 0 ? below : [holder.node]));
  }
  return found;
}

function hasAny(holder: Holder, keys: string[]): boolean {
  return keys.some((key) => holder.keys.has(key));
}

function toHolder({ node, tally }: { node: Node; tally: Tally }): Holder {
  return { node, keys: new Set(tally.subjects.map(({ text }) => keyOf(text))) };
}

/** A message without a time of its own counts as said when it was stored. */
function spanOf({ from, to, createdAt }: Node): Period {
  return { from: from ?? createdAt, to: to ?? createdAt };
}

function toTopic(subject: string, nodes: Node[], titles: ReadonlyMap<string, string | null>): Topic {
  const dated = nodes
    .map((node) => ({ ...node, ...spanOf(node) }))
    .sort(
      (a, b) =>
        a.from - b.from || a.conversationId.localeCompare(b.conversationId, "en") || a.firstPassage - b.firstPassage,
    );
  const ids = new Set(dated.map(({ conversationId }) => conversationId));
  return {
    subject,
    from: iso(dated.reduce((first, { from }) => Math.min(first, from), Infinity)),
    to: iso(dated.reduce((last, { to }) => Math.max(last, to), -Infinity)),
    conversations: [...ids].map((id) => ({ id, title: titles.get(id) ?? null })),
    memories: dated.map(({ id, conversationId, level, from, to }) => ({
      id,
      conversationId,
      level,
      from: iso(from),
      to: iso(to),
    })),
  };
}
