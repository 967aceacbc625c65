// What both stores index of a passage.
import { byPassage, isByMachine, type Passage, passagesIn, speakerOf, textIn } from "../models/transcript.js";
import { facetsOf } from "../text/facets.js";
import { charactersOf, termsOf } from "../text/terms.js";
import type { Change, IndexChange, IndexEntries, IndexEntry } from "./store.js";

export function withEntries(change: IndexChange, vectors?: Change["vectors"]): IndexEntries {
  if ("entries" in change) return change;
  const { firstPassage, lastPassage, body } = change;
  const held = passagesIn(body).filter(({ passage }) => firstPassage <= passage && passage <= lastPassage);
  return { firstPassage, lastPassage, entries: byPassage(held).map((passage) => entryFor(passage, vectors)) };
}

function entryFor(passage: Passage, vectors: Change["vectors"]): IndexEntry {
  const [first] = passage;
  const words = textIn(passage);
  const speaker = speakerOf(first);
  return {
    passage: first.passage,
    terms: termsOf(words).concat(charactersOf(words), facetsOf(first)),
    byMachine: isByMachine(first),
    // Questions name people, who call themselves "I". So a vector is made with the speaker's name.
    text: speaker ? `${speaker}: ${words}` : words,
    vector: vectors?.get(first.position),
  };
}
