// What the trained scorer sees of a sentence. train/sentences.ts fits a weight to each of these names.
import { POS, type Word } from "../../text/words.js";
import { CONTEXT } from "./context.js";

/** A rarer word stands only for its part of speech, as every noun does. So no topic of the training data is learnt. */
const COMMON = 0.62;
const PARTS = new Map(Object.entries(POS).map(([name, bit]) => [bit, `<${name}>`]));
const PLACES = ["opensTurn", "endsTurn", "inLongTurn", "answers"] as const;

/** Each once: its common words, their pairs, its length, how it ends, and its place in its turn. */
export function inputsOf(words: readonly Word[], context: number): Set<string> {
  const inputs = new Set([`#length ${Math.round(2 * Math.log2(words.length + 1))}`]);
  for (const place of PLACES) if (context & CONTEXT[place]) inputs.add(`#${place}`);
  if (words.at(-1)?.closing.includes("?")) inputs.add("#question");
  let before = "^";
  for (const { lower, usual, rarity, isCapitalised } of words) {
    const isOwn = rarity < COMMON && !(usual & (POS.noun | POS.number | POS.adjective));
    const symbol =
      isOwn || (lower.includes("'") && usual === POS.verb)
        ? lower
        : isCapitalised && before !== "^"
          ? "<name>"
          : (PARTS.get(usual) ?? "");
    inputs.add(symbol).add(`${before} ${symbol}`);
    before = symbol;
  }
  return inputs;
}
