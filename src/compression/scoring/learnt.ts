import type { Word } from "../../text/words.js";
import { CONTEXT } from "./context.js";
import { inputsOf } from "./inputs.js";
import { WEIGHTS } from "./weights.js";

/** How far each model's log odds count. The chats that it learnt from were generated, so it is trusted less. */
const TRUST = { meeting: 0.55, chat: 0.05 };
/** No few words make a sentence more than so many times as likely, or as unlikely, as the average one. */
const LARGEST_LOG_ODDS = 3;

const tables = new Map<keyof typeof WEIGHTS, Map<string, number>>();

/** How much likelier than others an English sentence is to be one that people keep: about 1 for an ordinary one. */
export function learntFactor(words: readonly Word[], context: number): number {
  const kind = context & CONTEXT.inMeeting ? "meeting" : "chat";
  const weights = tables.get(kind) ?? parse(WEIGHTS[kind]);
  tables.set(kind, weights);
  let logOdds = 0;
  for (const input of inputsOf(words, context)) logOdds += weights.get(input) ?? 0;
  return Math.exp(TRUST[kind] * Math.max(-LARGEST_LOG_ODDS, Math.min(LARGEST_LOG_ODDS, logOdds)));
}

function parse(table: string): Map<string, number> {
  return new Map(
    Array.from(table.matchAll(/\s*([^=|]+)=([^|]+)\|/g), ([, input = "", weight]) => [input, Number(weight)]),
  );
}
