// How a written task names its owner.

import type { Span } from "../../text/sentences.js";
import type { People } from "./people.js";

const NAMES = String.raw`@?[\p{L}][\p{L}\d.'’_-]*(?:(?: | and | & |, |/| und )@?\p{L}[\p{L}\d.'’_-]*){0,3}?`;
/** The first group is the name. What a pattern matches at either end of the text is not shown. */
const FORMS = [
  String.raw`[\s,;(–—-]*\b(?:owner|assignee|assigned to|responsible|verantwortlich|zuständig):? (${NAMES})(?:[.)]*$|(?=[,;)]| due))`,
  String.raw`[，,（(\s]*负责人[:：]\s*(\p{L}+)[）)。]*`,
  String.raw`^[*_[]*(${NAMES})(?:[*_]*(?:\s*[:：]|\]| [-–—]| →| ->)[*_]*\s*| (?:to|will|should|is going to|needs to) )`,
  String.raw`^\((${NAMES})\)\s+`,
  String.raw`^(@[\p{L}\d._-]+),?\s+`,
  String.raw`^(\p{Script=Han}{2,3})(?=负责)`,
  String.raw`\s*[(（[](${NAMES})[)）\]]\.?$`,
  `[(（[](${NAMES})(?:[,，;)）]| [-–—] | by )`,
  String.raw`\s+(?:[-–—]|→|->)\s+(${NAMES})(?:\.?$|(?=, | [-–—(]| by ))`,
  String.raw`\s(@[\p{L}\d_-]+(?:\.[\p{L}\d_-]+)*)`,
].map((form) => new RegExp(form, "iu"));
const MINE = /^I(?:['’]ll| will) /i;
/** "Talk to Ana" and "Reply to the bank" have the form of "Ana to call the bank". */
const NO_NAME =
  /^(?:talk|speak|reply|respond|write|send|move|switch|migrate|upgrade|need|remember|go|return|report|reach|listen|add|push|deploy|commit|apply|present|agree|plan|link|access|update|changes?|email|urgent|important|optional|blocked|reminder|priority|high|low|tbd|due|deadline|owner|fix|bug|draft)$/i;

/** The owner of a task, and the span of the text that is left without the name. */
export function ownerIn(text: string, people: People, writer?: string): (Span & { owner?: string }) | undefined {
  const mine = MINE.exec(text);
  if (mine) return { owner: writer, start: mine[0].length, end: text.length };
  for (const form of FORMS) {
    const match = form.exec(text);
    const names = match?.[1]
      ?.split(/ and | & |, |\/| und /)
      .map((name) => !NO_NAME.test(name.split(" ")[0] ?? "") && people.named(name));
    if (!match || !names?.every(Boolean)) continue;
    const end = match.index + match[0].length;
    const owner = names.join(", ").replace(/\.$/, "");
    if (end < text.length) return { owner, start: match.index === 0 ? end : 0, end: text.length };
    return { owner, start: 0, end: match.index || end };
  }
  return undefined;
}
