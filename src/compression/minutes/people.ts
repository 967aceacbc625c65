import type { Line } from "../../models/records.js";
import { isCalendarWord } from "./due.js";
import { isCommonWord } from "./subject.js";

const CAPITALISED = /^(?:\p{Lu}[\p{Ll}.'’-]*\p{L}*)(?: \p{Lu}[\p{L}.'’-]*){0,2}$/u;
const CHINESE_NAME = /^[小老阿王李张刘陈杨黄赵吴周徐孙马朱胡郭何林罗高郑梁谢宋唐]\p{Script=Han}{1,2}$/u;

/** Who takes part, and the ways in which they are named. */
export class People {
  /** A first name that two speakers share stands for itself. */
  private readonly speakers = new Map<string, string>();
  private readonly met = new Set<string>();

  meet(lines: readonly Line[]): void {
    for (const { speaker } of lines) {
      if (!speaker || this.met.has(speaker)) continue;
      this.met.add(speaker);
      const [first = speaker] = speaker.split(" ");
      this.speakers.set(first.toLowerCase(), this.speakers.has(first.toLowerCase()) ? first : speaker);
      this.speakers.set(speaker.toLowerCase(), speaker);
    }
  }

  /** The speaker whom these words name, as the transcript spells them, or else the name in an "@name". */
  known(words: string): string | undefined {
    const name = words.replace(/\s+/g, " ").replace(/^(?:@|(?:the|our) )|\.$/gi, "");
    return this.speakers.get(name.toLowerCase()) ?? (/^@\S+$/.test(words) ? name : undefined);
  }

  /** Also somebody who does not speak, if the words look like a name. */
  named(words: string): string | undefined {
    return this.known(words) ?? (looksLikeName(words) ? words : undefined);
  }
}

function looksLikeName(words: string): boolean {
  if (CHINESE_NAME.test(words)) return true;
  return CAPITALISED.test(words) && !words.split(" ").some((word) => isCommonWord(word) || isCalendarWord(word));
}
