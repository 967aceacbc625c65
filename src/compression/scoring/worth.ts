import type { StrategyName } from "../../models/settings.js";
import { Dictionary } from "../../text/dictionary.js";
import { identityOf, rarityIn } from "../../text/features.js";
import type { Sentence } from "../lines.js";
import { STRATEGIES } from "../strategies/index.js";

/** How much there is to remember in some sentences. */
export function worthOf(sentences: readonly Sentence[], strategy: StrategyName): number {
  const dictionary = new Dictionary();
  const best = [0];
  for (const { line, features } of sentences) {
    const weight = STRATEGIES[strategy].weigh(features, line);
    for (const term of features.terms) {
      const number = dictionary.numberOf(identityOf(term));
      best[number] = Math.max(weight * rarityIn(term), number < best.length ? (best[number] as number) : 0);
    }
  }
  return Math.round(best.reduce((sum, worth) => sum + worth, 0));
}
