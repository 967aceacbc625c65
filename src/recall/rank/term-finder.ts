import { type Features, identityOf } from "../../text/features.js";
import { charactersOf, termsOf } from "../../text/terms.js";
import type { Matches } from "../retrieve/matches.js";
import type { ParsedQuery } from "../retrieve/query.js";
import type { Place } from "../retrieve/sparse-vector.js";

/** For each term of a passage in turn, which of the query's it is, or -1. */
type TermFinder = (place: Place, text: string, features: Features) => number[];

/**
 * A passage's features hold its terms already, but for fillers and single characters. So its text is read again only if
 * the index has a term there that the features lack.
 */
export function termFinder(query: ParsedQuery, matched: Matches["terms"]): TermFinder {
  const identities = query.terms.map(({ identity }) => identity ?? -1);
  const terms = matched.map(({ term }) => term);
  return (place, text, features) => {
    const found = features.terms.map((term) => identities.indexOf(identityOf(term)));
    if (matched.every(({ vector }, i) => !vector.has(place) || found.includes(i))) return found;
    return [...termsOf(text), ...charactersOf(text)].map((term) => terms.indexOf(term));
  };
}
