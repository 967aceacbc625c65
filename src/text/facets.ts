// Who said a passage, and when, are indexed as terms beside its words, so that one look-up serves for all three.
import { perWord } from "./memo.js";
import { termsOf } from "./terms.js";

/** No word's term starts with this. */
const FACET = "§";

export function speakerFacet(term: string): string {
  return `${FACET}s${term}`;
}

/** Words that are indexed by the chunk: those of archived text, of a tool call's document, and of a tag or title. */
export type ChunkField = "archive" | "document" | "label";

export function chunkFacet(field: ChunkField, term: string): string {
  return FACET + field.charAt(0) + term;
}

/** For an ISO 8601 time. */
export function dayFacet(time: string): string {
  return FACET + time.slice(0, 10).replaceAll("-", "");
}

export function monthFacet(time: string): string {
  return dayFacet(time).slice(0, -2);
}

const speakerFacets = perWord((speaker) => termsOf(speaker).map(speakerFacet));
const dateFacets = perWord((date) => [dayFacet(date), monthFacet(date)]);

export function facetsOf({ speaker, time }: { speaker?: string; time?: string }): string[] {
  return [...(speaker ? speakerFacets(speaker) : []), ...datesOf(time)];
}

export function datesOf(time?: string): string[] {
  return time ? dateFacets(time.slice(0, 10)) : [];
}
