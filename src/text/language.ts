import { perWord } from "./memo.js";
import { wordSet, wordsIn } from "./words.js";

/** The languages that have rules of their own. Unspaced scripts are told word by word, and need no name here. */
export type Language = "english" | "german" | "other";

const COMMONEST: [Language, ReadonlySet<string>][] = [
  ["english", wordSet("the and you to of it is that for we my with have this are be what i'm it's not just can")],
  ["german", wordSet("der die das und ich nicht ist wir ein eine zu mit den auf für es ja auch noch du mir bei")],
  [
    "other",
    wordSet("le la les et je pas est que un une el los y por con para não uma che di il het een ik и не на что я"),
  ],
];
/** So many texts, spread evenly, and so many characters of each, are enough to tell. */
const SAMPLE = { texts: 16, characters: 120 };

/** Of the scripts with spaces, only the Latin one can be English. */
const indexOf = perWord((word) =>
  COMMONEST.findIndex(([name, words]) => words.has(word) || (name === "other" && /^[\u0370-\u0dff]/.test(word))),
);

/** English, unless another language's commonest words outnumber its own. */
export function languageOf(texts: readonly { text: string }[]): Language {
  const counts = COMMONEST.map(() => 0);
  for (let at = 0; at < texts.length; at += Math.ceil(texts.length / SAMPLE.texts)) {
    for (const { lower } of wordsIn(texts[at]?.text.slice(0, SAMPLE.characters) ?? "")) {
      const index = indexOf(lower);
      if (index >= 0) counts[index] = (counts[index] ?? 0) + 1;
    }
  }
  return COMMONEST[counts.indexOf(Math.max(...counts))]?.[0] ?? "english";
}
