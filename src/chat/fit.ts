import type { z } from "zod";
import { mergeInto } from "../history/add.js";
import { MemoryError } from "../models/errors.js";
import type { Message } from "../models/message.js";
import type { fitRequestSchema } from "../models/requests.js";
import type { FitResult } from "../models/results.js";
import { Reach } from "../recall/across/reach.js";
import { recall, recordUseIn } from "../recall/recall.js";
import { standingIn } from "../recall/standing.js";
import type { VectorSearch } from "../recall/vector-search.js";
import { countTokens } from "../text/tokens.js";
import type { Workspace } from "../workspace/workspace.js";
import { compose, roomElsewhere } from "./compose.js";
import { type Counter, costOf, costOfPrompt } from "./cost.js";
import { Elsewhere } from "./elsewhere.js";
import { StoredPast } from "./past.js";
import { type Entry, entryOf, type Start, turnsOf } from "./turns.js";

export interface History<Raw> {
  id: string;
  raw: readonly Raw[];
  /** The same, as it is stored. */
  messages: Message[];
}

type Request = z.output<typeof fitRequestSchema> & { countTokens?: Counter };

/** Only so much of a long message is asked about: its start, and its end, where the question often is. */
const QUERY_CHARACTERS = 400;

/** Stores what is new in a history, and returns as much of it as a budget holds, ready to send. */
export async function fit<Raw>(
  workspace: Workspace,
  vectors: VectorSearch,
  { id, raw, messages }: History<Raw>,
  { budget, recent, query = questionIn(messages), system, margin, touch, across, countTokens: own, ...labels }: Request,
): Promise<FitResult<Raw>> {
  const count = counterFor(own ?? countTokens, margin);
  const entries = raw.map(entryOf);
  const promptEnd = entries.findIndex(({ read }) => read[0]?.role !== "system");
  const prompt = entries.splice(0, promptEnd < 0 ? entries.length : promptEnd);
  const promptTokens = costOfPrompt(system ? [entryOf({ content: system }), ...prompt] : prompt, budget, count);

  const { end, agent } = await mergeInto(workspace, { ...labels, id }, messages);
  const turns = turnsOf(placed(entries, end));
  const hasPast = end > messages.length;
  const arrangement = { turns, room: budget - promptTokens, recent, count, hasPast, recalls: query !== "" };
  const reach = across ? new Reach(workspace, { agent }) : undefined;
  const elsewhere = reach && (await Elsewhere.of(reach, vectors, id, query, roomElsewhere(budget, budget)));
  const sent = await recall(workspace, vectors, id, { query, budget: budget / 2, touch }, async (draft, answers) => {
    const past = new StoredPast(draft, answers);
    const standing = (await reach?.standing(draft.conversation)) ?? standingIn([draft.conversation]);
    return { result: await compose(arrangement, { id, past, standing, elsewhere }), shown: past.shown };
  });
  if (touch && elsewhere) await recordUseIn(workspace, elsewhere.shown);
  return {
    messages: [...prompt, ...sent].map((entry) => entry.raw as Raw),
    tokens: promptTokens + costOf(sent, count),
  };
}

/** `end` is the position after the last of them. */
function placed(entries: readonly Entry[], end: number): (Entry & Start)[] {
  const next = { position: entries.reduce((left, { read }) => left - read.length, end), tokensBefore: 0 };
  return entries.map((entry) => {
    const start = { ...next };
    next.position += entry.read.length;
    next.tokensBefore += costOf([entry], countTokens);
    return { ...entry, ...start };
  });
}

function counterFor(count: Counter, margin: number): Counter {
  return (text) => {
    const tokens = typeof count === "function" ? count(text) : undefined;
    if (typeof tokens === "number" && tokens >= 0) return Math.ceil(tokens * (1 + margin));
    throw new MemoryError("invalid_input", "countTokens: expected a function that returns a number of tokens at once");
  };
}

function questionIn(messages: readonly Message[]): string {
  const text = messages.findLast(({ role = "user" }) => role === "user")?.content ?? "";
  return text.length > 2 * QUERY_CHARACTERS
    ? `${text.slice(-QUERY_CHARACTERS)} ${text.slice(0, QUERY_CHARACTERS)}`
    : text;
}
