// The measure of recall: how much of a question's labelled evidence stands in a text.
import type { Question, Sample } from "./corpus.js";

/** Evidence counts as shown by runs of this many words: long enough not to turn up by chance. */
const RUN_WORDS = 4;

/** A share from 0 to 1 for each question, but for those whose evidence is too short to measure. */
export function evidenceShown(text: string, questions: Question[], messages: Sample["messages"]): number[] {
  const shown = new Set(runsOf(text));
  return questions
    .map(({ evidence }) => evidence.flatMap((position) => runsOf(messages[position]?.content ?? "")))
    .filter((runs) => runs.length > 0)
    .map((runs) => runs.filter((run) => shown.has(run)).length / runs.length);
}

export function runsOf(text: string): string[] {
  const words = text
    .toLowerCase()
    .split(/[^\p{L}\p{N}]+/u)
    .filter(Boolean);
  const runs: string[] = [];
  for (let end = RUN_WORDS; end <= words.length; end++) runs.push(words.slice(end - RUN_WORDS, end).join(" "));
  return runs;
}
