// Finds, by rule, what a user asks to hold from now on.

import { CALLING_AGENT, type Message } from "../../models/message.js";
import type { Instruction } from "../../models/records.js";
import { sentencesOf } from "../../text/sentences.js";
import { POS, wordsIn } from "../../text/words.js";
import { ownWordsIn } from "./own-words.js";

export type Found = Pick<Instruction, "kind" | "text" | "offset">;

const LONGEST = 300;

const POLITE = String.raw`(?:(?:[-*•]|\d+[.)]) )?(?:(?:ok(?:ay)?|oh|also|and|but|so|actually|btw|by the way|one more thing|important|note|remember(?: to| that)?|make sure (?:to|you)|be sure to|please|bitte|just|(?:can|could|would) you|I(?: want|['’]d like| would like| need) you to|you (?:should|must))[,:]? )*`;
const ANSWER = "(?:answer|reply|respond|write|speak|talk)";
const REPLIES = "(?:answers|replies|responses|explanations)";
const ONWARD = String.raw`\b(?:from now on|from here on|going forward|henceforth|in (?:all )?future (?:${REPLIES}|messages|chats|conversations)|in (?:all|every) (?:of )?(?:your )?(?:${REPLIES}|answer|reply|response)|ab jetzt|ab sofort|von nun an|désormais|dorénavant|a partir de (?:ahora|agora)|de ahora en adelante|d['’]ora in poi)\b|à partir de maintenant|от(?:ныне)|从现在(?:开始|起)|以后(?:请|都)|今後は`;

/** Each opens a sentence, after any courtesies. "Always wanted to" and "never mind" ask for nothing. */
const RULES = [
  String.raw`(?:always|never|(?:don['’]?t|do not) ever) (?!(?:\w+[^e]ed|\w{3,}ing|mind|been|had|heard|thought|knew|seen|felt|got|did|was|is|a|an|the|so|too|again|before|have|has|good|great|nice|happy|glad|fun|here|there|on|in|at|love|gets|makes|works|fails|I|you|we|it|my)\b)\p{L}+ \S`,
  String.raw`(?:you can )?(?:call|address) me (?!(?:back|when|if|at|on|in|later|tomorrow|tonight|after|before|crazy|old|a|an|any\w*)\b)\S|refer to me as |(?:stop calling|don['’]?t call) me \S|my pronouns are `,
  String.raw`(?:only ${ANSWER}|${ANSWER} only|${ANSWER}(?: to me)? in \p{L}+(?: only| please|, please)?[.!]?$)|keep (?:your |all |the )*${REPLIES} \p{L}+`,
  String.raw`(?:whenever|every time|each time|any ?time|when) (?:I (?:ask|say|send|give|paste|mention)|you (?:${ANSWER}|give|show|suggest))\b[^?]*, (?!(?:I|it|you|the|they|we|there|my)\b)[^?]+$`,
  `in (?:the )?future,? (?:please |always |never |don['’]t |do not |use |give |keep )`,
  String.raw`(?:stop|quit) (?:using|adding|saying|apologi[sz]ing|giving|suggesting|answering|including)\b|you (?:no longer|don['’]t) (?:need|have) to .*(?:any ?more)|you no longer |you (?:can|may) .* again[.!]?$|(?:don['’]?t|do not) .* any ?more\b`,
  `(?:nenn(?:e)? mich|appelle[sz]?-moi|llámame|chiamami|зови меня) |(?:antworte|schreibe?|verwende|benutze) (?:mir )?(?:bitte )?(?:immer|nie|niemals) |(?:réponds|répondez|utilise) toujours |(?:responde|usa) siempre |(?:siempre|nunca) (?:responde|respondas|usa|uses) |请?(?:叫我|总是|始终|永远不要)`,
].map((rule) => new RegExp(`^${POLITE}(?:${rule})`, "iu"));
const AFTER_ALWAYS = new RegExp(String.raw`^${POLITE}(?:always|never) (\p{L}+)`, "iu");
const FOR_GOOD = new RegExp(ONWARD, "iu");
/** "From now on I'll jog" is a plan, and "What should I do going forward?" a question. */
const OF_ONESELF =
  /\b(?:I|we)(?:['’](?:ll|m|re|ve)| (?:will|am|are|plan|think|hope|can|should))\b|^\W*(?:what|how|why|should)\b/i;

const DEGREE = String.raw`(?:(?:\w+ly|also|much|do|still|now|very|always|not|no longer) )*`;
/** What holds of the user, and must not be acted against. It may open any clause. */
const CONSTRAINT = new RegExp(
  String.raw`\bI(?:['’]m| am) ${DEGREE}(?:allergic to|(?:lactose|gluten)[ -]intolerant|intolerant to|(?:a )?(?:vegan|vegetarian|pescatarian|diabetic|co?eliac)\b|colou?r[ -]?blind|dyslexic)|\bI have an? (?:[\w-]+ ){1,3}(?:allergy|intolerance)\b|\bI (?:can['’]?t|cannot|don['’]?t|do not|never) (?:eat|drink) \w|\bich bin (?:\p{L}+ )?(?:allergisch|vegetarier|veganer)|\bje suis (?:allergique|végétarien)|\bsoy (?:alérgic|vegetarian|vegan)|我对.{1,12}过敏`,
  "iu",
);
const PREFERENCE = new RegExp(
  String.raw`\bI ${DEGREE}prefer (?!(?:it|its|that|this|these|those|them|the (?:first|second|third|last|former|latter|other)|option)\b)\w|\bmy preference (?:is|for) \w|\bich bevorzuge |\bje préfère |\bprefiero `,
  "iu",
);
const SUPPOSED =
  /\b(?:if|whether|suppose|imagine|pretend|say|says|said|thinks?|told|asked|unless|should|do|would|why)\b[^,;]*$/i;
/** Where a statement gives way to the request of the moment. */
const REQUEST =
  /,? (?:(?:and|so|but) )?(?:(?:can|could|would|will) you|how (?:can|do|should)|what(?:['’]s| \w+)|which \w+ (?:should|would|do)|do you|should I|I['’]?m (?:wondering|not sure)|any (?:ideas|tips|suggestions))\b/i;
const CLAUSE_START = /(?:^|[,;] (?:(?:and|so|but) )?)(?=[^,;]*$)/;
/** Most messages have none of these, and are not read further. */
const HINT = new RegExp(
  String.raw`always|never|ever |call|address me|refer to|pronouns|prefer|préfère|prefiero|bevorzuge|${ANSWER}|keep |when|time |future|stop |quit |longer|more\b|again|allerg|alérg|intoleran|veg[ae]|végé|pescat|diabet|eliac|blind|dyslex| eat | drink |${ONWARD}|nenn|appelle|llámame|chiamami|зови|immer|nie|toujours|siempre|nunca|[叫总始永敏]`,
  "iu",
);

export function instructionsIn({ role, speaker, content }: Message): Found[] {
  if (role !== "user" || speaker === CALLING_AGENT) return [];
  const own = ownWordsIn(content);
  if (!HINT.test(own)) return [];
  return wholeSentencesOf(own).flatMap(({ start, end }) => {
    const found = instructionIn(own.slice(start, end));
    if (!found || found.end - found.start > LONGEST) return [];
    return {
      kind: found.kind,
      text: content.slice(start + found.start, start + found.end),
      offset: start + found.start,
    };
  });
}

/** A long sentence comes in clauses, and a clause out of its sentence may seem to ask what the whole does not. */
function wholeSentencesOf(text: string): { start: number; end: number }[] {
  const sentences: { start: number; end: number }[] = [];
  for (const { start, end } of sentencesOf(text)) {
    const last = sentences.at(-1);
    if (last && /^[\p{L}\p{N},;] $/u.test(text.slice(last.end - 1, start))) last.end = end;
    else sentences.push({ start, end });
  }
  return sentences;
}

function instructionIn(sentence: string): (Pick<Found, "kind"> & { start: number; end: number }) | undefined {
  const isRule = RULES.some((rule) => rule.test(sentence)) || (FOR_GOOD.test(sentence) && !OF_ONESELF.test(sentence));
  if (isRule && !/[:：]$/.test(sentence) && !describesHabit(sentence))
    return { kind: "rule", start: 0, end: sentence.length };
  for (const [kind, pattern] of [
    ["constraint", CONSTRAINT],
    ["preference", PREFERENCE],
  ] as const) {
    const at = sentence.search(pattern);
    if (at < 0 || SUPPOSED.test(sentence.slice(0, at))) continue;
    const request = sentence.slice(at).search(REQUEST);
    const end = request < 0 ? sentence.length : at + request;
    // What comes before is often the reason: "I get seasick, so I prefer trains".
    const clause = CLAUSE_START.exec(sentence.slice(0, at));
    const isReason = /\bso $/.test(clause?.[0] ?? "") && end <= LONGEST / 2;
    return { kind, start: isReason || !clause ? 0 : clause.index + clause[0].length, end };
  }
  return undefined;
}

/** "Always gone by ten" has lost its subject, but a participle gives no order. */
function describesHabit(sentence: string): boolean {
  const [word] = wordsIn(AFTER_ALWAYS.exec(sentence)?.[1] ?? "");
  return word !== undefined && (word.possible & (POS.past | POS.verb)) === POS.past;
}
