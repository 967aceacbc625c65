import type { Excerpt } from "../../models/records.js";
import type { Features } from "../../text/features.js";

export interface Strategy {
  /** How much this kind of conversation cares for a sentence, apart from the terms in it. About 1 for an ordinary one. */
  weigh(sentence: Features, excerpt: Excerpt): number;
  /** It is people's talk, so the trained scorer and the rules of a story apply, and an assistant is there to advise. */
  isTalk: boolean;
  /** Every summary holds the decisions and action items below it. */
  keepsMinutes?: true;
}
