// What the minutes need to know of a language. Another one is a new file, and a line in read.ts.

/**
 * What a sentence does:
 * - `decision` settles something. An `intention`, such as "We'll use Redis", does if it concludes a discussion or gets
 *   a yes. A `statement` ("We open in May") and a `proposal` take more than a yes.
 * - `promise` takes a task on, and `assignment` gives one to somebody. A `request` waits for a yes, and a `need`, such
 *   as "Someone has to…", for a volunteer.
 * - `claim` takes on the task that is being talked about, `handover` gives it to somebody, and `offer` asks them.
 *   `reschedule` asks for another date.
 */
export type Act =
  | "decision"
  | "intention"
  | "proposal"
  | "statement"
  | "promise"
  | "assignment"
  | "request"
  | "need"
  | "claim"
  | "handover"
  | "offer"
  | "reschedule";

/** What a sentence says to what came before it. `settle` is stronger than `agree`, and `agree` than `yes`. */
export type Reply = "cancel" | "refuse" | "object" | "settle" | "agree" | "yes";

export interface Language {
  /** Every sentence that `acts` could fit has one of these. It spares most sentences the patterns. */
  signs: RegExp;
  /** Words before a clause that add nothing to it. */
  openers: RegExp;
  /** A clause that only names the subject, as in "On the budget, …". */
  topic?: RegExp;
  /** The first that fits counts. The group `what` is shown, and `name` or `lateName` is who it is said of or to. */
  acts: [Act, RegExp][];
  replies: [Reply, RegExp][];
  /** A sentence with one of these commits nobody. */
  hedge: RegExp;
  /** Words that only run the meeting. */
  procedure: RegExp;
  /** Words that cannot be understood alone, such as "send it to Ana". */
  incomplete: RegExp;
}

/**
 * A tag for patterns that are written like the words they match. A space stands for any run of spaces, a line break
 * for nothing, and `\b` knows letters beyond ASCII where it follows a word. An apostrophe may be curly or, as some
 * transcripts have it, follow a space.
 */
function compile(flags: string) {
  return (strings: TemplateStringsArray, ...parts: string[]): RegExp =>
    new RegExp(
      String.raw(strings, ...parts)
        .replace(/\n\s*/g, "")
        .replaceAll(" ", "\\s+")
        .replaceAll("'", "\\s?['’]")
        .replaceAll("\\b", "(?![\\wÀ-ÿ])")
        .replaceAll("\\<", "(?<![\\wÀ-ÿ])"),
      flags,
    );
}

/** Matches at the start of a text. */
export const opening = (strings: TemplateStringsArray, ...parts: string[]): RegExp => {
  const { source } = anywhere(strings, ...parts);
  return new RegExp(`^(?:${source})`, "di");
};

/** `\<` is the start of a word. */
export const anywhere = compile("i");

/** Alternatives, written with spaces between them and `_` for a space within one. */
export function oneOf(words: string): string {
  return `(?:${words.trim().split(/\s+/).join("|").replaceAll("_", " ")})`;
}

/** Up to three words that may be a name. Whether they are one is decided in people.ts. */
export const NAME = String.raw`@?[a-zÀ-ɏ][\wÀ-ɏ.-]*(?: [a-zÀ-ɏ][\wÀ-ɏ.-]*){0,2}?`;
