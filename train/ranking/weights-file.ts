import type { Signal, Weights } from "../../src/recall/rank/weights.js";

export type WeightTable = Record<Signal, Weights>;

/** The source of weights.ts with other numbers in its rows. Everything else stays as it is. */
export function withWeights(source: string, table: WeightTable): string {
  return Object.entries(table).reduce((text, [name, weights]) => {
    const row = new RegExp(`^( +${name}: )\\[[^\\]]*\\]`, "m");
    if (!row.test(text)) throw new Error(`The file of weights has no row for ${name}.`);
    return text.replace(row, `$1[${weights.join(", ")}]`);
  }, source);
}
