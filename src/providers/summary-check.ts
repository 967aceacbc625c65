// Whether a reply is a summary of its source at all. It goes by words, so it cannot tell whether a summary is true.
import { termsOf, UNSPACED, wordsOf } from "../text/terms.js";
import { countTokens, frequencyOf, rarityOf } from "../text/tokens.js";

/** A summary takes at least this share of its words from its source. It is low, to leave room for a free paraphrase. */
const LEAST_SHARE = 0.2;
/** With this many of the source's names and numbers it may share nothing else, as when it is in another language. */
const ENOUGH_NAMES = 2;
/** A word is typical of a source that uses it this many times as often as ordinary text does. */
const TYPICAL_RATIO = 3;
/** Words are compared by this much of their stems, so that "Wohnung" meets "Wohnungssuche". */
const STEM_LENGTH = 7;
/** So many words in a row are copied, and no coincidence. */
const ECHO_WORDS = 7;

/** Any summary may use these, whatever its source. They count neither for a reply nor against it. */
const NEUTRAL = new Set(
  termsOf(`user assistant conversation chat discuss talk ask say tell mention decide agree choose recommend
  Nutzer Assistent Gespräch 用户 助手 对话 讨论 决定 建议 最终 最后 我们 他们 这个 一个 可以`),
);
/** A model's words for its task, and a server's for its failures. They count only for a source that is full of them. */
const SHOP_TALK = new Set(
  stemsOf(`summary summarise summarize text sentence plain word language instruction task goal step key point topic
  identify write list fact provide hello sure please help sorry unable content policy error fail request response
  generate server model load time timeout try later wait limit exceed available something go wrong
  Zusammenfassung Fehler Anfrage bitte leider helfen 总结 摘要 错误 请求 抱歉 无法`),
);
const SHOP_TALK_FREQUENCY = 0.01;
const TAG = /<\/?[\w-]+>/g;
const NAME = /\p{Lu}\p{Ll}{2,}|\d{3,}/gu;

/** What a model writes when it thinks aloud, or turns to whoever asked. */
const THINKING = [
  /^[\s#*_]*(?:(?:my )?(?:thinking|thought|reasoning)(?: process)?)[*_]*\s*[:\n]/i,
  /^(?:ok(?:ay)?|alright|hmm+)[,.] (?:so,? )?(?:the user|let me|let['’]s see)\b/i,
  /^the user (?:wants|is asking|asked|asks) me\b/i,
  /\b(?:let me|let['’]s|I['’]ll|I will|I should|I (?:need|have|am asked) to|we need to) (?:\w+ )?(?:summari[sz]e|(?:write|produce) (?:a|the) summary)\b/i,
  /\b(?:(?:this|the) conversation (?:to be )?summari[sz]ed|(?:wants|to) (?:a summary of|summari[sz]e) (?:this|the) conversation)\b/i,
];

/** The cause, if the reply is none. `request` is all that the model was sent, with `source` in it. */
export function whyNoSummary(reply: string, source: string, request: string): string | undefined {
  if (echoes(reply, source, request)) return "it repeats its instructions";
  // Where the conversation itself has such words, a summary may report them.
  if (THINKING.some((sign) => sign.test(reply) && !sign.test(source))) return "it thinks aloud about its task";
  if (sharedNames(reply, source) < ENOUGH_NAMES && typicalShare(reply, source) < LEAST_SHARE)
    return "it shares almost nothing with the text that it was given";
  return undefined;
}

function echoes(reply: string, source: string, request: string): boolean {
  if (reply.match(TAG)?.some((tag) => request.includes(tag) && !source.includes(tag))) return true;
  const ours = new Set(request.split("\n").flatMap((line) => (source.includes(line) ? [] : runsOf(line))));
  const echoed = runsOf(reply).filter((run) => ours.has(run));
  return echoed.length > 0 && !runsOf(source).some((run) => echoed.includes(run));
}

function runsOf(text: string): string[] {
  const words = wordsOf(text.toLowerCase());
  return words.slice(ECHO_WORDS - 1).map((_, i) => words.slice(i, i + ECHO_WORDS).join(" "));
}

function sharedNames(reply: string, source: string): number {
  const [known, words] = [new Set(source.match(NAME)), new Set(wordsOf(source))];
  const isOrdinary = (name: string): boolean =>
    stemsOf(name).every((stem) => SHOP_TALK.has(stem)) || (/^\D/.test(name) && words.has(name.toLowerCase()));
  return [...new Set(reply.match(NAME))].filter((name) => known.has(name) && !isOrdinary(name)).length;
}

/** How much of a reply is typical of the source. Being in it is not enough: a long one holds most common words. */
function typicalShare(reply: string, source: string): number {
  const counts = new Map<string, number>();
  for (const stem of stemsOf(source)) counts.set(stem, (counts.get(stem) ?? 0) + 1);
  const length = countTokens(source);
  let [typical, all] = [0, 0];
  for (const [stem, word] of wordsByStem(reply)) {
    const least = SHOP_TALK.has(stem)
      ? Math.max(1, SHOP_TALK_FREQUENCY * length)
      : TYPICAL_RATIO * frequencyOf(word) * length;
    const isTypical = (counts.get(stem) ?? 0) > least;
    // Half of the pairs of characters in unspaced text straddle two words. The tokenizer knows the real ones.
    if (!isTypical && UNSPACED.test(word) && countTokens(word) > 1) continue;
    all += rarityOf(word);
    if (isTypical) typical += rarityOf(word);
  }
  return all && typical / all;
}

function wordsByStem(text: string): Map<string, string> {
  const words = wordsOf(text).flatMap((word) =>
    stemsOf(word).map((stem) => [stem, UNSPACED.test(word) ? stem : word.toLowerCase()] as const),
  );
  return new Map(words);
}

function stemsOf(text: string): string[] {
  return termsOf(text)
    .filter((term) => !NEUTRAL.has(term))
    .map((term) => term.slice(0, STEM_LENGTH));
}
