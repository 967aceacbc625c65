import type { Span } from "../../text/sentences.js";
import { anywhere, oneOf } from "./language.js";

const WEEKDAY = oneOf(`monday tuesday wednesday thursday friday saturday sunday montag dienstag mittwoch donnerstag
  freitag samstag sonntag`);
/** These are also words, so they count only after "by" and its like. */
const SHORT_WEEKDAY = oneOf("mon tues? wed thu(?:rs?)? fri sat sun");
const MONTH = oneOf(`jan(?:uary?)? feb(?:ruary?)? mar(?:ch)? märz apr(?:il)? ma[yi] jun[ei]? jul[yi]? aug(?:ust)?
  sep(?:t|tember)? o[ck]t(?:ober)? nov(?:ember)? de[cz](?:ember)?`);
const DAY = String.raw`\d\d?(?:st|nd|rd|th)?`;
const DATE = String.raw`(?:${MONTH}\.? (?:the )?${DAY}|(?:the )?${DAY}\.? (?:of )?${MONTH})(?:,? 20\d\d)?|\d{4}-\d\d-\d\d`;
const PERIOD = `(?:week(?:end)?|month|quarter|year|sprint|${WEEKDAY})`;
const CLOCK = String.raw`(?:\d\d?(?::\d\d)?\s?(?:[ap]m|uhr)|\d\d?:\d\d|noon|midday|midnight)`;
const NAMED_DAY = `(?:(?:this |next )?${WEEKDAY}(?:,? (?:${DATE}))?|today|tonight|(?:the day after )?tomorrow|tmrw?|heute|
  (?:über)?morgen)(?: (?:morning|afternoon|evening|night|früh|vormittag|nachmittag|abend))?(?: (?:at |by |um )?${CLOCK})?`;
const CLEAR = String.raw`${DATE}|${NAMED_DAY}|(?:the )?end of (?:the |this |next )?(?:day|${PERIOD}|${MONTH})|
  (?:early |late )?(?:this|next) (?:${PERIOD}|morning|afternoon|evening)|eo[dwm]|asap|
  (?:with)?in (?:\d+|an?|one|two|three|four) (?:hour|day|week)s?|(?:ende )?(?:nächste|diese|kommende)[rn]? (?:woche|monat)|
  ende (?:der woche|des monats|${MONTH})|monatsende`;
const AFTER_BY = String.raw`${CLOCK}(?: (?:on )?${NAMED_DAY})?|${SHORT_WEEKDAY}|(?:mid-)?${MONTH}|the \d\d?(?:st|nd|rd|th)|
  \d\d?/\d\d?(?:/\d{2,4})?|\d\d?\.\d\d?\.(?:\d{2,4})?|q[1-4]|(?:the |our )?(?:next meeting|weekend)`;
const BY = oneOf(
  "by before until till due(?:_by|_on|_date)?:? deadline:? no_later_than bis(?:_zum|_spätestens)? frist:?",
);
const CHINESE = String.raw`(?:今天|今晚|明天|明早|后天|(?:下个?|本|这个?)?(?:周|星期|礼拜)[一二三四五六日天末]|(?:下|本|这)周|
  (?:下个?|本|这个)?月底|(?:[\d一二三四五六七八九十]{1,2}月)?[\d一二三四五六七八九十]{1,3}[日号])(?:上午|中午|下午|晚上|下班)?`;

const DEADLINE = anywhere`\<${BY} (?<when>${CLEAR}|${AFTER_BY})\b(?!'s)`;
const MENTION = anywhere`(?<!\<(?:last|from|since|about|of|every|guten|vom|jeden) )\<(?:on |am )?(?<when>${CLEAR})\b(?!'s)|
  (?<chinese>${CHINESE})(?:之前|以前|前)?`;
/** "Book a room for Friday" says when the room is wanted, and not when to book it. */
const OCCASION = /(?:for|für|to|the|auf)\s+$/i;

/** The span includes "by" and its like, and `said` does not. */
export interface Due extends Span {
  said: string;
}

/** When a task is to be done, as it was said. */
export function dueIn(text: string): Due | undefined {
  const deadline = DEADLINE.exec(text);
  const match = deadline ?? MENTION.exec(text);
  if (!match || (!deadline && OCCASION.test(text.slice(0, match.index)))) return undefined;
  const said = match.groups?.when ?? match.groups?.chinese ?? "";
  return { start: match.index, end: match.index + match[0].length, said: said.replace(/\s+/g, " ") };
}

const CALENDAR = anywhere`^(?:${WEEKDAY}|${MONTH}|today|tonight|tomorrow|heute|morgen)$`;

export function isCalendarWord(word: string): boolean {
  return CALENDAR.test(word);
}
