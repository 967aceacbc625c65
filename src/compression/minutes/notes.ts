// Written minutes: lists under headings such as "Decisions", lines with a label such as "TODO:", and checkboxes.

import type { Line, Minute } from "../../models/records.js";
import { speakerOf } from "../../models/transcript.js";
import { dueIn } from "./due.js";
import { Item } from "./item.js";
import { anywhere, oneOf, opening } from "./language.js";
import type { Ledger } from "./ledger.js";
import { ownerIn } from "./owners.js";
import type { People } from "./people.js";

const DECISIONS =
  oneOf(`(?:key_|final_)?decisions?(?:_made|_taken|_log)? decided agreed agreements resolved resolutions?
  what_we_(?:decided|agreed) beschl(?:uss|üsse) entscheidung(?:en)? (?:会议)?(?:决定|决议|结论)(?:事项)?`);
const ACTIONS =
  oneOf(`(?:open_|new_)?actions?(?:_items?|_points?)? next_steps? to-?\\s?do'?s to-?\\s?dos? tasks follow[-\\s]?ups?
  aufgaben? nächste_schritte maßnahmen 待办(?:事项)? 行动项 下一步(?:计划)? 后续(?:工作|行动)`);
const KIND = `(?:(?<decision>${DECISIONS})|${ACTIONS})`;
const HEADING = opening`[#*_\s]*(?:\d+[.)]\s*|[一二三四五六]、)?${KIND}(?: (?:and|&) [\w-]+(?: \w+)?)?[*_\s]*[:：]?[*_\s]*$`;
const LABEL = opening`[*_]*(?:${KIND}(?: #?\d+)?[*_]*(?:\s*\((?<name>[^)]{1,40})\))?\s*(?:[:：]| [-–—] )|todo(?= \w))[*_]*\s*`;
const LABEL_AS_SPEAKER = opening`${KIND}$`;
const OTHER_HEADING = /^#{1,6}\s|^\*\*[^*]+\*\*:?$|^[^.!?]{1,40}[:：]$/;
const BULLET = /^(?:[-*+•–◦]\s+|\d{1,3}[.)]\s+|\d{1,3}、)/;
const CHECKBOX = /^(?:\[(?<tick>[ xX])?\]|☐)\s+/;
const NO_ITEM = anywhere`^(?:none|n/a|nothing|tb[dc]|keine|无|暂无)\W*$|^(?:none|nothing) |^~~|\?$|
  ^no (?:\w+ )?(?:decisions?|actions?)\b|^(?:rejected|proposed|proposal|open|pending|undecided|idea)\s*:|
  \((?:rejected|proposed|cancell?ed|dropped|superseded|not decided)\)|\<not (?:yet )?decided`;

interface Section {
  kind: Minute["kind"];
  heading: Line;
  /** From a heading within it, such as "Ana:". */
  owner?: string;
  hasBullets?: boolean;
  hasItems?: boolean;
}

export class Notes {
  private section?: Section;
  private previous?: Line;
  /** The item of the written line that is being read. */
  private current?: Item;

  constructor(
    private readonly ledger: Ledger,
    private readonly people: People,
  ) {}

  /** Whether the line is part of written minutes, and so not talk. */
  read(line: Line): boolean {
    const { previous, current } = this;
    this.previous = line;
    if (current && previous && continues(previous, line) && !LABEL.test(line.text)) return this.complete(current, line);
    this.current = undefined;
    if (this.readHeading(line)) return true;

    const bullet = BULLET.exec(line.text)?.[0].length ?? 0;
    const box = CHECKBOX.exec(line.text.slice(bullet));
    const start = bullet + (box?.[0].length ?? 0);
    const label = LABEL.exec(line.text.slice(start));
    // A transcript's reader takes the "Decision" of "Decision: …" for a speaker.
    const labelled = label ?? (line.offset === 0 && line.speaker ? LABEL_AS_SPEAKER.exec(line.speaker) : null);
    if (this.section && !belongsTo(this.section, line, start > 0, previous)) this.section = undefined;
    const kind = labelled ? kindOf(labelled) : (this.section?.kind ?? (box ? "action" : undefined));
    if (!kind) return false;
    if (this.section) Object.assign(this.section, { hasItems: true, hasBullets: start > 0 });
    const item = this.add(kind, line, start + (label?.[0].length ?? 0), label?.groups?.name);
    if (item && !labelled && this.section) item.dependOn(this.section.heading);
    return true;
  }

  private readHeading(line: Line): boolean {
    const heading = HEADING.exec(line.text);
    if (heading) this.section = { kind: kindOf(heading), heading: line };
    else if (this.section && OTHER_HEADING.test(line.text)) {
      const name = /^(?:#{3,}\s|[-*]\s)?[*\s]*([^#*:]+)[*:]*$/.exec(line.text)?.[1];
      const owner = this.section.kind === "action" && name && !name.includes(" ") && this.people.named(name);
      this.section = owner && !NOT_AN_OWNER.test(owner) ? { ...this.section, owner, hasItems: false } : undefined;
    } else return false;
    return true;
  }

  private add(kind: Minute["kind"], line: Line, start: number, name?: string): Item | undefined {
    const text = line.text.slice(start);
    if (NO_ITEM.test(text) || !/\p{L}{2}/u.test(text)) return undefined;
    const found = kind === "action" ? ownerIn(text, this.people, speakerOf(line)) : undefined;
    const item = new Item(kind, line, { start: start + (found?.start ?? 0), end: start + (found?.end ?? text.length) });
    if (kind === "action") {
      const isLead = this.section && line.speaker !== this.section.heading.speaker && line.offset === 0;
      item.owner = name ?? found?.owner ?? (isLead ? line.speaker : this.section?.owner);
      item.due = dueIn(text)?.said;
    }
    this.ledger.enter(item);
    this.ledger.uphold(item, /\b(?:instead|moved|no longer|replaces|revers)/i.test(text));
    this.current = item;
    return item;
  }

  /** A later sentence of the same written line may give the owner or the date. */
  private complete(item: Item, { text }: Line): true {
    if (item.kind === "action" && /^\(?(?:owner|due|deadline|by|assigned)\b/i.test(text)) {
      item.owner ??= ownerIn(text, this.people)?.owner;
      item.due ??= dueIn(text)?.said;
    }
    return true;
  }
}

const NOT_AN_OWNER =
  /^(?:notes?|discussion|risks?|questions|agenda|attendees|background|summary|ideas|parked|updates?|blockers|misc|aob|links|context)$/i;

function kindOf(match: RegExpExecArray): Minute["kind"] {
  return match.groups?.decision ? "decision" : "action";
}

/** How many characters lie between two sentences. Between messages, as many as between paragraphs. */
function gapBetween(previous: Line, line: Line): number {
  return previous.position === line.position ? line.offset - previous.offset - previous.text.length : 2;
}

function continues(previous: Line, line: Line): boolean {
  const isListed = BULLET.test(line.text) || CHECKBOX.test(line.text);
  const isPlainList = previous.position === line.position && !isListed && gapBetween(previous, line) <= 1;
  return isPlainList && /[.!?,;。]$/.test(previous.text) && !OTHER_HEADING.test(line.text) && !HEADING.test(line.text);
}

/** A list ends where its bullets do, or at an empty line if it has none. */
function belongsTo(section: Section, line: Line, isBulleted: boolean, previous?: Line): boolean {
  const { heading, hasItems, hasBullets } = section;
  const sameHand = speakerOf(line) === speakerOf(heading);
  if (isBulleted) return sameHand || !heading.speaker;
  if (hasBullets) return false;
  if (!heading.speaker && line.speaker) return section.kind === "action";
  return sameHand && (!hasItems || (previous !== undefined && gapBetween(previous, line) <= 1));
}
