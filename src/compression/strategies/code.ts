import { CUE } from "../../text/cues.js";
import { readability } from "./balanced.js";
import type { Strategy } from "./strategy.js";

const COMMAND = /^(?:→ |\$ |`?(?:npm|npx|pnpm|yarn|git|cargo|go|pip|pytest|make|docker|kubectl) \w)/;
const TEST_COUNT = /\b\d+ (?:tests? )?(?:passed|failed|passing|failing)\b|\bexit(?:ed with)? code \d/i;
const STACK_FRAME = /^(?:at |File ")/;

/** Keeps the task, files, commands, errors and outcomes. Of a tool's output it keeps only errors and results. */
export const code: Strategy = {
  isTalk: false,
  weigh(sentence, excerpt) {
    const { cues, isCode, identifiers } = sentence;
    if (excerpt.role === "tool") {
      if (TEST_COUNT.test(excerpt.text)) return 1.5;
      return cues & CUE.failure && !isCode && !STACK_FRAME.test(excerpt.text) ? 1.5 : 0;
    }
    if (COMMAND.test(excerpt.text)) return 0.8;
    let weight = readability(sentence) * (excerpt.role === "user" ? 2.5 : 0.8);
    if (excerpt.role === "user" && excerpt.position < 2) weight *= 2;
    if (cues & (CUE.failure | CUE.outcome | CUE.decision)) weight *= 2;
    if (identifiers > 0) weight *= 1.4;
    return isCode ? weight * 0.1 : weight;
  },
};
