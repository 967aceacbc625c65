import { type Features, identityOf } from "../../text/features.js";
import { charactersOf, termsOf } from "../../text/terms.js";
import type { Matches } from "../retrieve/matches.js";
import type { Question } from "../retrieve/query.js";
import type { Place } from "../retrieve/sparse-vector.js";

/** For each term of a passage in turn, which of the query's it is, or -1. */
type Spotter = (place: Place, text: string, features: Features) => number[];

/**
 * A passage's features hold its terms already, but for fillers and single characters. So its text is read again only if
 * the index has a term there that the features lack.
 */
export function spotter(question: Question, matched: Matches["terms"]): Spotter {
  const identities = question.terms.map(({ identity }) => identity ?? -1);
  const terms = matched.map(({ term }) => term);
  return (place, text, features) => {
    const spotted = features.terms.map((term) => identities.indexOf(identityOf(term)));
    if (matched.every(({ trail }, i) => !trail.has(place) || spotted.includes(i))) return spotted;
    return [...termsOf(text), ...charactersOf(text)].map((term) => terms.indexOf(term));
  };
}
