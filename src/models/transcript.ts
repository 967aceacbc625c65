// Chunks, summaries and contexts are all written the same way: excerpts in order, under their dates and speakers.

import { type Message, textOf } from "./message.js";
import { isSetAside } from "./note.js";
import type { Body, Excerpt, Mention, Minute, Piece, Section } from "./records.js";

/** No more than this lies between two sentences that follow each other: a blank line. */
const WIDEST_SPACE = 2;

export interface Transcript {
  text: string;
  /** Where each excerpt starts in the text. */
  starts: number[];
}

/** With `isDated` false, no dates are written. */
export function transcribe(excerpts: readonly Excerpt[], isDated = true): Transcript {
  const starts: number[] = [];
  let text = "";
  excerpts.forEach((excerpt, i) => {
    text += leadIn(excerpts[i - 1], excerpt, isDated);
    starts.push(text.length);
    text += shownOf(excerpt);
  });
  return { text, starts };
}

/** An excerpt's words, without those that it omits. If it has lost its opening, the next word takes over the capital. */
export function shownOf({ text, omitted }: Pick<Excerpt, "text" | "omitted">): string {
  if (!omitted?.length) return text;
  let shown = "";
  for (let i = 0; i <= omitted.length; i += 2) shown += text.slice(omitted[i - 1] ?? 0, omitted[i]);
  const lostCapital = omitted[0] === 0 && /^\p{Lu}/u.test(text) && /^\p{Ll}[\p{Ll}'’]*[ ,]/u.test(shown);
  return lostCapital ? shown.charAt(0).toUpperCase() + shown.slice(1) : shown;
}

/** What is written between two excerpts. A date or speaker is written only when it changes. */
export function leadIn(previous: Excerpt | undefined, next: Excerpt, isDated = true): string {
  const isGap = previous !== undefined && showsGap(previous, next);
  if (previous?.position === next.position && !previous.minute && !next.minute) {
    const gap = next.offset - previous.offset - previous.text.length;
    if (gap === 0 || isGap) return isGap ? " … " : "";
    return gap === 1 && /[.,;!?]$/.test(previous.text) && /^[\p{L}"']/u.test(next.text) ? " " : "\n";
  }
  const date = !isDated || next.time === previous?.time ? undefined : next.time?.slice(0, 10);
  const heading = date !== undefined && date !== previous?.time?.slice(0, 10) ? `[${date}]\n` : "";
  const [before, speaker] = [previous && labelOf(previous), labelOf(next)];
  const isSame = speaker === before && !next.minute && (!heading || !speaker);
  if (isGap && isSame && !heading) return " … ";
  const label = isSame || next.isLabel ? "" : `${speaker ?? "(unknown)"}: `;
  return (isGap && !heading ? " …" : "") + (previous ? "\n" : "") + heading + label;
}

/** Whether something is left out next to a sentence that was picked, so that the two must not be read as one. */
function showsGap(previous: Excerpt, next: Excerpt): boolean {
  if (!(previous.omitted || next.omitted) || previous.isLabel || next.isLabel || previous.minute || next.minute)
    return false;
  return !isNextTo(previous, next);
}

/** Whether an excerpt goes on where another ends, or opens the message after it. */
export function isNextTo(previous: Excerpt, next: Excerpt): boolean {
  if (previous.position !== next.position) return next.position === previous.position + 1 && next.offset === 0;
  return next.offset - previous.offset - previous.text.length <= WIDEST_SPACE;
}

function labelOf(excerpt: Excerpt): string | undefined {
  const { minute, omitted } = excerpt;
  const speaker = speakerOf(excerpt);
  // A picked sentence holds no terminal escapes, and nor does the name before it.
  if (!minute) return omitted && speaker ? withoutEscapes(speaker) : speaker;
  return minuteLabel({ ...minute, text: shownOf(excerpt) });
}

/** "Decision", or "Action (Ana, Friday)" with as much as is known and the text does not say. */
export function minuteLabel({
  kind,
  owner,
  due,
  text,
}: { kind: Minute["kind"]; text: string } & Partial<Record<"owner" | "due", string | null>>): string {
  const details = [owner, due && !text.includes(due) && due].filter(Boolean).join(", ");
  return (kind === "decision" ? "Decision" : "Action") + (details && ` (${details})`);
}

export function withoutEscapes(name: string): string {
  return name.replace(/\p{Cc}(?:\[[\d;]*m)?/gu, "");
}

export function speakerOf({ speaker, role }: Pick<Message, "speaker" | "role">): string | undefined {
  return speaker || role;
}

export function inOrder(a: Excerpt, b: Excerpt): number {
  return a.position - b.position || a.offset - b.offset;
}

export function contentOf(body: Body): string {
  const { pieces, prose, heading, byline, sections = [], lines = [] } = body;
  if (pieces) return transcribe(excerptsOf(body)).text;
  const shown = prose
    ? lines.filter(({ passage, minute }) => minute || prose.quoted.includes(passage))
    : [...labelsOf(sections, lines), ...lines].sort(inOrder);
  return [heading, prose?.text ?? byline, transcribe(shown, showsDates(body)).text].filter(Boolean).join("\n");
}

/** A summary that names its periods does not date each line. */
export function showsDates({ byline, sections = [] }: Body): boolean {
  return byline === undefined && !sections.some(({ period }) => period);
}

/** Each stands just before its section's first message, under the date of the first line from there on. */
export function labelsOf(sections: readonly Section[], lines: readonly Excerpt[]): Excerpt[] {
  return sections.map(({ position, period, subjects }) => ({
    text: `[${[period, listOf(subjects)].filter(Boolean).join(": ")}]`,
    position: position - 0.25,
    offset: 0,
    passage: -1,
    time: (lines.find((line) => line.position >= position) ?? lines.at(-1))?.time,
    isLabel: true,
  }));
}

/** "Oven, lease, Crumb Club" */
export function listOf(subjects: readonly Mention[]): string {
  const list = subjects.map(({ text }) => text).join(", ");
  return list.replace(/^\p{Ll}(?=\p{Ll}*(?:$|[ ,-]))/u, (letter) => letter.toUpperCase());
}

export function excerptsOf({ pieces, lines }: Body): Excerpt[] {
  return pieces?.map(excerptOf) ?? lines ?? [];
}

/** A chunk's passages, or a summary's lines. */
export function passagesIn({ pieces, lines = [] }: Body): Excerpt[] {
  if (!pieces) return lines;
  // V8's flatMap is several times slower.
  const passages: Excerpt[] = [];
  for (const piece of pieces) for (const passage of passagesOf(piece)) passages.push(passage);
  return passages;
}

/**
 * Some of a piece's text. What is made for every message or sentence is a class, because V8 may take to allocating
 * a literal among its old objects. Garbage then piles up there, and adding a long history takes twice the memory.
 */
class PieceExcerpt implements Excerpt {
  text: string;
  position: number;
  offset: number;
  passage: number;
  speaker?: string;
  role?: Excerpt["role"];
  time?: string;

  constructor(piece: Piece, text: string, start = 0, passagesBefore = 0) {
    this.text = text;
    this.position = piece.position;
    this.offset = (piece.offset ?? 0) + start;
    this.passage = piece.passage + passagesBefore;
    this.speaker = piece.speaker;
    this.role = piece.role;
    this.time = piece.time;
  }
}

export function excerptOf(piece: Piece): Excerpt {
  return new PieceExcerpt(piece, textOf(piece));
}

/** What the index, summaries and contexts are made from. So a note that is set aside has none. */
export function passagesOf(piece: Piece): Excerpt[] {
  if (isSetAside(piece)) return [];
  const text = textOf(piece);
  const { cuts } = piece;
  if (!cuts) return [new PieceExcerpt(piece, text)];
  return [0, ...cuts].map((start, i) => new PieceExcerpt(piece, text.slice(start, cuts[i]), start, i));
}

/** What is held of one passage: all of it, or some of its sentences. */
export type Passage<Item extends Excerpt = Excerpt> = [Item, ...Item[]];

export function byPassage<Item extends Excerpt>(excerpts: readonly Item[]): Passage<Item>[] {
  const passages: Passage<Item>[] = [];
  for (const excerpt of excerpts) {
    const last = passages.at(-1);
    if (last?.[0].passage === excerpt.passage) last.push(excerpt);
    else passages.push([excerpt]);
  }
  return passages;
}

export function textIn(passage: Passage): string {
  return passage.length === 1 ? passage[0].text : passage.map((excerpt) => excerpt.text).join("\n");
}

export function isByMachine({ role }: Excerpt): boolean {
  return role === "assistant" || role === "tool";
}

/** The message in a piece, without what storing it added. A split message's pieces keep their offsets. */
export function messageIn({ position, tokens, passage, cuts, ...message }: Piece): Message & { offset?: number } {
  return message;
}

/** The messages that pieces in order were made from, by position. */
export function joinPieces(pieces: readonly Piece[]): Map<number, Message> {
  const messages = new Map<number, Message>();
  for (const piece of pieces) {
    const { offset, ...message } = messageIn(piece);
    messages.set(piece.position, {
      ...message,
      content: (messages.get(piece.position)?.content ?? "") + piece.content,
    });
  }
  return messages;
}
