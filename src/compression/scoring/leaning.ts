import { POS, type Word, wordSet } from "../../text/words.js";
import { CONTEXT, mannerIn } from "./context.js";

/** A sentence that opens with one of these points back. */
const POINTERS =
  wordSet(`it it's its it'll it'd that's that'll that'd they they're they've they'll they'd their them he he's
  he'd he'll his she she's she'd she'll her which whereas because cause or both neither either same otherwise instead
  yes no nope mine yours others is are was were`);
/** These do so only where no noun follows them: "That works", but not "That oven works". */
const DEMONSTRATIVES = wordSet("that this these those one another");
const PRONOUNS = wordSet("it that this they them he him she her those these there");
const PERSONS = wordSet("they them their he him his she her");
const OTHER_POINTERS = {
  german: /^(?:er|sie|es|dies|ihm|ihn|das (?:ist|war|hat|geht|klingt)|der andere|die andere|oder|weil|ja|nein)\b/i,
  other: /^(?:ça|cela|eso|esto|isso|это|он|она|они)(?!\p{L})/iu,
};
const UNSPACED_POINTERS = /^(?:他|她|它|[这那](?:个|样|些|是)|それ|これ|あれ|彼)/;
/** "It's time to go" points at nothing. */
const EMPTY_IT = /^it(?:['’]s| is| was| would be| has been| will be|['’]d be) (?:\S+ ){1,3}(?:to|that|if|since) /i;
const POINTS_BACK =
  /\b(?:(?:from|of|for|about|on|with|read|use) (?:that|those) (?!I|we|you)\w|it all\b|about (?:them|it)\W*$|your (?:\w+ )?(?:suggestion|advice))/;
const VERB = POS.verb | POS.past;

/** `shown` and its `words` are the sentence as it is shortened. */
export function leans(shown: string, words: readonly Word[], context: number): boolean {
  const { language } = mannerIn(context);
  if (UNSPACED_POINTERS.test(shown)) return true;
  if (language !== "english") return OTHER_POINTERS[language].test(shown);
  const [first, second] = words;
  if (!first || /\P{ASCII}{4}/u.test(shown.slice(0, 8))) return false;
  if (POINTERS.has(first.lower) && !shown.endsWith("?") && !(first.lower === "no" && !first.closing))
    return !EMPTY_IT.test(shown);
  if (DEMONSTRATIVES.has(first.lower) && !((second?.usual ?? 0) & (POS.noun | POS.adjective))) return true;
  if (/^the (?:other|former|latter|rest|(?:first|second|last) (?:one|two))\b/i.test(shown)) return true;
  // A bare figure is the answer to something, or the sum of it.
  if (first.usual & POS.number && (context & CONTEXT.answers || !hasVerb(words.slice(0, 3)))) return true;
  if (context & CONTEXT.answers && context & CONTEXT.opensTurn && !hasVerb(words)) return true;
  // "Approved yesterday!" names neither who nor what. After a pause, that is news on the matter that was left open.
  const hasObject =
    !first.closing &&
    ((second?.usual ?? 0) & (POS.determiner | POS.number | POS.adjective | POS.pronoun) || second?.isCapitalised);
  if (
    first.usual & POS.past &&
    !(context & CONTEXT.opensSitting) &&
    (!hasObject || context & CONTEXT.answers) &&
    words.length < 6
  )
    return true;
  const noun = words.findIndex(({ usual }) => usual & POS.noun);
  if (noun < 0) return isVague(words);
  return !(context & CONTEXT.inMeeting) && words.slice(0, noun).some(({ lower }) => PERSONS.has(lower));
}

/** How clear a sentence is that need not lean on another, from 0 to 1. */
export function clarity(shown: string, words: readonly Word[], context: number): number {
  if (mannerIn(context).language !== "english" || /\P{ASCII}{4}/u.test(shown.slice(0, 8))) return 1;
  const isBrokenOff =
    /(?:[,;:—–-]|\b(?:and|but|or|the|a|of|to|that|because|if|so))\W?$/.test(shown) &&
    !/[!?]$|\b(?:to|that|of|so)\.$/.test(shown);
  return (
    (hasVerb(words) ? 1 : 0.5) *
    (isVague(words) || POINTS_BACK.test(shown) ? 0.6 : 1) *
    (isBrokenOff ? 0.5 : 1) *
    (context & CONTEXT.isCased && /^\p{Ll}+ /u.test(shown) ? 0.6 : 1) *
    (shown.endsWith(":") ? 0.3 : 1)
  );
}

function hasVerb(words: readonly Word[]): boolean {
  return words.some(
    ({ usual, possible }, i) => usual & VERB || (possible & VERB && (words[i - 1]?.usual ?? 0) & POS.pronoun),
  );
}

/** A pronoun comes before any noun that it could stand for. */
function isVague(words: readonly Word[]): boolean {
  for (const [i, { lower, usual, closing }] of words.entries()) {
    if (usual & POS.noun) return false;
    const isLast =
      closing !== "" ||
      !((words[i + 1]?.usual ?? 0) & (POS.noun | POS.adjective | POS.pronoun | POS.determiner | POS.verb));
    if (PRONOUNS.has(lower) && (isLast || !/^th(?:at|is|ese|ose|ere)$/.test(lower))) return true;
  }
  return false;
}
