// Weighs the sentences that a summary or an outline is chosen from.

import type { Excerpt, Line, Mention } from "../../models/records.js";
import type { StrategyName } from "../../models/settings.js";
import { listOf, shownOf, speakerOf } from "../../models/transcript.js";
import { type Features, featuresOf, identityOf } from "../../text/features.js";
import { markupIn, shorten } from "../../text/shorten.js";
import { countTokens } from "../../text/tokens.js";
import { wordsIn } from "../../text/words.js";
import { readability } from "../strategies/balanced.js";
import { STRATEGIES } from "../strategies/index.js";
import type { Strategy } from "../strategies/strategy.js";
import { CONTEXT, contextsOf, mannerIn } from "./context.js";
import { clarity, leans } from "./leaning.js";
import { learntFactor } from "./learnt.js";
import { adviceFactor, asideFactor, isPadding, isSmallStep, partInStory } from "./story.js";
import { type Claim, supersededAmong } from "./superseded.js";
import { Vocabulary } from "./vocabulary.js";

export type Selectable = Excerpt & Pick<Line, "context">;

export interface Weighing<Item> {
  strategy: StrategyName;
  /** From 0, for a text that keeps as many facts as it can, to about 2, for one that only tells what happened. */
  story: number;
  /** How many times shorter the text is than the messages. The more, the more their main themes count. */
  compression: number;
  /** What the messages are about. Sentences on these count more. */
  subjects?: readonly Mention[];
  /** It is for a root, which tells how things ended. */
  isRoot?: boolean;
  emphasis(item: Item): number;
  /** The stretch of the conversation that a sentence is in. By default, all are in one. */
  stretchOf?(item: Item): unknown;
}

export interface Candidate<Item> {
  item: Item;
  /** Its place among the items. */
  index: number;
  stretch: unknown;
  context: number;
  weight: number;
  /** What it is worth without any terms, for what it does in the story. */
  base: number;
  tokens: number;
  /** It is a sentence of people's talk, and not code, a tool's output or a model's summary. */
  isTalk: boolean;
  /** It is an assistant's, and so competes only for an assistant's share of the room. */
  isAdvice: boolean;
  /** It was marked or used, and so is wanted for itself. */
  isStressed: boolean;
}

/** A sentence as it would be shown. */
export interface Shortened<Item> {
  item: Item;
  /** 0 if nothing of it is worth showing. */
  tokens: number;
  leans: boolean;
  clarity: number;
}

/** How fast recurring terms gain on rare ones, for each tenfold compression. */
const THEME = 0.5;
/** So many subjects are the main ones, and this is what their terms gain for each step of `story`. */
const SUBJECTS = { count: 14, gain: 0.25 };
/** Where the story counts most, a sentence loses this for being about no main subject, or a small step. */
const ASIDE = 0.8;
/** An answer to a question is likelier to state a fact. */
const ANSWER = 1.6;
const SUPERSEDED = 0.5;
const IN_CODE = 0.1;
/** "We opened." has no rare word, but an outcome is worth as much as a few. */
const OUTCOME_WORTH = 8;
/** The strategy's cues for a fact count with this power in a meeting, where the trained scorer knows better. */
const CUES_IN_MEETING = 0.5;
/** In a root, the last sentence counts this many times as much as the first. A meeting ends in goodbyes. */
const ENDING = { chat: 5, meeting: 2 };
const STRESSED = 1.5;
/** Tables, fences and rules are layout, and so is a line without a letter or digit. */
const LAYOUT = /^(?:\||```|\\\[|\\\])|^[^\p{L}\p{N}]*$/u;

export function weigh<Item extends Selectable>(
  items: readonly Item[],
  weighing: Weighing<Item>,
): { candidates: Candidate<Item>[]; vocabulary: Vocabulary } {
  const { story, compression, subjects = [] } = weighing;
  const strategy = STRATEGIES[weighing.strategy];
  const main = featuresOf(listOf(subjects.slice(0, SUBJECTS.count))).terms;
  const onTopic = new Set(main.map(identityOf));
  const vocabulary = new Vocabulary();
  const contexts = contextsOf(items);
  const claims: (Claim | undefined)[] = [];
  const candidates = items.map((item, index): Candidate<Item> => {
    const { text, role } = item;
    const [features, context, emphasis] = [featuresOf(text), contexts[index] ?? 0, weighing.emphasis(item)];
    vocabulary.add(features.terms);
    const isTalk = strategy.isTalk && role !== "tool" && item.passage >= 0;
    const isAdvice = isTalk && role === "assistant";
    let { weight, base } = isAdvice
      ? { weight: adviceFactor(text, features, context) * readability(features), base: 0 }
      : isTalk
        ? weighTalk(item, features, context, strategy, story)
        : { weight: strategy.weigh(features, item), base: 0 };
    claims.push(isTalk && !isAdvice ? { text, features, isOutcome: base > 0 } : undefined);
    if (story > 1 && isTalk && !isAdvice)
      weight *= ASIDE ** (story ** 2 * faultsOf(text, features, context, base > 0, onTopic));
    if (weighing.isRoot) weight *= ENDING[context & CONTEXT.inMeeting ? "meeting" : "chat"] ** (index / items.length);
    weight = LAYOUT.test(text) ? 0 : weight * emphasis;
    const stretch = weighing.stretchOf?.(item);
    return {
      item,
      index,
      stretch,
      context,
      weight,
      base,
      tokens: features.tokens,
      isTalk,
      isAdvice,
      isStressed: emphasis > STRESSED,
    };
  });
  for (const index of supersededAmong(claims)) (candidates[index] as Candidate<Item>).weight *= SUPERSEDED ** story;

  const theme = THEME * Math.max(0, Math.log10(compression));
  vocabulary.appraise((holders) => Math.log(1 + items.length / holders) * (1 + Math.log(holders)) ** theme);
  vocabulary.stress(main, 1 + SUBJECTS.gain * story);
  // People say each other's names all the time, and that tells nothing.
  vocabulary.stress(featuresOf([...new Set(items.map(speakerOf))].join(" ")).terms, 0);
  return { candidates, vocabulary };
}

/** The more the story counts, the less the cues for a fact do. */
function weighTalk(
  item: Excerpt,
  features: Features,
  context: number,
  strategy: Strategy,
  story: number,
): { weight: number; base: number } {
  let weight = strategy.weigh(features, item) * (context & CONTEXT.answers ? ANSWER : 1);
  if (context & CONTEXT.isFenced) return { weight: weight * IN_CODE, base: 0 };
  const words = wordsIn(item.text);
  const { factor, isOutcome } = partInStory(item.text, words, features, context);
  // An outcome is a whole fact however short it is.
  if (isOutcome) weight /= Math.max(0.2, readability(features));
  weight **= (context & CONTEXT.inMeeting ? CUES_IN_MEETING : 1) / (1 + story ** 2 / 2);
  if (mannerIn(context).language === "english") weight *= learntFactor(words, context) * asideFactor(item.text, words);
  return { weight: weight * factor ** story, base: isOutcome ? OUTCOME_WORTH * story * (factor - 1) : 0 };
}

/** The few lines of a short text have to be about its subjects, unless they are plainly how a chat ended. */
function faultsOf(
  text: string,
  { terms }: Features,
  context: number,
  isOutcome: boolean,
  onTopic: ReadonlySet<number>,
): number {
  const isOffTopic = onTopic.size > 0 && !terms.some((term) => onTopic.has(identityOf(term)));
  return (
    Number(isOutcome && isSmallStep(text)) + Number(isOffTopic && (!isOutcome || (context & CONTEXT.inMeeting) > 0))
  );
}

export function shortened<Item extends Selectable>(candidate: Candidate<Item>, story: number): Shortened<Item> {
  const { item, context, isTalk, isAdvice, isStressed } = candidate;
  if (isAdvice && isPadding(item.text)) return { item, tokens: 0, leans: false, clarity: 0 };
  const omitted = item.omitted ?? (isTalk ? shorten(item.text, mannerIn(context)) : markupIn(item.text));
  const shown = shownOf({ text: item.text, omitted });
  const words = isTalk ? wordsIn(shown) : [];
  return {
    item: { ...item, omitted, context },
    tokens: countTokens(shown),
    leans: isTalk && !isStressed && leans(shown, words, context),
    clarity: isTalk ? clarity(shown, words, context) ** story : 1,
  };
}
