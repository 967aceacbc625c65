// What a summary leaves out of a sentence: terminal escapes, markup, fillers, stutters and openers. It never leaves
// out a negation, a number, a name or a condition.
import type { Language } from "./language.js";
import { wordSet } from "./words.js";

/** A start and an end in the text. */
type Range = [number, number];

const ESCAPES =
  // biome-ignore lint/suspicious/noControlCharactersInRegex: These are what it is there to find.
  /\x1b\][^\x07\x1b]*(?:\x07|\x1b\\)?|(?:\x1b\[|\x9b)[0-?]*[ -/]*[@-~]?|\x1b[()]?.?|[\x00-\x08\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]/g;
const LINE_MARKS = /^(?:(?:#{1,6}|>+|[-*+•]|\d{1,2}[.)]|\[[ xX]\])\s+)+/g;
const INLINE_MARKS =
  /(?<![\p{L}\p{N}*/])\*{2,3}(?=[^\s*/])|(?<=[^\s*/])\*{2,3}(?![\p{L}\p{N}*/])|(?<=^|\s)\*(?=\p{L}[^*]*[\p{L}.!?]\*)|(?<=(?:^|\s)\*\p{L}[^*]{0,80}[\p{L}.!?])\*|`+|~~|\\[([] ?| ?\\[)\]]|!?\[(?=[^\]]{1,200}\]\()|\](?=\((?:https?:|[./#]))|<\/?(?:a|b|i|u|p|br|em|strong|span|div|code|pre|ul|ol|li|h[1-6]|font|img|small|sub|sup)(?:\s[^<>]*)?\/?>| ?\[(?:noise|laughs?|laughter|inaudible|crosstalk|music)\]/giu;

const SOUNDS = "[Uu]h+|[Uu]h-huh|[Ee]rm|[Hh]m+|[Mm]m-hmm|[Ää]hm?|[Ee]uh";
/** These are words or units elsewhere. */
const ENGLISH_SOUNDS = String.raw`[Uu]m+|er|(?<![\d.] ?)[Mm]m+`;
const sounds = (list: string): RegExp => new RegExp(String.raw`(?<=^|\s)(?:${list})(?:[,.]?\s+|[,.]?$)`, "g");
const FILLERS = {
  english: [sounds(`${SOUNDS}|${ENGLISH_SOUNDS}`), /(?<=, )(?:you know|I mean|like),\s/g],
  german: [sounds(SOUNDS)],
  other: [sounds(SOUNDS)],
};
/** Speech has no commas to go by, so the words around decide. */
const SPOKEN_FILLERS =
  /(?<=^|\s)(?:(?<!^|\b(?:do|did|don't|didn't|if|as|that|let|what|how|when|than|everything|all|know|think|sure|hope|since) )you know(?! (?:what|how|that|where|who|why|when|if|about|me|him|her|them)\b)|(?<!\b(?:what|that|if) )I mean(?! (?:it|that|by)\b)),?\s/gi;

const OPENER = {
  english:
    /^(?:(?:oh|okay|ok|yeah|yep|alright|anyway|anyways|actually|basically|btw|by the way|lol|haha+|omg|wow|and|but|also|plus(?! \d)|I mean|so(?! (?:many|much|far|long|that|few|do|did|is|am|are|\w+ to)\b))[,!]?|(?:well|right|now|sure|great|look|hey|honestly|certainly|absolutely|of course|you know|thanks|guess what)(?:[,!]| [-–])|well(?= (?:I|we|it|the|that|you|there)\b))\s+/i,
  german: /^(?:also|naja|na ja|tja|ach|übrigens|okay|ok|haha+|und|gut,|ja,),?\s+/i,
  other:
    /^(?:(?:bueno|pues|vale|bon|alors|ben|ну|вот),\s+|(?:嗯+|呃+|哦|啊|哈哈+|那个|对了|好的|えっと|えーと|あの)[，、,！]\s*)/i,
};
const CLOSER =
  /(?:,| -) (?:so |and |but )?(?:can|could) you (?:please )?(?:help|assist)(?: me)?(?: out)?(?: (?:with|do|understand|figure out|fix))?(?: (?:that|this|it))?\?$|, (?:you know|right)\?$| (?:lol|haha+|lmao)$/g;

/** A clause that only announces the news, or only cheers it: "Great news - ", " and it was amazing". */
const PRAISE =
  "awesome|amazing|great|incredible|fantastic|wonderful|cool|fun|exciting|excited|blast|rewarding|inspiring|thrilled|stoked|pumped|proud|fulfilling|unforgettable|magical|breathtaking";
const ANNOUNCEMENT = new RegExp(
  String.raw`^(?:(?:[\w'’]+ ){0,4}(?:news|happened|since we(?: last)? \w+|${PRAISE})(?: [\w'’]+){0,5} ?[-–—:] |(?:on another note|speaking of which|as for me|to be honest),? )(?=I\b|[Ww]e\b|[Mm]y\b)`,
  "gi",
);
const CHEER = new RegExp(
  String.raw`(?: ?[–—] ?| - |; |,? and |, )(?:(?:it|that|which)(?:['’]s| is| was| has been| felt| feels)|so|such|what an?|had (?:such )?an?|I['’]m (?:so|really|super)) (?:[\w'’]+ ){0,3}(?:${PRAISE})\b[\w'’ ]*(?=[.!]*$)`,
  "g",
);
/** A clause that holds one of these stays whole: a negation, a condition, a number or a name. */
const PROTECTED =
  /n['’]t\b|\b(?:no|not|never|nor|none|nothing|nobody|without|cannot|dont|cant|but|if|unless|until|when|once|provided|one|two|three|four|five|six|seven|eight|nine|ten|twelve|twenty|hundred|thousand|first|half)\b|\d|.\b(?!I\b)\p{Lu}/u;

/** Saying one of these twice is meant, or may be. */
const MEANT_TWICE =
  wordSet(`no not never nor had that very really so much many more far bye if unless zero oh one two three
  four five six seven eight nine ten twenty thirty forty fifty sixty hundred`);
const REPEAT = /(?<=^|\s)((?:[a-z']+|I(?:'[a-z]+)?)(?: (?:[a-z']+|I)){0,2}),? (?=\1(?![\w'-]))/g;
/** A word that was broken off and begun again, as in "the r remote". */
const FALSE_START = /(?<=^|\s)([b-hj-z]|th|wh|sh|ch|st|pr|co)-? (?=\1[a-z])/g;

export interface Manner {
  language: Language;
  isSpoken: boolean;
}

/** The stretches that are no words at all, added to those that are `omitted` already. Both are as in an `Excerpt`. */
export function markupIn(text: string, omitted: readonly number[] = []): number[] {
  return new Remainder(text, omitted).withoutMarkup().omitted;
}

/** The same, with the words that say nothing. */
export function shorten(text: string, { language, isSpoken }: Manner, omitted: readonly number[] = []): number[] {
  const rest = new Remainder(text, omitted).withoutMarkup();
  for (const fillers of FILLERS[language]) rest.drop(fillers);
  if (language === "english") {
    if (isSpoken) rest.drop(SPOKEN_FILLERS).drop(FALSE_START);
    rest.drop(
      REPEAT,
      ([, words = ""]) => !words.split(" ").some((word) => MEANT_TWICE.has(word) || word.endsWith("n't")),
    );
    for (const comment of [ANNOUNCEMENT, CHEER])
      rest.drop(comment, ([clause]) => !PROTECTED.test(clause) && !PROTECTED.test(clause.toLowerCase()));
    rest.drop(CLOSER);
  }
  for (const opener of [OPENER[language], OPENER.other]) while (rest.dropStart(opener));
  return rest.drop(/^\s+|[\s,]+$/g).omitted;
}

/** What is left of a text as stretches are taken out of it. */
class Remainder {
  #text: string;
  /** In the whole text, in order and apart. */
  #gone: Range[] = [];

  constructor(text: string, omitted: readonly number[]) {
    this.#text = text;
    for (let i = omitted.length - 2; i >= 0; i -= 2) this.#cut(omitted[i] as number, omitted[i + 1] as number);
  }

  get omitted(): number[] {
    return this.#gone.flat();
  }

  withoutMarkup(): this {
    this.drop(ESCAPES).drop(LINE_MARKS);
    // The full pattern is slow, and most sentences have none of its signs.
    return /[*`~\\[<]/.test(this.#text) ? this.drop(INLINE_MARKS) : this;
  }

  drop(pattern: RegExp, applies: (match: RegExpMatchArray) => boolean = () => true): this {
    if (this.#text.search(pattern) < 0) return this;
    for (const match of [...this.#text.matchAll(pattern)].reverse())
      if (applies(match)) this.#cut(match.index, match.index + match[0].length);
    return this;
  }

  dropStart(pattern: RegExp): boolean {
    const [start] = pattern.exec(this.#text) ?? [];
    if (start) this.#cut(0, start.length);
    return Boolean(start);
  }

  /** Both are places in what is left. */
  #cut(from: number, to: number): void {
    this.#text = this.#text.slice(0, from) + this.#text.slice(to);
    let [start, end] = [from, to];
    for (const [first, last] of this.#gone) {
      if (first <= start) start += last - first;
      if (first < end) end += last - first;
    }
    const touches = ([first, last]: Range): boolean => first <= end && last >= start;
    const joined = [start, end, ...this.#gone.filter(touches).flat()];
    this.#gone = [
      ...this.#gone.filter((range) => !touches(range)),
      [Math.min(...joined), Math.max(...joined)] as Range,
    ];
    this.#gone.sort((a, b) => a[0] - b[0]);
  }
}
