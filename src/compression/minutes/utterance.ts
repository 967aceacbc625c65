import type { Line } from "../../models/records.js";
import type { Reply } from "./language.js";
import type { Revision } from "./ledger.js";
import type { Move } from "./read.js";

/** For how many turns a task or a proposal is what "it" and "that" mean. */
export const TURNS_OPEN = 3;

/** A spoken sentence, with its place in the discussion and what it does there. */
export interface Utterance {
  line: Line;
  /** Without fillers, and with every word in its place. */
  text: string;
  speaker?: string;
  /** Counts messages. */
  turn: number;
  /** How many sentences of its turn came before it. */
  place: number;
  move?: Move;
  reply?: Reply;
  revision: Revision;
  /** The text of the sentence before it. */
  previous: string;
}
