// Whether a full stop ends a sentence, or only an abbreviation, an initial or an ordinal number. The language is not
// known, so no list here holds what is a common last word in another.

/** Tells from the text after a full stop whether the sentence ends there. */
type Rule = (after: string) => boolean;

/** With a capital, these start a sentence: they are neither names nor German nouns. */
const OPENERS = new Set(
  `a after also an and anyway are as at because before but can could did do does for he her here his how however i if in
  is it its let maybe my no not now ok okay on our please she so thanks that the their then there these they this those
  was we what when where which who why would yes you your
  aber am auch außerdem bitte da damit danach danke dann das der deshalb die dies diese dort du ein eine er es hier ich
  ihr im ja jetzt mein meine nein sie und wann warum wenn wer wie wir
  alors après ce elle elles ensuite et il ils je les mais nous puis tu vous
  después ella entonces esto la las los luego pero y yo daarna het hij ik maar wij zij
  а в вот вы затем и как мы но он она они потом теперь ты что это я`.split(/\s+/),
);

const never: Rule = () => false;
const unlessNumber: Rule = (after) => !/^\s\d/.test(after);
const beforeCapital: Rule = (after) => /^\s+[\p{P}\p{S}]*\p{Lu}/u.test(after);
const beforeOpener: Rule = (after) => OPENERS.has(/^\s+\p{P}*(\p{Lu}\p{L}*)/u.exec(after)?.[1]?.toLowerCase() ?? "");

/** In lower case, without spaces or the last full stop. */
const ABBREVIATIONS = byWord([
  // They lead into what follows.
  [
    never,
    `mr mrs dr prof hon vs cf viz e.g i.e
    z.b zb d.h z.t bsp bspw bzgl bzw ca evtl exkl ggf ggfs hr hrn inkl insb nr sog vgl zzgl
    p.ej sr sra srta dra avda p.ex c.-à-d c-à-d c.à.d mme mlle p.es dott bijv mevr dhr d.w.z t.ex f.eks tzn tzv např
    т.е т.к т.н т.ч напр ул проф`,
  ],
  // Names and nouns follow them, but they can also come last. So it is with any other run of letters and full stops.
  [
    beforeOpener,
    `ms st mt jr inc ltd corp dept approx ph.d
    allg geb mio mrd tsd v.chr n.chr ud uds ee.uu aprox г гг тыс млн млрд руб см`,
  ],
  // They close a list, a date or an address.
  [
    beforeCapital,
    `etc ave blvd incl esp feb apr aug sep sept oct okt nov dec dez
    str std tel usw usf u.v.m u.dgl o.ä u.ä enz ecc osv itd atd т.д т.п др`,
  ],
  // Anywhere but before a number, they are words or names.
  [
    unlessNumber,
    "no jan mar jun jul fig vol art min max p pp ch sec abs kap abb bd pág núm blz mo di mi fr sa с стр д кв",
  ],
]);

/** Enough for a street, such as "Karl-Liebknecht-Str.". */
const LONGEST_WORD = 24;
/** How far to look on either side, in characters. */
const CONTEXT = 20;

const DOTTED_LETTERS = /^(?:\p{L}\.-?)+\p{L}$/u;
const EARLIER_PARTS = /(?<![\p{L}\p{N}'’])(?:(?:\p{L}|EE)\.\s)+$/u;
const NEXT_PART = /^\s(\p{L}{1,3})\./u;
const LIST_MARK = /^[\s#*]*(?:\d{1,3}|\p{L})$/u;
/** A letter after one of these is no initial. */
const LABEL = /\b(?:plan|option|variante?|vitamine?|type?|grade|appendix|anhang|gate|size|team|group|point)\s$/i;
/** German and others write "3rd" as "3.", which shows in the word before or after. */
const BEFORE_ORDINAL =
  /(?:^|[\s(])(?:d(?:e[rmns]|ie|as)|(?<!\bI )am|im|ins|zu[mr]|vom|beim|(?:[mds]?ein|ihr|unser|jed)e[rmns]?)\s$/i;
const AFTER_ORDINAL =
  /^\s(?:\p{Ll}|\d\d?\.\s\d{4}|(?:Jan(?:uar)?|Jänner|Feb(?:ruar)?|März?|Apr(?:il)?|Mai|Ju[nl]i|Aug(?:ust)?|Sept?(?:ember)?|Okt(?:ober)?|Nov(?:ember)?|Dez(?:ember)?|Stock|Etage|OG|Klasse|Platz|Quartal|Jahrhunderts?|Geburtstag)(?!\p{L}))/u;

/** The sentence began at `start`. Its full stop is at `at`, and any closing quotes or brackets run up to `end`. */
export function isFinalStop(text: string, start: number, at: number, end: number): boolean {
  let from = at;
  while (from > start && at - from < LONGEST_WORD && !precedesWord(text.charCodeAt(from - 1))) from--;
  const word = text.slice(from, at).toLowerCase();
  const isNumber = isDigit(text.charCodeAt(at - 1));
  // Nearly every full stop follows an ordinary word, and is settled here.
  if (word.length > 3 && !isNumber && !ABBREVIATIONS.has(word) && word[1] !== "." && !word.endsWith("str")) return true;

  if (at - start < 10 && LIST_MARK.test(text.slice(start, at))) return false;
  const before = text.slice(Math.max(start, from - CONTEXT), from);
  const after = text.slice(end, end + CONTEXT);
  return isNumber ? endsAfterNumber(before, word, after) : endsAfterWord(before, text.slice(from, at), after);
}

function endsAfterNumber(before: string, number: string, after: string): boolean {
  const isMonth = /\d\.\s$/.test(before) && /^\s\d{4}/.test(after);
  if (/^\d\d?$/.test(number) && (isMonth || AFTER_ORDINAL.test(after))) return false;
  const isOrdinal = /^(?:\d\d?\.[-–/]?)?\d{1,3}$/.test(number) && BEFORE_ORDINAL.test(before);
  return !isOrdinal || beforeOpener(after);
}

function endsAfterWord(before: string, word: string, after: string): boolean {
  const lower = word.toLowerCase();
  const next = word.length <= 2 ? NEXT_PART.exec(after)?.[1]?.toLowerCase() : undefined;
  if (next && (DOTTED_LETTERS.test(`${lower}.${next}`) || ABBREVIATIONS.has(`${lower}.${next}`))) return false;

  const earlier = before.at(-2) === "." ? (EARLIER_PARTS.exec(before)?.[0] ?? "") : "";
  const whole = earlier ? earlier.replace(/\s/g, "").toLowerCase() + lower : lower;
  if (DOTTED_LETTERS.test(whole)) return (ABBREVIATIONS.get(whole) ?? beforeOpener)(after);
  if (/^\p{Lu}$/u.test(word)) return word === "I" || LABEL.test(before) || beforeOpener(after);
  const isStreet = /^\p{Lu}.+[sS]tr$/u.test(word);
  return (ABBREVIATIONS.get(whole) ?? ABBREVIATIONS.get(isStreet ? "str" : lower))?.(after) ?? true;
}

function byWord(lists: [Rule, string][]): Map<string, Rule> {
  return new Map(lists.flatMap(([rule, words]) => words.split(/\s+/).map((word) => [word, rule] as const)));
}

/** A space of any width, or an opening bracket, quote or asterisk. */
function precedesWord(code: number): boolean {
  if (code < 0x80) return code <= 0x20 || code === 0x22 || code === 0x28 || code === 0x2a || code === 0x5b;
  return code === 0xa0 || code === 0xab || code === 0x2009 || code === 0x201c || code === 0x201e || code === 0x202f;
}

function isDigit(code: number): boolean {
  return code >= 0x30 && code <= 0x39;
}
