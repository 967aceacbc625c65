import { CUE } from "../../text/cues.js";
import { readability } from "./balanced.js";
import type { Strategy } from "./strategy.js";

/** "Ana will", "I'm going to", "can you": somebody is given something to do. */
const HAS_OWNER =
  /\b(?:(?!It|That|This|There)[A-Z]\w*|we|you)(?:'ll| will|(?: is| are|'m|'re) (?:going to|gonna))\b|\b[Cc]an you\b/;
const SETTLES = /\b(?:let's|we'll|we will|we're) (?:go(?:ing)? (?:with|for)|stick|keep|use|drop)\b/i;

/** Fades to decisions and action items, with their owners and dates. */
export const meeting: Strategy = {
  isTalk: true,
  keepsMinutes: true,
  weigh(sentence, excerpt) {
    const { cues } = sentence;
    const weight =
      readability(sentence) * (1 - sentence.noise) ** 2 * (sentence.numbers + sentence.names > 0 ? 1.3 : 1);
    if ((cues & CUE.decision || SETTLES.test(excerpt.text)) && !sentence.isQuestion) return weight * 8;
    if (cues & CUE.task || HAS_OWNER.test(excerpt.text)) return weight * (cues & CUE.time ? 8 : 2);
    if (sentence.isQuestion) return weight * 0.6;
    return cues & CUE.proposal ? weight * 1.4 : weight;
  },
};
