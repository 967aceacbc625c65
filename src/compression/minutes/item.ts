import type { Line, Minute } from "../../models/records.js";
import type { Span } from "../../text/sentences.js";
import { type Due, dueIn } from "./due.js";
import { type Subject, subjectOf } from "./subject.js";

const NEGATION = /\b(?:not|never|against|cancel|drop|scrap|nicht|keine?n?)\b|n['’]t\b|不/i;

export type MinuteLine = Line & { minute: Minute };

/** A sentence that is, or may yet become, an item of the minutes. */
export class Item {
  owner?: string;
  due?: string;
  /** Whether it belongs in the minutes, by what has been said so far. */
  stands = false;
  readonly subject: Subject;
  readonly isNegated: boolean;
  private readonly positions = new Set<number>();
  private readonly hidden: Span[];
  private readonly ownDue?: Due;

  constructor(
    readonly kind: Minute["kind"],
    readonly line: Line,
    readonly shown: Span,
  ) {
    const text = line.text.slice(shown.start, shown.end);
    this.hidden = [
      { start: 0, end: shown.start },
      { start: shown.end, end: line.text.length },
    ];
    this.subject = subjectOf(text);
    this.isNegated = NEGATION.test(text);
    this.ownDue = kind === "action" ? dueIn(text) : undefined;
    this.due = this.ownDue?.said;
  }

  /** Shows a stretch of what comes before its words. */
  alsoShow(start: number, end: number): void {
    this.hidden.splice(0, 1, { start: 0, end: start }, { start: end, end: this.shown.start });
  }

  /** An item that a summary has kept, without the talk that made it one. */
  static foundBefore(line: Line, { kind, owner, due, positions }: Minute): Item {
    const { text, omitted = [] } = line;
    const item = new Item(kind, line, { start: omitted[0] === 0 ? (omitted[1] ?? 0) : 0, end: text.length });
    for (let i = 0; i < omitted.length; i += 2) item.hidden.push({ start: omitted[i] ?? 0, end: omitted[i + 1] ?? 0 });
    for (const position of positions) item.positions.add(position);
    return Object.assign(item, { owner, due });
  }

  dependOn({ position }: Line): void {
    if (position !== this.line.position) this.positions.add(position);
  }

  /** A date that the sentence itself gave no longer holds, so it is not shown. */
  moveTo(due: string, by: Line): void {
    if (due.toLowerCase() === this.due?.toLowerCase()) return;
    if (this.ownDue) {
      const before = this.line.text.slice(0, this.shown.start + this.ownDue.start);
      this.hidden.push({ start: before.trimEnd().length, end: this.shown.start + this.ownDue.end });
    }
    this.due = due;
    this.dependOn(by);
  }

  toLine(): MinuteLine {
    const minute: Minute = { kind: this.kind, positions: [...this.positions].sort((a, b) => a - b) };
    if (this.owner) minute.owner = this.owner;
    if (this.due) minute.due = this.due;
    return { ...this.line, omitted: joined(this.hidden), minute };
  }
}

/** Spans as start, end, start, end: in order, and with none that is empty or touches another. */
function joined(spans: readonly Span[]): number[] {
  const bounds: number[] = [];
  for (const { start, end } of spans.toSorted((a, b) => a.start - b.start)) {
    const last = bounds.at(-1) ?? -1;
    if (start >= end || end <= last) continue;
    if (start <= last) bounds[bounds.length - 1] = end;
    else bounds.push(start, end);
  }
  return bounds;
}
