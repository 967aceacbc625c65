// What each signal counts for in a passage's score. train/ranking.ts writes the numbers, and docs/recall.md says how.

/** A conversation that is partly speech gets a weight between the two of a pair. */
export type Weights = [written: number, spoken: number, writtenWithModel: number, spokenWithModel: number];

export const WEIGHTS = {
  // Its own words
  words: [-1.09, -1.25, -1.18, -1.63], // the share of the query's terms that it holds; below 0, as the signals after it count them again
  allWords: [-0.92, -0.98, -0.66, -0.67], // the same, cubed
  density: [0.8, 0.78, 0.63, 0.74], // the same, for its length
  bm25: [0.89, 0.74, 0.57, 0.46], // BM25
  phrase: [0.71, 0.13, 0.55, -0.37], // terms side by side, as in the query
  message: [1.29, 0.32, 1.34, 0.21], // the terms in its whole message
  echo: [-1.97, -2.06, -1.95, -1.98], // an assistant repeats a message that matched
  reply: [1.17, -0.31, 1.06, -0.41], // it follows a question that matched

  // The words around it
  previous: [0.05, 0.03, -0.21, -0.41], // the passage before matches
  secondLast: [0.64, 0.05, 0.48, -0.1], // the one before that
  next: [0.55, 0.21, 0.24, 0.06], // the one after
  nearWords: [2.26, 0.65, 2.31, 1.08], // the query's terms stand within a few passages
  farWords: [1.63, 0.71, 1.4, 0.55], // or within a dozen
  afterMatch: [1.54, -0.06, 1.27, 0.31], // it comes soon after a strong match
  afterTopic: [-0.39, 1.15, -0.17, 1.28], // or after many weak ones
  topic: [0.79, -0.49, 0.07, -1.73], // matches on both sides
  wideTopic: [0.3, 2.27, 0.12, 1.71], // strong matches in the wider stretch

  // Meaning
  meaning: [0, 0, 1.2, 1.2], // its vector is near the query's; held to 1.2 or more, for queries that share no word with their answer
  meaningPrevious: [0, 0, 0.68, 0.58], // that of the passage before is
  meaningNext: [0, 0, 0.47, 0.21], // that of the one after is
  afterMeaning: [0, 0, 0.31, -0.76], // it comes soon after a near one
  wideMeaning: [0, 0, 0.58, 2.53], // near ones in the wider stretch

  // Who and when
  speaker: [2.13, 1.2, 2.02, 0.82], // the query names its speaker
  machine: [-0.42, -0.5, -0.98, -1.01], // an assistant or a tool wrote it, and the query is not about what they said
  opening: [0.32, -1.3, 0.34, -0.92], // it comes soon after a pause
  period: [2.77, 3.09, 2.67, 3], // it was written in a period that the query names
  soonAfter: [0.42, 0.3, 0.43, 0.51], // or in the days after
  lookingBack: [0.43, 0.32, 0.42, 0.5], // and tells of a time, as in "last week"

  // Its manner
  length: [0.23, 1.34, 0.42, 1.45], // its tokens
  longMessage: [-0.49, -0.82, -0.53, -0.8], // it is a small part of its message
  substance: [0.43, -0.14, 0.41, -0.12], // its rare words
  firstPerson: [0.17, 0.18, 0.37, 0.24], // it says "I" or "we"
  secondPerson: [-0.78, 0.43, -0.45, 0.49], // it says only "you"
  tellsTime: [0.34, -0.27, 0.35, -0.3], // it names a time
  tellsWhen: [0.93, -0.04, 0.95, 0.06], // and the query asks when
  tellsNumber: [0.58, 0.66, 0.5, 0.52], // it has a number, and the query asks how many
  names: [0.09, -0.19, 0.19, -0.19], // its names and numbers
  question: [0.17, -0.37, 0.18, -0.29], // it is a question
  noise: [-0.83, -1.63, -0.63, -1.23], // its fillers and stutters
} satisfies Record<string, Weights>;

export type Signal = keyof typeof WEIGHTS;

/** `speech` runs from 0 for written messages to 1 for a transcript. */
export function weightOf(signal: Signal, speech: number, withModel: boolean): number {
  const [written = 0, spoken = 0] = WEIGHTS[signal].slice(withModel ? 2 : 0);
  return written + (spoken - written) * speech;
}
