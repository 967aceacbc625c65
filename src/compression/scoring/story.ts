// What makes a sentence part of the story: an outcome beats a proposal, and an event beats an aside.
import { CUE } from "../../text/cues.js";
import type { Features } from "../../text/features.js";
import { POS, type Word, wordSet, wordsIn } from "../../text/words.js";
import { CONTEXT } from "./context.js";

/** What each kind of sentence counts for, where an ordinary one counts 1. */
const FACTORS = {
  decision: 5,
  aside: 0.4,
  feeling: 0.75,
  outcome: 2,
  event: 1.5,
  opensSitting: 2.2,
  news: 1.3,
  open: 0.65,
  question: 0.7,
};

/** Things that change how matters stand. */
const OUTCOMES = wordSet(`accepted accident achieved reached adopted agreed approved booked born broke canceled
  cancelled chose closed completed confirmed decided declined delivered deployed diagnosed died divorced elected engaged
  enrolled failed finalized finalised finished fired fixed graduated hired injured landed launched lost married
  merged moved opened passed postponed pregnant promoted published quit rejected released reopened
  resigned resolved retired selected settled shipped signed sold solved submitted switched won
  abgesagt bestanden bestellt eröffnet gebucht geheiratet gekündigt gewonnen umgezogen unterschrieben zugesagt`);
/** These are said of small things just as often. */
const STEPS = wordSet("arrived began bought joined received scored started");
const SETTLES =
  /\b(?:(?:i'?m|we'?re|we are|i am|let'?s|we'?ll|i'?ll|we will) (?:go(?:ing)? with|going for|stick(?:ing)? (?:with|to))|got (?:the|a new|accepted|in\b)|(?:we|i)(?:'ll| will| have|'ve|'re gonna)? (?:omit|drop|scrap|ditch|rule out|dropped|scrapped|ruled out)\b|in favou?r of|turn(?:s|ed) out|ended up|in the end)|nehmen wir|wir nehmen|就定|定了|签了|订了|通过了|完成了|搬到/i;
const BY_THE_WAY = /\b(?:by the way|btw|incidentally|nebenbei)\b|übrigens|对了|顺便|ところで/i;
const GREETING =
  /^\W*(?:\w+[,!]? ){0,3}(?:(?:it['’]s )?been (?:a (?:while|few \w+)|ages)|long time no \w+|how(?:['’]s| are| have)|(?:good|great|nice) to (?:see|hear|talk|chat))[\w ,']{0,30}\W*$/i;
/** These leave a matter open. */
const HEDGES = wordSet(`maybe perhaps might could would should if whether unless wondering wonder thinking considering
  hope hoping wish guess suppose probably i'd we'd vielleicht könnte könnten würde falls`);
/** People say how they feel about things far more often than what happened. */
const FEELINGS =
  wordSet(`amazing awesome beautiful blessed excited exciting feel feeling feels glad grateful happiness happy
  hope important incredible inspiration inspire inspired inspires inspiring journey joy life meaningful motivated motivates
  motivation passion passionate peace positive proud pumped purpose remind reminder reminds rewarding special stoked thankful
  wonderful worth`);
const STATES = wordSet("was were had been thought said did meant");
const DOERS = wordSet("i we i've we've ive");
const BETWEEN = wordSet("just finally also recently even actually already have has had got");

export function tellsOutcome(text: string): boolean {
  return SETTLES.test(text) || wordsIn(text).some(({ lower }) => OUTCOMES.has(lower));
}

/** How much more than an ordinary sentence one counts in the story, and whether it tells how something came out. */
export function partInStory(
  text: string,
  words: readonly Word[],
  features: Features,
  context: number,
): { factor: number; isOutcome: boolean } {
  if (context & CONTEXT.isDecision) return { factor: FACTORS.decision, isOutcome: true };
  const isSettled = (features.cues & CUE.decision) > 0 || SETTLES.test(text);
  const { tellsChange, isEvent, isOpen } = moodOf(words);
  const asking = features.isQuestion ? FACTORS.question : 1;
  // People in a meeting say "lost" and "started" of the smallest things.
  if (context & CONTEXT.inMeeting) {
    const isOutcome = isSettled && !isOpen;
    return { factor: (isOutcome ? FACTORS.outcome : 1) * asking, isOutcome: isOutcome && !features.isQuestion };
  }
  const isChange = isSettled || tellsChange;
  let factor = asking * (isChange ? FACTORS.outcome : isOpen ? FACTORS.open : 1);
  if (isEvent) factor *= FACTORS.event;
  if (!isChange && BY_THE_WAY.test(text)) factor *= FACTORS.aside;
  if (context & CONTEXT.opensSitting)
    factor *= FACTORS.opensSitting * (isChange && context & CONTEXT.isEarly ? FACTORS.news : 1);
  if (context & CONTEXT.isNews && (isEvent || isChange)) factor *= FACTORS.news;
  // An event that someone opens a sitting with is news whatever its verb, if it comes first or says when.
  const isPlaced = (context & CONTEXT.isEarly || features.cues & CUE.time) > 0;
  return { factor, isOutcome: factor >= FACTORS.outcome && (isChange || (isEvent && isPlaced)) };
}

/** What comes after "if" or "maybe" has not happened. */
function moodOf(words: readonly Word[]): { tellsChange: boolean; isEvent: boolean; isOpen: boolean } {
  let [tellsChange, isEvent] = [false, false];
  // A past tense tells of an event if "I" or "we" did it, or if nobody is named, as in "Saw two flats today".
  let hasDoer = true;
  for (const { lower, usual } of words) {
    if (HEDGES.has(lower)) return { tellsChange, isEvent, isOpen: true };
    if (OUTCOMES.has(lower) || STEPS.has(lower)) tellsChange = true;
    if (hasDoer && usual & POS.past && !STATES.has(lower)) isEvent = true;
    hasDoer = DOERS.has(lower) || (hasDoer && BETWEEN.has(lower));
  }
  return { tellsChange, isEvent, isOpen: false };
}

/** Whether its only outcome is a small one, such as "started". */
export function isSmallStep(text: string): boolean {
  return !tellsOutcome(text) && wordsIn(text).some(({ lower }) => STEPS.has(lower));
}

/** A greeting, or a remark on how something feels, is an aside, at any level. */
export function asideFactor(text: string, words: readonly Word[]): number {
  if (GREETING.test(text)) return FACTORS.aside;
  return FACTORS.feeling ** Math.min(2, words.filter(({ lower }) => FEELINGS.has(lower)).length);
}

/** What an assistant says around its answer. */
const PADDING =
  /^(?:#|\W*(?:let['’]?s|let me|here(?:['’]s| is| are)|below|feel free|i hope|hope|happy|good luck|you['’]re welcome|i['’]?(?:m|d be) (?:glad|happy|sorry|here)|i understand|i can|it['’]s (?:great|wonderful|understandable|completely)|it sounds|that['’]s (?:a )?(?:great|good|fantastic|wonderful)|by \w+ing|if you (?:have|need)|would you|do you|great|thank)\b)|:\W*$|\b(?:can|will) help you\b|\b(?:these|the following|several|some|a few) (?:steps|strategies|tips|ways|factors)\b/i;
const CONCLUDES =
  /\b(?:i(?:['’]d| would)? (?:highly |strongly )?(?:recommend|suggest)|i['’]d \w+ the|my (?:advice|recommendation)|(?:best|better|right|good|great|excellent) (?:option|choice|fit)|you should|(?:is|are) (?:indeed |in)?correct|the (?:answer|result|cause|problem|issue) (?:is|was))\b|^\W*(?:therefore|thus|so, the|in (?:short|summary|conclusion)|overall)\b|^(?:yes|no), |empfehle|建议|推荐|所以|おすすめ/i;

export function isPadding(text: string): boolean {
  return PADDING.test(text);
}

/** How likely an assistant's sentence is to be what it concluded or recommended, from 0. */
export function adviceFactor(text: string, { isQuestion, isCode, numbers, names }: Features, context: number): number {
  if (isQuestion || isCode || context & CONTEXT.isFenced) return 0;
  const place = (context & CONTEXT.isEarly ? 0.5 : 0.1) * (numbers + names > 0 ? 1 : 0.1);
  return (CONCLUDES.test(text) ? 1.5 : place) * (numbers > 0 ? 1.2 : 1);
}
