import { mainSubjects } from "../compression/headings/heading.js";
import { abridged, tallyOf } from "../compression/headings/tally.js";
import type { Body } from "../models/records.js";
import { excerptsOf, listOf } from "../models/transcript.js";
import { countTokens, truncate } from "../text/tokens.js";

/** A cue that said more than half of a memory would be the answer. */
const CUE = { share: 0.5, tokens: 16, subjects: 3 };
/** In a text of a sentence or two, the rarest words are the answer, and the first ones the question. */
const SHORT_TOKENS = 40;

/** What a memory is asked by: a summary's heading, a fact without its value, or else its subjects or first words. */
export function cueOf(body: Body): string {
  if (body.heading) return body.heading;
  const note = body.pieces?.[0]?.note;
  if (note?.subject) return note.relation ? `${note.subject} ${note.relation} …` : note.subject;
  const text = excerptsOf(body)
    .map((excerpt) => excerpt.text)
    .join(" ");
  const tokens = countTokens(text);
  const room = Math.min(CUE.tokens, Math.floor(tokens * CUE.share));
  const subjects = tokens > SHORT_TOKENS && listOf(mainSubjects(abridged(tallyOf(body)), room, CUE.subjects));
  return subjects || `${truncate(text, room).replace(/\s+/g, " ").trim()}…`;
}
