// Follows a discussion: what is on the table, and what the next speakers make of it.

import type { Line } from "../../models/records.js";
import { speakerOf } from "../../models/transcript.js";
import { dueIn } from "./due.js";
import { Item } from "./item.js";
import type { Act, Reply } from "./language.js";
import type { Ledger } from "./ledger.js";
import type { People } from "./people.js";
import { fluent, type Move, moveIn, replyIn, standsAlone } from "./read.js";
import { subjectOf } from "./subject.js";

/** For how many turns a task or a proposal is what "it" and "that" mean. */
const TURNS_OPEN = 3;
const REVISION =
  /\b(?:actually|instead|after all|scratch that|change of plan|changed (?:my|our) minds?|second thought|no longer|revers|switch|postpon|back to|(?:move|push)(?:d|ed|ing)? |doch|stattdessen|verschieben|planänderung)|改|还是/i;
const TAKING_OVER = /^(?:take|pick|handle|cover|own|do)\b(?:\s+(?:over|on|up|care of))?/i;

/** An item while it is being talked about. */
interface Topic {
  item: Item;
  act: Act;
  /** The turn in which it was last spoken of. */
  turn: number;
  /** Whose yes it waits for: a name, or anybody's. */
  asked?: string | true;
  askedBy?: string;
  revises: boolean;
}

export class Talk {
  private task?: Topic;
  private choice?: Topic;
  private turn = 0;
  private previous?: Line;
  /** The last turns in which somebody announced a change, and said that the matter is settled. */
  private revisedIn = Number.NEGATIVE_INFINITY;
  private settledIn = Number.NEGATIVE_INFINITY;
  private sentencesInTurn = 0;

  constructor(
    private readonly ledger: Ledger,
    private readonly people: People,
  ) {}

  hear(line: Line): void {
    this.advance(line);
    if (line.role === "assistant") return;
    const text = fluent(line.text);
    if (REVISION.test(text)) this.revisedIn = this.turn;
    const move = moveIn(text, this.people);
    const reply = replyIn(text);
    if (reply === "cancel") this.cancel(text, move);
    else if (reply) this.answer(reply, line, text, move);
    if (move) this.act(move, line, text);
  }

  private advance(line: Line): void {
    const { previous } = this;
    this.previous = line;
    this.sentencesInTurn++;
    if (previous?.position === line.position) return;
    this.turn++;
    this.sentencesInTurn = 1;
    if (this.task && this.turn - this.task.turn > TURNS_OPEN) this.task = undefined;
    if (this.choice && this.turn - this.choice.turn > TURNS_OPEN) this.choice = undefined;
  }

  private answer(reply: Reply, line: Line, text: string, move?: Move): void {
    if (reply === "settle") this.settledIn = this.turn;
    const { task, choice } = this;
    const taskIsLater = task && (!choice || task.turn >= choice.turn);
    // Only the start of a turn answers a question.
    if (task && (this.sentencesInTurn <= 2 || reply === "refuse")) this.answerTask(task, reply, line, text);
    if (choice && (!taskIsLater || reply === "settle")) this.answerChoice(choice, reply, line, move);
  }

  private answerTask(task: Topic, reply: Reply, line: Line, text: string): void {
    const { item, asked } = task;
    const speaker = speakerOf(line);
    const isAsked = asked === true ? speaker !== task.askedBy && this.turn - task.turn <= 1 : asked === speaker;
    const due = dueIn(text.split(/\b(?:but|aber)\b/i).at(-1) ?? "")?.said;
    if (reply === "refuse" || reply === "object") {
      const withdraws = reply === "refuse" && speaker === item.owner;
      if (!(asked && isAsked) && !withdraws) return;
      if (due && /\b(?:but|aber)\b/i.test(text) && due !== item.due) this.give(task, speaker, line, due);
      else if (speaker === item.owner) item.stands = false;
      task.asked = undefined;
      task.turn = this.turn;
    } else if (asked && isAsked) this.give(task, speaker, line, due);
  }

  private answerChoice(choice: Topic, reply: Reply, line: Line, move?: Move): void {
    const { item, act } = choice;
    const isOther = speakerOf(line) !== speakerOf(item.line);
    const isNext = this.turn - choice.turn <= 1;
    if (reply === "object" || reply === "refuse") {
      if (!isOther || (item.stands && (!isNext || this.sentencesInTurn > 1))) return;
      if (/^let/i.test(item.line.text.slice(item.shown.start))) item.stands = false;
      this.choice = undefined;
    } else if (reply === "settle" || (reply === "agree" && isOther && isNext)) {
      // "Settled, we launch in May" says itself what is settled.
      if (move?.act === "decision" && standsAlone(move, line.text)) return;
      if (act !== "decision") item.dependOn(line);
      this.ledger.uphold(item, choice.revises);
    }
  }

  private cancel(text: string, move?: Move): void {
    const named = move
      ? undefined
      : this.ledger.about(subjectOf(text.replace(/^.*?(?:mind|forget|need|bother|cancel|scratch)/i, "")));
    const latest = this.task && (!this.choice || this.task.turn >= this.choice.turn) ? this.task : this.choice;
    const item = named ?? latest?.item;
    if (item) item.stands = false;
    if (item === this.task?.item) this.task = undefined;
    if (item === this.choice?.item) this.choice = undefined;
  }

  private act(move: Move, line: Line, text: string): void {
    const { act, name } = move;
    const speaker = speakerOf(line);
    if (act === "claim" || act === "handover") {
      if (this.task) this.give(this.task, name ?? speaker, line, dueIn(text)?.said);
    } else if (act === "offer") {
      if (this.task) Object.assign(this.task, { asked: name || true, askedBy: speaker, turn: this.turn });
    } else if (act === "decision" || act === "proposal" || act === "statement") this.choose(move, line, text);
    else this.assign(move, line, text);
  }

  private choose(move: Move, line: Line, text: string): void {
    if (!standsAlone(move, text)) {
      // Whatever is agreed next, it is not the earlier proposal.
      if (move.act === "proposal" && this.settledIn !== this.turn) this.choice = undefined;
      return;
    }
    const before = this.choice?.item;
    const item = new Item("decision", line, move.what);
    const revises = this.turn - this.revisedIn <= 1;
    this.ledger.enter(item);
    this.choice = { item, act: move.act, turn: this.turn, revises };
    if (move.act !== "decision" && !(move.act === "statement" && this.settledIn === this.turn)) return;
    if (before && /\b(?:instead|stattdessen|doch)\b|^\W*actually/i.test(text)) before.stands = false;
    this.ledger.uphold(item, revises);
  }

  private assign(move: Move, line: Line, text: string): void {
    const { act, name, what } = move;
    const speaker = speakerOf(line);
    const owner = act === "promise" ? speaker : name;
    const words = text.slice(what.start, what.end);
    const isFirm = act === "promise" || act === "assignment";
    const earlier = TAKING_OVER.test(words)
      ? this.ledger.about(subjectOf(words.replace(TAKING_OVER, "")), "action")
      : undefined;
    if (!earlier && !standsAlone(move, text)) {
      // "I'll send it tonight" takes on what was just asked for.
      const { task } = this;
      const isOpen =
        task && (!task.item.stands || task.item.owner === speaker) && task.item.line.position !== line.position;
      if (act === "promise" && isOpen) this.give(task, speaker, line, dueIn(words)?.said);
      return;
    }
    const item = earlier ?? new Item("action", line, what);
    if (!earlier) this.ledger.enter(item);
    const asked = act === "need" || act === "promise" ? undefined : (name ?? true);
    this.task = { item, act, turn: this.turn, asked, askedBy: speaker, revises: REVISION.test(text) };
    if (isFirm) this.give(this.task, owner, line, dueIn(words)?.said);
    this.task.asked = asked;
  }

  private give(task: Topic, owner: string | undefined, line: Line, due?: string): void {
    const { item } = task;
    if (!item.stands || item.owner !== owner) item.dependOn(line);
    item.owner = owner;
    if (due) item.moveTo(due, line);
    task.turn = this.turn;
    task.asked = undefined;
    this.ledger.uphold(item, task.revises);
  }
}
