// Follows a discussion, sentence by sentence, and tells the choices and the tasks what each one does.

import type { Line } from "../../models/records.js";
import { speakerOf } from "../../models/transcript.js";
import { Choices } from "./choices.js";
import type { Ledger, Revision } from "./ledger.js";
import type { People } from "./people.js";
import { fluent, moveIn, replyIn } from "./read.js";
import { subjectOf } from "./subject.js";
import { Tasks } from "./tasks.js";
import type { Utterance } from "./utterance.js";

const STATES_REVISION =
  /\b(?:instead|after all|scratch that|change of plans?|changed (?:my|our) minds?|second thoughts?|no longer|revers\w+|doch|stattdessen|planänderung)\b|改|还是/i;
const HINTS_AT_REVISION =
  /\b(?:actually|in that case|switch\w*|postpon\w+|delay\w*|mov(?:e|ed|ing) the|push\w* (?:the|back)|verschieben)\b/i;
const CANCELLING = /^.*?(?:mind|forget|need|bother|cancel|scratch|disregard)/i;
/** Most sentences come when nothing is open. Then only those that settle or cancel are answers worth looking for. */
const NEEDS_NO_TOPIC = /settled|decided|abgemacht|beschlossen|never ?mind|nvm|forget|no need|bother/i;
const CHOOSING = new Set(["decision", "intention", "statement", "proposal"]);

export class Talk {
  private readonly choices: Choices;
  private readonly tasks: Tasks;
  private last?: Utterance;

  constructor(
    private readonly ledger: Ledger,
    private readonly people: People,
  ) {
    this.choices = new Choices(ledger);
    this.tasks = new Tasks(ledger);
  }

  hear(line: Line): void {
    // An assistant commits nobody. But "let's do that" after its answer means the answer, and not what came before.
    if (line.role === "assistant") {
      this.choices.close();
      return;
    }
    const said = this.understand(line);
    const { move, reply } = said;
    const { choices, tasks } = this;
    choices.follow(said);
    tasks.follow(said);
    const isAboutTask = tasks.turn >= choices.turn;
    if (reply === "cancel") this.cancel(said, move ? !CHOOSING.has(move.act) : isAboutTask);
    else if (reply) {
      tasks.answer(said);
      if (!isAboutTask || reply === "settle") choices.answer(said);
    }
    if (move && CHOOSING.has(move.act)) choices.act(said, move);
    else if (move?.act === "reschedule" && !isAboutTask) choices.outdate();
    else if (move) tasks.act(said, move);
  }

  private understand(line: Line): Utterance {
    const { last } = this;
    const text = fluent(line.text);
    const before = last?.line.position === line.position ? last : undefined;
    this.last = {
      line,
      text,
      speaker: speakerOf(line),
      turn: before?.turn ?? (last?.turn ?? 0) + 1,
      place: before ? before.place + 1 : 0,
      move: moveIn(text, this.people),
      reply: this.choices.item || this.tasks.item || NEEDS_NO_TOPIC.test(text) ? replyIn(text) : undefined,
      revision: revisionIn(text, before && revisionIn(before.text)),
      previous: last?.text ?? "",
    };
    return this.last;
  }

  /** "Never mind the plumber" names what it takes back. "Scratch that" means what was last spoken of. */
  private cancel({ text, move }: Utterance, isAboutTask: boolean): void {
    const subject = subjectOf(move ? "" : (text.replace(CANCELLING, "").split(/[,;]/)[0] ?? ""));
    const topic = isAboutTask ? this.tasks : this.choices;
    const item = subject.words.size > 0 ? this.ledger.about(subject) : topic.item;
    if (item) item.stands = false;
    if (item === topic.item) topic.close();
  }
}

/** A change that is announced also holds for the next sentence of the turn. */
function revisionIn(text: string, earlier?: Revision): Revision {
  if (earlier === "stated" || STATES_REVISION.test(text)) return "stated";
  return HINTS_AT_REVISION.test(text) ? "hinted" : (earlier ?? "none");
}
