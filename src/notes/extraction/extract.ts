// The model is asked everything first, outside any transaction. So if it fails, nothing has been stored.
import type { z } from "zod";
import { MemoryError, parse } from "../../models/errors.js";
import { LIMITS } from "../../models/limits.js";
import type { ExtractResult, extractTargetSchema } from "../../models/links.js";
import { notebookId } from "../../models/note.js";
import { statusOf } from "../../models/note-keys.js";
import { type Remembered, rememberRequestSchema } from "../../models/note-requests.js";
import { contentOf } from "../../models/transcript.js";
import { isLive } from "../../models/tree.js";
import type { LanguageModel } from "../../providers/language-model.js";
import type { VectorSearch } from "../../recall/vector-search.js";
import { withoutAlias } from "../../workspace/agents/alias.js";
import type { Draft } from "../../workspace/draft.js";
import type { Workspace } from "../../workspace/workspace.js";
import { newestNotes, wordsIn } from "../reading.js";
import { remember } from "../remember.js";
import { contradictionsOf, type Judge } from "./contradictions.js";
import { type Drawn, drawFacts, type Part } from "./draw.js";

/** A notebook's newest notes are checked, since each takes a search and a share of a request. */
const CHECKED_NOTES = 200;

type Findings = Omit<ExtractResult, "model">;

export async function extract(
  whole: Workspace,
  vectors: VectorSearch,
  model: LanguageModel | undefined,
  { id, trust }: z.output<typeof extractTargetSchema>,
): Promise<ExtractResult> {
  if (!model)
    throw new MemoryError("invalid_input", 'Extracting facts takes a model. Set summarizer to "claude" or "openai".');
  const { agent } = await whole.conversation(id);
  const judge = { workspace: agent === null ? whole : whole.forAgent(agent), vectors, model };
  const findings = id === notebookId(agent) ? await checkNotes(judge) : await addFacts(judge, whole, id, trust);
  return { model: model.name, ...findings };
}

async function addFacts(judge: Judge, whole: Workspace, id: string, trust: number): Promise<Findings> {
  const drawn = await drawFacts(judge.model, await whole.edit(id, partsOf));
  const facts = drawn.map((fact) => ({ ...fact, content: `${fact.subject} ${fact.relation} ${fact.object}` }));
  const found = await contradictionsOf(judge, facts);
  await whole.edit(id, (draft) => checkUnchanged(draft, drawn));

  const against = (fact: object) => found.filter(({ statement }) => statement === fact);
  const notes = facts.map((fact) => {
    const { subject, relation, object, from } = fact;
    const supersedes = against(fact).map(({ otherId }) => otherId);
    return { subject, relation, object, trust, source: withoutAlias(id), refersTo: [from.id], supersedes };
  });
  const stored: Remembered[] = [];
  for (let start = 0; start < notes.length; start += LIMITS.notesPerCall) {
    const request = parse(rememberRequestSchema, { notes: notes.slice(start, start + LIMITS.notesPerCall) });
    stored.push(...(await remember(judge.workspace, judge.vectors, request)).notes);
  }
  return {
    facts: stored.map(({ id, content, outcome }, i) => ({ id, content, outcome, sourceId: facts[i]?.from.id ?? "" })),
    contradictions: stored.flatMap(({ id, content }, i) =>
      against(facts[i] ?? {}).map(({ statement, ...rest }) => ({ id, content, ...rest })),
    ),
  };
}

/** Which of two stored notes is right is for their owner to say, so these are only reported. */
async function checkNotes(judge: Judge): Promise<Findings> {
  const newest = await newestNotes(judge.workspace, undefined, CHECKED_NOTES);
  const ids = newest.filter((node) => statusOf(node) === "current" && node.kind !== "digest").map(({ id }) => id);
  const bodies = await judge.workspace.store.bodies(ids);
  const notes = ids.filter((id) => bodies.has(id)).map((id) => ({ id, content: wordsIn(bodies.get(id)) }));
  const found = await contradictionsOf(judge, notes);
  return {
    facts: [],
    contradictions: found.map(({ statement: { id = "", content }, ...rest }) => ({ id, content, ...rest })),
  };
}

/** The most detailed text that is still live: each chunk, or the summary that stands in for pruned ones. */
async function partsOf(draft: Draft): Promise<Part[]> {
  const live = await draft.find({ live: true }, isLive);
  const ids = new Set(live.map(({ id }) => id));
  const nodes = live.filter(({ level, parentIds }) => level === 0 || parentIds.some((id) => !ids.has(id)));
  await draft.load(nodes);
  const parts = await Promise.all(nodes.map(async (node) => ({ node, text: contentOf(await draft.body(node)) })));
  return parts.filter(({ text }) => text !== "");
}

/** What was forgotten while the model read it must not come back as a fact. */
async function checkUnchanged(draft: Draft, facts: Drawn[]): Promise<void> {
  for (const { from: read } of facts) {
    const { fingerprints, coveredTokens } = await draft.node(read.id);
    if (!fingerprints.startsWith(read.fingerprints) || coveredTokens < read.coveredTokens)
      throw new MemoryError("conflict", "The conversation changed while it was read. Nothing was stored; try again.");
  }
}
