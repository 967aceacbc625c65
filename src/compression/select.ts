// Chooses the sentences for a summary or an outline: weighs them, and shares the room between people and an assistant.
import { Page } from "./page.js";
import { type Selectable, type Weighing, weigh } from "./scoring/candidates.js";
import { Selection } from "./selection.js";

export interface SelectOptions<Item> extends Omit<Weighing<Item>, "story" | "compression"> {
  /** The size of the messages that the sentences stand for. */
  coveredTokens: number;
  /** These are in, whatever else is. They have to fit. */
  fixed?: readonly Item[];
  /** With false, no dates are written. */
  isDated?: boolean;
  /** See `Weighing`. By default it follows the compression. */
  story?: number;
  /** Added to each sentence's cost. The more, the fewer and longer the sentences. */
  padding?: number;
}

/** An outline at a tenth is for its facts, and one at a thousandth for its story. */
const STORY = { least: 0.2, most: 1.2, perTenfold: 0.5, from: 6.5 };
/** An assistant's share of the room, for each step of `story`. Fewer tokens than `least` hold no sentence. */
const ADVICE = { share: 0.125, least: 28 };

/** The chosen sentences in the order of the conversation, each shortened. The `items` have to be in that order too. */
export function select<Item extends Selectable>(
  items: readonly Item[],
  budget: number,
  options: SelectOptions<Item>,
): Item[] {
  const { fixed, isDated, isRoot = false, subjects = [], padding = 1 } = options;
  const compression = options.coveredTokens / Math.max(1, budget);
  const { story = storyAt(compression) } = options;
  const page = new Page<Item>(budget, fixed, isDated);
  const { candidates, vocabulary } = weigh(items, { ...options, story, compression });
  const selection = new Selection(page, candidates, vocabulary, { story, padding, isRoot });

  const viable = candidates.filter(({ weight }) => weight > 0);
  const [advice, others] = [viable.filter(({ isAdvice }) => isAdvice), viable.filter(({ isAdvice }) => !isAdvice)];
  const share = advice.length > 0 && !isRoot ? page.room * ADVICE.share * story : 0;
  const reserved = share >= ADVICE.least ? share : 0;
  selection.fill(others, reserved);
  if (!isRoot || page.isEmpty) selection.fill(advice);
  if (reserved > 0) selection.fill(others);
  // Half a sentence may say the opposite of the whole, so it is only for a text that has no subjects to show either.
  if (page.isEmpty) selection.takeAnything({ mayCut: subjects.length === 0 });
  return page.finish().chosen;
}

function storyAt(compression: number): number {
  return Math.max(STORY.least, Math.min(STORY.most, STORY.perTenfold * Math.log10(compression / STORY.from)));
}
