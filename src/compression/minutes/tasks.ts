// Which requests become action items, and who has them in the end.

import { dueIn } from "./due.js";
import { Item } from "./item.js";
import type { Ledger, Revision } from "./ledger.js";
import type { Move } from "./read.js";
import { countShared, subjectOf } from "./subject.js";
import { TURNS_OPEN, type Utterance } from "./utterance.js";

const TAKING_OVER = /^(?:(?:tak(?:e|ing)|pick|handle|cover|owns?|do)\b|over\b)(?:\s+(?:over|on|up|care of))?/i;
const BUT = /\b(?:but|aber)\b/i;
const ANYBODY = Symbol("anybody");

interface Task {
  item: Item;
  /** The turn in which it was last spoken of. */
  turn: number;
  revision: Revision;
  /** Whose yes it waits for, who wants it, and the date that was asked for. */
  asked?: { of: string | typeof ANYBODY; by?: string; due?: string };
}

export class Tasks {
  private open?: Task;

  constructor(private readonly ledger: Ledger) {}

  /** The one that is being talked about, and when it last was. */
  get item(): Item | undefined {
    return this.open?.item;
  }

  get turn(): number {
    return this.open?.turn ?? -1;
  }

  close(): void {
    this.open = undefined;
  }

  /** After another question, "I'll do it" answers that question, and takes nobody's task away. */
  follow({ turn, text, move }: Utterance): void {
    if (!this.open) return;
    const isNewQuestion = !move && /[?？]$/.test(text) && this.open.item.stands && subjectOf(text).words.size >= 2;
    if (turn - this.turn > TURNS_OPEN || isNewQuestion) this.close();
  }

  answer(said: Utterance): void {
    const task = this.open;
    const { reply, speaker, text, place } = said;
    if (!task) return;
    const { item, asked } = task;
    // Only the start of a turn answers a question.
    const isAsked = place <= 1 && wasAsked(task, said);
    const due = dueIn(text.split(BUT).at(-1) ?? "")?.said;
    if (reply !== "refuse" && reply !== "object") {
      if (isAsked) this.give(task, asked?.due ? item.owner : speaker, said, due ?? asked?.due);
      return;
    }
    const withdraws = reply === "refuse" && speaker === item.owner;
    if (!isAsked && !withdraws) return;
    // "Not by Friday, but Monday works."
    if (due && BUT.test(text)) this.give(task, speaker, said, due);
    else if (speaker === item.owner && !asked?.due) item.stands = false;
    task.asked = undefined;
    task.turn = said.turn;
  }

  act(said: Utterance, move: Move): void {
    const { act, name } = move;
    const { speaker, text, turn } = said;
    const task = this.open;
    if (act === "promise" || act === "assignment" || act === "request" || act === "need") this.raise(said, move);
    else if (!task) return;
    else if (act === "claim" && !mayClaim(task, said)) return;
    else if (act === "claim" || act === "handover") this.give(task, name ?? speaker, said, dueIn(text)?.said);
    else if (act === "offer") Object.assign(task, { asked: { of: name || ANYBODY, by: speaker }, turn });
    else this.reschedule(task, said);
  }

  private reschedule(task: Task, said: Utterance): void {
    const { text, speaker, turn } = said;
    const due = dueIn(text.replace(/\b(?:to|is|make it)\b/i, "by"))?.said;
    // A date that comes later than this may be for something else.
    const turnsAllowed = /deadline|due/i.test(text) ? 0 : task.item.due ? TURNS_OPEN : 1;
    if (!due || !task.item.stands || turn - task.turn > turnsAllowed) return;
    if (/\?|\b(?:can|could|would) (?:you|u|we|i)\b/i.test(text))
      Object.assign(task, { asked: { of: ANYBODY, by: speaker, due }, turn });
    else this.give(task, task.item.owner, said, due);
  }

  private raise(said: Utterance, move: Move): void {
    const { act, name, what } = move;
    const { speaker, line, turn, revision } = said;
    const words = said.text.slice(what.start, what.end);
    const due = dueIn(words)?.said;
    if (act === "promise" && this.open && isAnswerTo(this.open, said, move)) {
      this.give(this.open, speaker, said, due);
      return;
    }
    const handedOn = TAKING_OVER.test(words)
      ? this.ledger.about(subjectOf(words.replace(TAKING_OVER, "").replace(/\bfrom \w+/, "")), "action")
      : undefined;
    if (!handedOn && !move.standsAlone) return;
    const item = handedOn ?? new Item("action", line, what);
    if (!handedOn) this.ledger.enter(item);
    this.open = { item, turn, revision };
    if (act === "promise" || act === "assignment") this.give(this.open, act === "promise" ? speaker : name, said, due);
    if (act === "request" || act === "assignment") this.open.asked = { of: name ?? ANYBODY, by: speaker };
  }

  private give(task: Task, owner: string | undefined, { line, turn }: Utterance, due?: string): void {
    const { item } = task;
    if (!item.stands || item.owner !== owner) item.dependOn(line);
    item.owner = owner;
    if (due) item.moveTo(due, line);
    task.turn = turn;
    task.asked = undefined;
    this.ledger.uphold(item, task.revision);
  }
}

/** A task that somebody has is taken from them only at once, or in so many words. A bare "I will" never does it. */
function mayClaim({ item, turn, asked }: Task, said: Utterance): boolean {
  if (!item.stands || item.owner === said.speaker || asked?.of === said.speaker) return true;
  if (/\b(?:i will|i can|^me)\W*$/i.test(said.text)) return false;
  return said.turn - turn <= 1 || /\b(?:over|instead|off your)\b/i.test(said.text);
}

function wasAsked({ asked, turn }: Task, said: Utterance): boolean {
  if (asked?.of !== ANYBODY) return asked !== undefined && asked.of === said.speaker;
  return said.speaker !== asked.by && said.turn - turn <= 1;
}

/** "I'll send it tonight" takes on what was just asked for, and is no task of its own. */
function isAnswerTo({ item, turn }: Task, said: Utterance, { what, standsAlone }: Move): boolean {
  if (item.line.position === said.line.position || (item.stands && item.owner !== said.speaker)) return false;
  const { words } = subjectOf(said.text.slice(what.start, what.end));
  const shared = countShared(words, item.subject.words);
  const isPrompt = said.turn - turn <= 1;
  if (standsAlone) return isPrompt && shared === words.size;
  return shared > 0 || (isPrompt && words.size <= 2 && (item.stands || said.speaker !== item.line.speaker));
}
