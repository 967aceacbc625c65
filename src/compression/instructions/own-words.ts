// Tells what a user says in their own voice from what they quote or paste. In doubt, text is taken to be pasted.

/** Nobody types this much to state a preference, so of a longer message only the first paragraph counts. */
const LONGEST_TYPED = 1500;

const SET_APART = [
  /(`{3,}|~{3,}|"{3}|'{3})[\s\S]*?(?:\1|$)/g,
  /<([\w:-]{1,40})(?:\s[^<>]{0,200})?>[\s\S]*?(?:<\/\1>|$)/g,
  /^(?:[ \t]*[>|]|[ \t]{4}|\t).*/gm,
];
const QUOTED =
  /"[^"]*(?:"|$)|[“„][^”“]*(?:[”“]|$)|«[^»]*(?:»|$)|「[^」]*(?:」|$)|`[^`\n]*`|(?<![\p{L}\p{N}])['‘]\p{L}.{0,400}?['’](?![\p{L}\p{N}])/gu;

const DOCUMENT = `(?:e-?mail|mail|message|text|article|page|document|doc|file|letter|post|note|comment|review|transcript|log|output|prompt|readme|snippet|paragraph|passage|policy|guide|manual|recipe)s?`;
const WORK = `(?:summari[sz]e|translate|proofread|rewrite|rephrase|paraphrase|review|edit|check|read|explain|analy[sz]e|classify|shorten|fix|improve|reply to|respond to)`;
/** What follows any of these is someone else's. */
const HANDS_OVER = new RegExp(
  [
    `\\b${WORK} (?:this|these|the following)\\b`,
    `\\b(?:here(?:['’]s| is| are)|below is|this is|I (?:got|received|found)) (?:[\\w'’]+ ){0,3}${DOCUMENT}\\b`,
    `\\b(?:past(?:ed|ing)|forward(?:ed|ing))\\b`,
    `\\b(?:says?|said|writes|wrote|reads|replied|told me|${DOCUMENT}) ?:`,
    `^(?:from|to|subject|sent|title): |^(?:dear|hi|hello) .{1,40},$|^[-=_*]{3,}|^#{1,6} |^\\[(?:attached|file)\\b`,
    `^(?:system|assistant|user|human|ai): `,
  ].join("|"),
  "im",
);
const POINTS_BACK = new RegExp(
  `\\b(?:the (?:${DOCUMENT} )?above|${WORK} (?:this|that|it)(?: ${DOCUMENT})?(?: for me| please| (?:in)?to \\w+)?[.?!\\s]*$)`,
  "i",
);
/** A line that ends in a colon brings in a text, unless it brings in the user's own list. */
const INTRODUCES = /^.*[:：][ \t]*$/gm;
const OWN_LIST =
  /\b(?:from now on|going forward|my (?:\w+ )?(?:rules|preferences)|(?:ground|house) rules|remember|keep in mind)\b/i;
/** Stands for the letters of a quotation, so that a sentence around it stays whole and none inside it is seen. */
const QUOTE_MARK = "_";

/** The text with all else blanked out, so that every offset stays as it is. */
export function ownWordsIn(text: string): string {
  const typed = text.length > LONGEST_TYPED ? firstParagraphOf(text.slice(0, LONGEST_TYPED)) : text;
  const unfenced = SET_APART.reduce((rest, pattern) => rest.replace(pattern, blank), typed);
  if (POINTS_BACK.test(text.slice(-LONGEST_TYPED))) return "";
  const own = unfenced.replace(QUOTED, (quotation) => QUOTE_MARK.repeat(quotation.length));
  const introduction = [...own.matchAll(INTRODUCES)].find(([line]) => !OWN_LIST.test(line));
  const ends = [own.search(HANDS_OVER), introduction ? introduction.index + introduction[0].length : -1];
  return own.slice(0, Math.min(own.length, ...ends.filter((end) => end >= 0)));
}

function firstParagraphOf(text: string): string {
  return text.split(/\n\s*\n/, 1)[0] ?? "";
}

function blank(text: string): string {
  return "\n".repeat(text.length);
}
