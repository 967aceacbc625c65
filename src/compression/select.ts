// Chooses the sentences that say the most per token. A term is worth less each time it is said, so they differ.
import TinyQueue from "tinyqueue";
import type { Excerpt } from "../models/records.js";
import type { StrategyName } from "../models/settings.js";
import { speakerOf } from "../models/transcript.js";
import { Dictionary } from "../text/dictionary.js";
import { type Features, featuresOf, identityOf, rarityIn } from "../text/features.js";
import { truncate } from "../text/tokens.js";
import type { Sentence } from "./lines.js";
import { Page } from "./page.js";
import { STRATEGIES } from "./strategies/index.js";
import { Vocabulary } from "./vocabulary.js";

export interface SelectOptions<Item> {
  strategy: StrategyName;
  /** The size of the messages that the sentences stand for. The less of it fits, the more its main themes count. */
  coveredTokens: number;
  /** These are in, whatever else is. They have to fit. */
  fixed?: readonly Item[];
  emphasis: (item: Item) => number;
}

export interface Selection<Item> {
  /** In the order of the conversation. */
  chosen: Item[];
  /** How much each is about what the other sentences keep coming back to. Their average is 1. */
  centrality: Map<Item, number>;
}

interface Candidate<Item> {
  item: Item;
  /** Its place among the items. */
  index: number;
  weight: number;
  tokens: number;
  score: number;
}

/** How fast recurring terms gain on rare ones, for each tenfold compression. */
const THEME = 0.5;
/** An answer to a question is likelier to state a fact. */
const ANSWER = 1.35;
/** Added to every sentence's cost, so that scraps don't win by being short. */
const PADDING = 4;
/** A budget up to this holds just a few sentences. */
const BRIEF = 200;
/** The first messages tend to say what a conversation is about. */
const OPENING_MESSAGES = 6;
/** After this many sentences in a row were too long for the room that is left, the page counts as full. */
const MOST_MISFITS = 40;

export function select<Item extends Excerpt>(
  items: readonly Item[],
  budget: number,
  options: SelectOptions<Item>,
): Selection<Item> {
  const page = new Page<Item>(budget, options.fixed);
  const vocabulary = new Vocabulary();
  const queue = new TinyQueue(weigh(items, vocabulary, budget, options), (a, b) => b.score - a.score);
  const best = queue.peek();
  const taken: Candidate<Item>[] = [];
  let misfits = 0;
  for (let next = queue.pop(); next && next.score > 0 && misfits < MOST_MISFITS; next = queue.pop()) {
    // Terms only lose worth, so a sentence that is still ahead after being scored again is the best.
    const overhead = page.overheadOf(next.item);
    next.score = scoreOf(next, vocabulary, budget <= BRIEF ? 0 : overhead);
    if (next.score < (queue.peek()?.score ?? 0)) {
      queue.push(next);
    } else if (misfits > 0 && next.score < (taken.at(-1)?.score ?? 0) / 4) {
      // It would only be taken for being short.
      break;
    } else if (page.add(next.item, overhead)) {
      vocabulary.say(next.index);
      taken.push(next);
      misfits = 0;
    } else {
      misfits++;
    }
  }
  if (page.isEmpty && best) {
    // The space after the speaker can be a token of its own.
    const text = truncate(best.item.text, budget - page.overheadOf(best.item) - 2);
    if (text) page.add({ ...best.item, text });
  }
  return { chosen: page.finish().chosen, centrality: centralities(taken, vocabulary) };
}

/** How much there is to remember in some sentences. */
export function worthOf(sentences: readonly Sentence[], strategy: StrategyName): number {
  const dictionary = new Dictionary();
  const best = [0];
  for (const { line, features } of sentences) {
    const weight = STRATEGIES[strategy](features, line);
    for (const term of features.terms) {
      const number = dictionary.numberOf(identityOf(term));
      best[number] = Math.max(weight * rarityIn(term), number < best.length ? (best[number] as number) : 0);
    }
  }
  return Math.round(best.reduce((sum, worth) => sum + worth, 0));
}

function weigh<Item extends Excerpt>(
  items: readonly Item[],
  vocabulary: Vocabulary,
  budget: number,
  options: SelectOptions<Item>,
): Candidate<Item>[] {
  const strategy = STRATEGIES[options.strategy];
  let lastQuestion = Number.NaN;
  const candidates = items.map((item, index): Candidate<Item> => {
    const features = featuresOf(item.text);
    vocabulary.add(features.terms);
    let weight = strategy(features, item) * options.emphasis(item);
    if (lastQuestion === item.position - 1) weight *= ANSWER;
    if (features.isQuestion) lastQuestion = item.position;
    if (budget <= BRIEF) weight *= standsAlone(features, item, budget);
    return { item, index, weight, tokens: features.tokens, score: 0 };
  });

  const theme = THEME * Math.max(0, Math.log10(options.coveredTokens / Math.max(1, budget)));
  // People say each other's names all the time, and that tells nothing.
  const names = featuresOf([...new Set(items.map(speakerOf))].join(" ")).terms;
  vocabulary.appraise((holders) => Math.log(1 + items.length / holders) * (1 + Math.log(holders)) ** theme, names);
  for (const candidate of candidates) candidate.score = scoreOf(candidate, vocabulary, 0);
  return candidates;
}

/** A summary of a sentence or two has to open the subject, and can't lean on anything or be cut short. */
function standsAlone({ isDependent, isQuestion, tokens }: Features, excerpt: Excerpt, budget: number): number {
  const opens = excerpt.position < OPENING_MESSAGES ? 1.6 : 1;
  return opens * (isDependent || isQuestion ? 0.4 : 1) * (tokens > budget * 0.75 ? 0.3 : 1);
}

function scoreOf({ index, weight, tokens }: Candidate<unknown>, vocabulary: Vocabulary, overhead: number): number {
  return (weight * vocabulary.worthOf(index)) / (tokens + overhead + PADDING);
}

function centralities<Item>(taken: Candidate<Item>[], vocabulary: Vocabulary): Map<Item, number> {
  const scores = taken.map(({ index, tokens }) => vocabulary.recurrenceOf(index) / Math.sqrt(tokens));
  const mean = scores.reduce((sum, score) => sum + score, 0) / scores.length;
  return new Map(taken.map(({ item }, i) => [item, (scores[i] ?? mean) / mean]));
}
