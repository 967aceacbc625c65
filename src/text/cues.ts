// Words that hint at what a sentence is doing. A language that is missing here is still summarised, by its rare words.
import { UNSPACED } from "./terms.js";

const WORDS = {
  /** People telling about themselves state the facts that are asked about later. */
  self: `i i'm i've i'd i'll my mine we we're we've we'll our ich mein meine meinen wir unser unsere je j'ai mon mes nous
    notre yo mi mis nosotros nuestro nuestra eu meu minha io mio mia noi ik mijn wij я мой моя мои меня мы наш 我 私 僕 俺
    うち 저는 나는 제가 내가 우리`,
  listener: `you you're you've you'll you'd your yours du dein deine tu vous votre tú usted você ты вы твой ваш 你 您 あなた`,
  time: `yesterday today tomorrow tonight ago last next recently since week weeks weekend month months year years monday
    tuesday wednesday thursday friday saturday sunday january february march april june july august september october
    november december gestern heute morgen woche monat jahr montag dienstag mittwoch donnerstag freitag hier demain
    aujourd'hui semaine mois lundi mardi mercredi jeudi vendredi ayer hoy mañana semana año lunes martes miércoles jueves
    viernes ontem hoje amanhã ieri oggi domani вчера сегодня завтра неделе году понедельник пятницу 昨 今天 明天 今日 明日
    周 星期 週 曜 月 年 어제 오늘 내일 요일`,
  decision: `decided decision agreed settled chose chosen approved concluded conclusion resolved
    confirmed signed cancelled rejected beschlossen entschieden vereinbart décidé convenu décision decidido decidimos
    acordado acordamos deciso решили решено договорились 决定 同意 确定 决议 決定 決め 合意 결정 합의`,
  task: `i'll we'll action todo deadline due assigned owner owns responsible follow-up übernimmt übernehme frist
    responsable plazo échéance срок сделаю 负责 截止 之前 担当 までに 締切 期限 담당 까지`,
  proposal: `should need needs must propose proposed suggest suggested recommend prefer want wants plan problem because
    sollten müssen devons faut debemos нужно надо 应该 需要 建议 べき 必要`,
  failure: `error errors exception failed fails failing failure fatal panic traceback cannot denied crash crashes timeout
    bug 错误 失败 报错 エラー 失敗`,
  outcome: `fixed fix passed passes passing pass resolved cause caused works deployed merged committed added removed
    renamed changed updated implemented 修复 通过 原因 修正`,
  /** Sounds and courtesies, which say nothing however rare they are. */
  filler: `um uh hmm hm mm mmm mm-hmm uh-huh ah oh eh er erm huh yeah yep yes yup nope ok okay alright wow hey hi hello bye
    thanks thank please sorry sure cool awesome amazing great glad nice wonderful fantastic congrats congratulations lol
    haha really totally definitely absolutely certainly actually basically kinda sorta gonna wanna gotta like well
    something anything stuff thing things sounds super yay woah whoa danke hallo ja äh merci bonjour oui euh gracias hola
    sí vale спасибо привет да ну`,
  /** At the start of a sentence, these lean on one that a summary may not have. */
  leaning: `it it's its it'll it'd that that's that'll they they're they've them those these he he's she she's this
    which or and but especially because cause es das dies ça cela eso это`,
} as const;

export type Cue = keyof typeof WORDS;

/** A set of cues, a bit for each. */
export type Cues = number;

export const CUE = Object.fromEntries(Object.keys(WORDS).map((cue, i) => [cue, 1 << i])) as Record<Cue, Cues>;

const LEXICON = new Map<string, Cues>();
for (const [cue, words] of Object.entries(WORDS)) {
  for (const word of words.split(/\s+/)) LEXICON.set(word, (LEXICON.get(word) ?? 0) | CUE[cue as Cue]);
}
const INSIDE_RUNS = [...LEXICON].filter(([word]) => UNSPACED.test(word));

export function cuesOf(word: string): Cues {
  if (UNSPACED.test(word))
    return INSIDE_RUNS.reduce((cues, [part, cue]) => (word.includes(part) ? cues | cue : cues), 0);
  if (/\p{Ll}(?:Error|Exception)$/u.test(word)) return CUE.failure;
  return LEXICON.get(word.toLowerCase().replace("’", "'")) ?? 0;
}
