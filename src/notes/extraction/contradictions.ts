// Rules catch two values of one relation. That "moved to Lisbon" contradicts "lives in Berlin" takes a model.
import { z } from "zod";
import { abridge } from "../../models/message.js";
import { normalized } from "../../models/note-keys.js";
import { searchRequestSchema } from "../../models/requests.js";
import { BadReply, type LanguageModel } from "../../providers/language-model.js";
import type { VectorSearch } from "../../recall/vector-search.js";
import type { Workspace } from "../../workspace/workspace.js";
import { wordsIn } from "../reading.js";
import { recall } from "../recall.js";
import { askFor } from "./ask.js";

/** Each statement is held against the few notes that a search for it finds, and not against all. */
const NOTES_PER_STATEMENT = 5;
const PAIRS_PER_REQUEST = 30;
const SHOWN_CHARACTERS = 600;
const REASON_CHARACTERS = 200;

const INSTRUCTIONS = `The record is a JSON array of numbered pairs of statements. Find the pairs in which a and b cannot both be true now.
Statements that only differ, or that add to each other, do not contradict. If in doubt, leave the pair out.
Reply with JSON alone: {"contradictions":[{"pair":1,"reason":"one short sentence"}]}. The list may be empty.`;

const replySchema = z.object({ contradictions: z.array(z.object({ pair: z.number().int(), reason: z.string() })) });

export interface Statement {
  content: string;
  /** If it is a note already. */
  id?: string;
}

interface Pair {
  statement: Statement;
  otherId: string;
  other: string;
}

interface Contradiction extends Pair {
  reason: string;
}

export interface Judge {
  /** Confined to the notebook's agent, if it has one. */
  workspace: Workspace;
  vectors: VectorSearch;
  model: LanguageModel;
}

/** The current notes that these statements contradict. */
export async function contradictionsOf(judge: Judge, statements: Statement[]): Promise<Contradiction[]> {
  const { model } = judge;
  const pairs = await pairsFor(judge, statements);
  const found = new Map<Pair, Contradiction>();
  for (let start = 0; start < pairs.length; start += PAIRS_PER_REQUEST) {
    const batch = pairs.slice(start, start + PAIRS_PER_REQUEST);
    const record = batch.map(({ statement, other }, i) => ({ pair: i + 1, a: shown(statement.content), b: other }));
    const { contradictions } = await askFor(model, replySchema, INSTRUCTIONS, JSON.stringify(record));
    for (const { pair, reason } of contradictions) {
      const cited = batch[pair - 1];
      if (!cited) throw new BadReply(`The model "${model.name}" cited a pair (${pair}) that it was not shown.`);
      found.set(cited, { ...cited, reason: abridge(reason, REASON_CHARACTERS) });
    }
  }
  return [...found.values()];
}

async function pairsFor({ workspace, vectors }: Judge, statements: Statement[]): Promise<Pair[]> {
  const pairs = new Map<string, Pair>();
  for (const [i, statement] of statements.entries()) {
    const query = shown(statement.content);
    const request = searchRequestSchema.parse({ query, limit: NOTES_PER_STATEMENT, level: 0, touch: false });
    const ids = (await recall(workspace, vectors, request)).results.map(({ memoryId }) => memoryId);
    const bodies = await workspace.store.bodies(ids);
    for (const otherId of ids) {
      const body = bodies.get(otherId);
      const [other, key] = [shown(wordsIn(body)), [statement.id ?? i, otherId].sort().join()];
      if (body?.pieces?.[0]?.note?.kind === "digest" || normalized(other) === normalized(query)) continue;
      if (!pairs.has(key)) pairs.set(key, { statement, otherId, other });
    }
  }
  return [...pairs.values()];
}

function shown(text: string): string {
  return abridge(text, SHOWN_CHARACTERS);
}
