// The last word on a matter beats the earlier ones: "The launch moved to 21 April" after "The launch is on 7 April",
// and "We dropped the touch screen" after "The touch screen will sell it".
import { type Features, featuresOf, identityOf, rarityIn } from "../../text/features.js";

/** Two sentences are about one thing if they share this many terms, and this share of the longer one's. */
const SHARED = { terms: 2, ofValue: 0.45, ofPlan: 0.2 };
const LEAST_RARITY = 0.3;
/** A sentence is compared with only so many later ones for each of its terms. */
const MOST_COMPARED = 8;
const FIGURE = /\d+(?:[.,:]\d+)*/g;
const PLAN = /\b(?:will|going to|gonna|plan(?:ning)? to|currently|let's)\b|['’]ll\b/i;

export interface Claim {
  text: string;
  features: Features;
  isOutcome: boolean;
}

interface Statement {
  terms: Set<number>;
  figures: string[];
  isOutcome: boolean;
  isPlan: boolean;
}

/** The indexes of the sentences whose figures a later one gives otherwise, or whose plan it ends. They are in order. */
export function supersededAmong(sentences: readonly (Claim | undefined)[]): Set<number> {
  const superseded = new Set<number>();
  const later = new Map<number, Statement[]>();
  for (let i = sentences.length - 1; i >= 0; i--) {
    const statement = statementOf(sentences[i]);
    if (!statement) continue;
    const shared = new Map<Statement, number>();
    for (const term of statement.terms) {
      const others = later.get(term) ?? [];
      for (const other of others) shared.set(other, (shared.get(other) ?? 0) + 1);
      if (statement.isOutcome || statement.figures.length > 0)
        later.set(term, [statement, ...others.slice(0, MOST_COMPARED - 1)]);
    }
    for (const [other, count] of shared) if (replaces(other, statement, count)) superseded.add(i);
  }
  return superseded;
}

function statementOf(sentence: Claim | undefined): Statement | undefined {
  if (!sentence) return undefined;
  const { text, features, isOutcome } = sentence;
  const isPlan = PLAN.test(text);
  if (!isPlan && !isOutcome && features.numbers === 0) return undefined;
  const { terms } = features.numbers > 0 ? featuresOf(text.replace(FIGURE, "")) : features;
  const rare = terms.filter((term) => rarityIn(term) >= LEAST_RARITY).map(identityOf);
  return { terms: new Set(rare), figures: text.match(FIGURE) ?? [], isOutcome, isPlan };
}

function replaces(later: Statement, earlier: Statement, shared: number): boolean {
  const share = shared < SHARED.terms ? 0 : shared / Math.max(later.terms.size, earlier.terms.size);
  if (earlier.isPlan && later.isOutcome && share >= SHARED.ofPlan) return true;
  return (
    share >= SHARED.ofValue &&
    later.figures.length > 0 &&
    earlier.figures.some((figure) => !later.figures.includes(figure))
  );
}
