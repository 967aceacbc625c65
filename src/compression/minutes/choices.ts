// Which proposals become decisions.

import { Item } from "./item.js";
import type { Ledger } from "./ledger.js";
import type { Move } from "./read.js";
import { countShared, subjectOf } from "./subject.js";
import { TURNS_OPEN, type Utterance } from "./utterance.js";

/** What comes before words that end a discussion, as in "Fine, then we keep the old app". */
const CONCLUDING = /(?:^|, )(?:then|fine|in that case|ok(?:ay)?,|all ?right,|agreed)[\s,]*$/i;
/** After one of these, it is no longer plain what "let's do that" would accept. */
const ALTERNATIVE = /^\W*(?:or|oder)\b|\b(?:instead|rather|prefer|better|alternatively|lieber)\b/i;

interface Choice {
  item: Item;
  said: Utterance;
  move: Move;
  /** Somebody besides its speaker has backed it. */
  isBacked?: boolean;
}

export class Choices {
  private open?: Choice;
  /** The last turn in which somebody said that the matter is settled. */
  private settledIn = 0;

  constructor(private readonly ledger: Ledger) {}

  /** The one that is being talked about, and when it was said. */
  get item(): Item | undefined {
    return this.open?.item;
  }

  get turn(): number {
    return this.open?.said.turn ?? 0;
  }

  close(): void {
    this.open = undefined;
  }

  follow({ turn, text, move }: Utterance): void {
    if (!this.open) return;
    if (turn - this.turn > TURNS_OPEN || (!move && !this.open.item.stands && ALTERNATIVE.test(text))) this.close();
  }

  answer(said: Utterance): void {
    const { reply, speaker, turn, place, move, line } = said;
    if (reply === "settle") this.settledIn = turn;
    const choice = this.open;
    if (!choice) return;
    const { item } = choice;
    const isOther = speaker !== choice.said.speaker;
    const isPrompt = isOther && turn - this.turn <= 1 && place <= 1;
    if (reply === "object" || reply === "refuse") {
      // "Let's go with X" falls if the next speaker is against it. "We decided on X" does not.
      const isTentative = choice.move.act !== "decision" || /\blet/i.test(item.line.text.slice(item.shown.start));
      if (isPrompt && isTentative && !choice.isBacked) item.stands = false;
      if (isOther && !item.stands) this.close();
      return;
    }
    // "Settled, we launch in May" says itself what is settled.
    if (move?.act === "decision" && move.standsAlone) return;
    const isEnough = reply === "agree" || (choice.move.act === "intention" && isPlain(said));
    if (reply !== "settle" && !(isPrompt && isEnough)) return;
    if (!item.stands) item.dependOn(line);
    choice.isBacked = true;
    this.ledger.uphold(item, choice.said.revision);
  }

  act(said: Utterance, move: Move): void {
    if (!move.standsAlone) {
      // Whatever is agreed next, it is not the earlier proposal.
      if (move.act === "proposal" && this.settledIn !== said.turn) this.close();
      return;
    }
    const before = this.item;
    const item = new Item("decision", said.line, move.what);
    this.ledger.enter(item);
    this.open = { item, said, move };
    if (!this.isFirm(said, move, item) || this.ledger.uphold(item, said.revision)) return;
    const reversed = this.reversedBy(said, item, before);
    if (reversed) reversed.stands = false;
  }

  /** "Make it June 10" does not say what it moves, so it cannot be shown. But the old date no longer holds. */
  outdate(): void {
    if (this.open?.item.subject.values.size) this.open.item.stands = false;
    this.close();
  }

  private isFirm({ turn, text, revision }: Utterance, { act, what }: Move, item: Item): boolean {
    if (act === "decision") return true;
    if (act === "proposal") return false;
    if (this.settledIn === turn || revision === "stated") return true;
    if (act === "statement") return false;
    const { values, names } = item.subject;
    const isSpecific =
      /\b(?:let|we\W*(?:ll|will|re|are)\b)/i.test(text.slice(what.start)) && values.size + names.size > 0;
    return isSpecific || CONCLUDING.test(text.slice(0, what.start));
  }

  /** "We go with Contoso instead" has no word in common with what it reverses: what was just said, or just named. */
  private reversedBy({ revision, previous, text }: Utterance, item: Item, before?: Item): Item | undefined {
    const isBare = item.subject.words.size === item.subject.names.size;
    if (revision === "none" || (revision === "hinted" && !isBare)) return undefined;
    const { words } = subjectOf(`${previous} ${text}`);
    const others = this.ledger.recent("decision").filter((other) => other !== item);
    const named = others.find(({ subject }) => countShared(subject.names, words) > 0);
    return named ?? (before?.stands && (isBare || /\binstead\W*$/i.test(text)) ? before : undefined);
  }
}

/** In speech, "yeah" and "okay" mostly mean "go on", unless they are all that is said or are strengthened. */
function isPlain({ text }: Utterance): boolean {
  return /^\W*(?:yes|ok(?:ay)?|sure|fair enough|good idea|absolutely)\W*$/i.test(text);
}
