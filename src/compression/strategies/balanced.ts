import { CUE } from "../../text/cues.js";
import type { Features } from "../../text/features.js";
import type { Strategy } from "./strategy.js";

/** An assistant can say its general advice again at any time. What it was told, it can't. */
const ROLES = { user: 1, system: 0.5, assistant: 0.07, tool: 0.05 };
/** A sentence with fewer words than this is seldom a whole fact. */
const FULL_SENTENCE_WORDS = 8;

/** Keeps what people say about themselves and their world: events, plans, names, numbers and dates. */
export const balanced: Strategy = {
  isTalk: true,
  weigh(sentence, excerpt) {
    const { cues } = sentence;
    let weight = ROLES[excerpt.role ?? "user"] * readability(sentence);
    if (cues & CUE.self) weight *= 1.8;
    else if (cues & CUE.listener) weight *= 0.5;
    if (cues & CUE.time) weight *= 1.2;
    if (cues & CUE.decision) weight *= 1.3;
    if (cues & CUE.proposal) weight *= 1.1;
    if (sentence.numbers > 0) weight *= 1.2;
    if (sentence.names + sentence.identifiers > 0) weight *= 2.2;
    if (sentence.isQuestion) weight *= 0.85;
    if (sentence.isCode) weight *= 0.3;
    return weight;
  },
};

/** How well a sentence stands alone, from 0 to 1. */
export function readability({ words, noise, isDependent }: Features): number {
  return Math.min(1, words / FULL_SENTENCE_WORDS) * (1 - noise) * (isDependent ? 0.85 : 1);
}
