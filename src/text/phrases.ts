// The noun phrases in a text: what it could be said to be about.
import { CUE, cuesOf } from "./cues.js";
import type { Language } from "./language.js";
import { UNSPACED } from "./terms.js";
import { POS, type Word, wordSet, wordsIn } from "./words.js";

export interface Phrase {
  /** Word for word. */
  text: string;
  /** The same for all its spellings and inflections. */
  key: string;
}

const MOST_WORDS = 3;

/** These never stand in a subject: times, praise, and words that only point or count. */
const NEVER = wordSet(`january february march april may june july august september october november december jan feb mar
  apr jun jul aug sep sept oct nov dec monday tuesday wednesday thursday friday saturday sunday mondays tuesdays
  wednesdays thursdays fridays saturdays sundays today tomorrow yesterday tonight am pm good bad great nice cool awesome
  amazing wonderful fantastic beautiful lovely cute gorgeous perfect excellent incredible fun glad happy proud excited
  exciting interesting important special favorite favourite tough hard easy right wrong sure real true big little small
  huge whole new old other same different own next last first second third few many much more most several such certain
  various specific particular current previous recent main general possible able actual basic simple key similar
  following additional potential due overall entire thing things stuff something anything everything nothing someone
  anyone everyone somebody anybody everybody nobody lot lots bit kind kinds sort sorts couple bunch one ones half mr mrs
  ms dr hon sir madam cause 'cause etc ok okay oops gonna wanna fave yummy slick solid omg tho ikr nah bc cuz coz rn imo ngl ppl idk tbh btw lmao pls plz thx ur u ya yea ugh ooh aw
  aww hmm mhm dude bro guy guys man mate none others mine yours
  two three four five six seven eight nine ten eleven twelve thirteen fourteen fifteen sixteen seventeen eighteen nineteen
  twenty thirty forty fifty sixty seventy eighty ninety hundred thousand million cm mm km kg lb ms honourable
  januar februar märz mai juni juli oktober dezember montag dienstag mittwoch donnerstag freitag samstag sonntag morgen
  abend nacht tag tage woche wochen monat jahr jahre uhr euro dank danke sie ihnen ihr ding dinge sache sachen mal`);
/** These say nothing alone, but may stand in a longer subject, as in "time management" or "line manager". */
const VAGUE = wordSet(`time times way ways day days week weeks weekend month months year years hour hours minute minutes
  morning mornings afternoon evening night moment moments while people person folks part parts point points idea ideas
  question questions answer problem problems issue issues example examples case cases fact reason reasons sense place
  places side end start number numbers amount type types term terms step steps use need needs help look chance luck
  difference matter mind top bottom rest course pic pics picture pictures photo photos image advice tips thoughts
  approach option options detail details information experience experiences journey life world work love joy blast
  passion feeling feelings thanks progress goal goals challenge challenges impact process level area line set sounds
  result results change changes care deal break speaker chair member members meeting dollars euros percent talk chat pity extent act acts bucks plan pounds dollar euro minister secretary
  colleague colleagues front back reminder`);
const DENIALS = wordSet("no without kein keine keinen ohne");
/** In other languages a noun tends to follow one of these. */
const ARTICLES = wordSet(`le la les un une des du au aux mon ma mes notre ce cette el los las una del al mi mis nuestro
  o os as um uma do da no na meu minha il lo gli della nel mio mia de het een mijn ons`);
/** Words of unspaced text that are no subjects. Single characters are left out as well. */
const UNSPACED_STOPS =
  /[我你您他她它这那哪的了是吗呢吧啊呀嘛不没很太也都就还要再把被在给让说去来]|^(?:[\d一二三四五六七八九十两百千万几半个]+.?|[今明昨后前去每上下本][天年周午晚个月日次]+|周.|星期.?|.*[月号点]|早上|晚上|中午|哈+|底下|上面|下面|里面|什么|怎么|怎样|可以|可能|应该|已经|现在|最近|然后|因为|所以|如果|或者|而且|虽然|觉得|知道|决定|同意|确定|负责|需要|建议|希望|喜欢|谢谢|大家|时候|时间|事情|东西|问题|一[起下些点定直样]|比较|非常|特别|其实|真|好.*|.*好|[来先今]週|.曜日?|今回|自分|本当)$|\p{sc=Hiragana}/u;
const NOUN_SUFFIX = / (?=[车师员费器机室馆店园场位者生](?: |$))/g;
const UNSPACED_CLAUSE = new RegExp(`(?:${UNSPACED.source}){2,60}`, "gu");
/** Fences, and notes such as "[laughs]", are not what anybody said. */
const NOT_SAID = /^\s*(?:```|\[[^\]]*\]\s*$|→ )/;

let segmenter: Intl.Segmenter | undefined;

/** Each noun phrase in a sentence, and the shorter ones inside it. */
export function phrasesIn(sentence: string, language: Language): Phrase[] {
  if (NOT_SAID.test(sentence)) return [];
  const words = wordsIn(sentence);
  const isUnspaced = UNSPACED.test(sentence);
  const phrases = isUnspaced ? unspacedPhrases(sentence) : [];
  let run: Word[] = [];
  let isDenied = false;
  const end = (): void => {
    if (run.length > 0 && !isDenied) addPhrases(phrases, run, words[0], language);
    run = [];
  };
  for (const [i, word] of words.entries()) {
    if (word.opening) end();
    // "No free tier" must not become the subject "free tier".
    if (run.length === 0) isDenied = DENIALS.has(words[i - 1]?.lower ?? "") && !words[i - 1]?.closing;
    if (
      mayBeSubject(word) &&
      !(isUnspaced && UNSPACED.test(word.text)) &&
      IS_NOMINAL[language](words, i, run.length > 0)
    )
      run.push(word);
    else end();
    if (word.closing) end();
  }
  end();
  return phrases;
}

const eligible = new WeakMap<Word, boolean>();

function mayBeSubject(word: Word): boolean {
  const { text, lower, opening } = word;
  const verdict =
    eligible.get(word) ??
    (/^\p{L}[\p{L}\p{N}\p{M}]*(?:[-._/][\p{L}\p{N}]+){0,3}[\p{L}\p{N}\p{M}+#]$/u.test(text) &&
      !NEVER.has(lower) &&
      !/[[<\\@]/.test(opening) &&
      !(cuesOf(lower) & CUE.filler));
  eligible.set(word, verdict);
  return verdict;
}

type Test = (words: Word[], at: number, isInPhrase: boolean) => boolean;

const IS_NOMINAL: Record<Language, Test> = {
  english(words, at, isInPhrase) {
    const word = words[at] as Word;
    const before = word.opening || words[at - 1]?.closing ? undefined : words[at - 1];
    const after = word.closing ? undefined : words[at + 1];
    if (word.isCapitalised && before && !(word.usual & FUNCTION_WORD) && word.possible & (POS.noun | POS.adjective))
      return true;
    const isIntroduced = before !== undefined && (before.usual & POS.determiner) > 0 && before.lower !== "that";
    if (word.usual & POS.adjective) return true;
    if (!(word.possible & POS.noun)) return word.usual === POS.gerund && !word.isKnown && (isIntroduced || isInPhrase);
    if (!(word.usual & (POS.noun | POS.verb | POS.gerund))) return false;
    const mayBeVerb = word.possible & (POS.verb | POS.gerund | POS.past);
    if (isIntroduced) return true;
    // An unknown word right after "to" or "I" is a verb, and one that opens a sentence may be anything.
    if (!mayBeVerb)
      return before ? !(before.lower === "to" || before.usual & POS.pronoun) || word.isKnown : word.isKnown;
    if (after && (after.usual & (POS.determiner | POS.pronoun) || after.lower === "to")) return false;
    return word.usual === POS.noun && (isInPhrase || (before !== undefined && (before.usual & MODIFIER) > 0));
  },
  /** German writes its nouns with a capital. */
  german(words, at, isInPhrase) {
    const isFirst = at === 0 || /[.!?:]/.test(words[at - 1]?.closing ?? "");
    return (words[at] as Word).isCapitalised && !isFirst && !isInPhrase;
  },
  other(words, at) {
    const { isCapitalised, lower, rarity } = words[at] as Word;
    if (at > 0 && isCapitalised) return true;
    if (lower.length < 4 || cuesOf(lower)) return false;
    return /^[a-zà-ÿ]/.test(lower)
      ? ARTICLES.has(words[at - 1]?.lower ?? "")
      : rarity > 0.9 && !VERB_ENDING.test(lower);
  },
};
const FUNCTION_WORD = POS.determiner | POS.preposition | POS.pronoun | POS.other;
const MODIFIER = POS.preposition | POS.adjective | POS.number;
/** Of Russian verbs, adverbs and adjectives. */
const VERB_ENDING = /(?:ть|ся|сь|[аеиы]л[аи]?|[аеяу]ю|[еи]шь|[аеу]ет|[ая]ют|но|ый|ий|ая|ое|ого)$/;

/** Every stretch of a run that ends in a noun. */
function addPhrases(phrases: Phrase[], run: Word[], opener: Word | undefined, language: Language): void {
  for (const [last, head] of run.entries()) {
    const isName = head.isCapitalised && head !== opener;
    if (language === "english" && head.usual & POS.adjective && !isName) continue;
    let [text, key, isVague] = ["", "", true];
    for (let first = last; first >= 0 && first > last - (language === "english" ? MOST_WORDS : 1); first--) {
      const word = run[first] as Word;
      const written =
        word === opener && word.isKnown && language === "english"
          ? word.text.replace(/^.(?=\p{Ll})/u, word.lower.charAt(0))
          : word.text;
      [text, key] = text ? [`${written} ${text}`, `${word.stem} ${key}`] : [written, word.stem];
      isVague &&= VAGUE.has(word.lower);
      // Half a name, such as "Harry" or "York", is no subject.
      const splitsName =
        (isName && run[last + 1]?.isCapitalised) ||
        (word.isCapitalised && run[first - 1]?.isCapitalised && run[first - 1] !== opener);
      if (!isVague && !splitsName && !(first < last && word.usual === POS.adjective && VAGUE.has(head.lower)))
        phrases.push({ text, key });
    }
  }
}

/** Node's own dictionary parts the words. It is slow on long text, so it gets a clause at a time. */
function unspacedPhrases(sentence: string): Phrase[] {
  segmenter ??= new Intl.Segmenter("zh", { granularity: "word" });
  const phrases: Phrase[] = [];
  for (const [clause] of sentence.matchAll(UNSPACED_CLAUSE)) {
    let before = "";
    // The dictionary parts "photographer" into "photograph" and "-er".
    const segments = Array.from(segmenter.segment(clause), ({ segment }) => segment)
      .join(" ")
      .replace(NOUN_SUFFIX, "")
      .split(" ");
    for (const segment of segments) {
      const word = segment.length > 1 && !UNSPACED_STOPS.test(segment) ? segment : "";
      if (word) phrases.push({ text: word, key: word });
      if (word && before) phrases.push({ text: before + word, key: `${before} ${word}` });
      before = word;
    }
  }
  return phrases;
}
