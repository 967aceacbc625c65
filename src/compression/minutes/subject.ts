// What an item is about, to tell whether it can stand alone and whether a later one takes its place.

import { isCalendarWord } from "./due.js";

const COMMON = new Set(
  `a about actually after again agree agreed ahead all already also am an and another any anyone anything are around as at back
  be because been before being bit both but by can could decide decided decision did do does doing don done down each else
  end even ever everybody everyone everything final finally first for from get give go going gonna good got had has have he
  her here him his how i if in instead into is it its just kind know last later let lets like little ll look lot m make me
  maybe more much my new next no nobody none not note nothing now of off ok okay on once one ones only option or other our
  out over please quick quickly re really right s same second see settle settled she should so some somebody someone
  something soon sort stay staying stick sticking still stuff sure switch switching t take than thanks that the their them then there
  these they thing things think this those though through time to too try two uh um until up us use ve very was way we week
  well were what when where which who why will with would yeah yes yet you your
  aber alle als also am an auch auf bei beim bis bitte bleiben bleibt da dann darum das dass dem den der des die doch du ein
  eine einen er es für haben ich ihr im in ist jemand lieber man mal mich mir mit nehmen nicht noch sich sie so um und uns
  von wer wir zu zum zur three four five six seven eight nine ten point plan change set 我们 决定 这个 那个 一下 还是 就用 负责`.split(
    /\s+/,
  ),
);
const WORD = /\p{Script=Han}+|[\p{L}\d]+/gu;
const HAN = /^\p{Script=Han}/u;
/** Enough of a word to tell it from others, and little enough that "pricing" meets "price". */
const STEM = 4;

export interface Subject {
  /** The stems of its telling words. */
  words: Set<string>;
  /** Those of them that have a capital within the sentence, as "Redis" has. */
  names: Set<string>;
  /** Its numbers and dates. */
  values: Set<string>;
}

export function isCommonWord(word: string): boolean {
  return COMMON.has(word.toLowerCase());
}

export function subjectOf(text: string): Subject {
  const subject: Subject = { words: new Set(), names: new Set(), values: new Set() };
  for (const [place, written] of (text.match(WORD) ?? []).entries()) {
    const word = written.toLowerCase();
    if (HAN.test(word)) {
      for (let i = 0; i + 2 <= word.length; i++)
        if (!COMMON.has(word.slice(i, i + 2))) subject.words.add(word.slice(i, i + 2));
    } else if (/^\d/.test(word) || isCalendarWord(word)) subject.values.add(word);
    else if (word.length > 1 && !COMMON.has(word)) {
      subject.words.add(stemOf(word));
      if (place > 0 && written !== word) subject.names.add(stemOf(word));
    }
  }
  return subject;
}

function stemOf(word: string): string {
  const stem = word.replace(/(?:ing|ed|es|s|e)$/, "");
  return stem.length >= STEM ? stem : word.replace(/s$/, "");
}

export function countShared(a: ReadonlySet<string>, b: ReadonlySet<string>): number {
  let shared = 0;
  for (const word of a) if (b.has(word)) shared++;
  return shared;
}

export function isWithin(part: ReadonlySet<string>, whole: ReadonlySet<string>): boolean {
  return countShared(part, whole) === part.size;
}
