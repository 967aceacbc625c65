// Written minutes: lists under headings such as "Decisions", lines with a label such as "TODO:", and checkboxes.

import type { Line, Minute } from "../../models/records.js";
import { speakerOf } from "../../models/transcript.js";
import { dueIn } from "./due.js";
import { STARTS_WITH_TASK } from "./english.js";
import { Item } from "./item.js";
import { anywhere, oneOf, opening } from "./language.js";
import type { Ledger } from "./ledger.js";
import { ownerIn } from "./owners.js";
import type { People } from "./people.js";
import { Table } from "./table.js";

const DECISIONS = oneOf(`(?:key_|final_)?decisions?(?:_made|_taken|_log)? decided agreed agreements resolved resolutions
  what_we_(?:decided|agreed) beschl(?:uss|üsse) entscheidung(?:en)? (?:会议)?(?:决定|决议|结论)(?:事项)?`);
const ACTIONS = oneOf(`(?:open_|new_)?actions?(?:_items?|_points?)? next_steps? to-?\\s?dos? tasks follow[-\\s]?ups?
  aufgaben? nächste_schritte maßnahmen 待办(?:事项)? 行动项 下一步(?:计划)? 后续(?:工作|行动)`);
const KIND = `(?:(?<decision>${DECISIONS})|${ACTIONS})`;
const HEADING = opening`[#*_\s]*(?:\d+[.)]\s*|[一二三四五六]、)?${KIND}(?: (?:and|&) [\w-]+(?: \w+)?)?[*_\s]*[:：]?[*_\s]*$`;
/** Said alone, these answer somebody. As headings they have a colon or markup. */
const BARE_ANSWER = /^(?:agreed|decided|resolved)$/i;
const LABEL = opening`(?:(?:ok(?:ay)?|so|and|one more),? )*[*_]*(?:${KIND}(?: #?\d+)?[*_]*
  (?:(?:\s*\(| for )(?<name>[^):]{1,30})\)?)?\s*(?:[:：]|(?<!agreed) [-–—] )|todo(?= \w))[*_]*\s*`;
const LABEL_AS_SPEAKER = opening`${KIND}$`;
const OTHER_HEADING = /^#{1,6}\s|^\*\*[^*]+\*\*:?$|^[^.!?]{1,40}[:：]$/;
const NOT_AN_OWNER =
  /^(?:notes?|discussion|risks?|questions|agenda|attendees|background|summary|ideas|parked|updates?|blockers|misc|aob|links|context|rejected|deferred)$/i;
const BULLET = /^(?:[-*+•–◦]\s+|\d{1,3}[.)]\s+|\d{1,3}、)/;
const CHECKBOX = /^(?:\[(?<tick>[xX])?\s?\]|☐)\s+/;
const NO_ITEM = anywhere`^(?:none|n/a|nothing|tb[dc]|keine|无|暂无)\W*$|^(?:none|nothing|it|that|they|maybe) |^~~|\?$|
  ^no (?:\w+ )?(?:decisions?|actions?)\b|^(?:rejected|proposed|proposal|open|pending|undecided|idea|reason|rationale|why|next meeting)\s*:|
  \((?:rejected|proposed|cancell?ed|dropped|superseded|not decided)\)|\<not (?:yet )?decided|\<was rejected\W*$`;
const DETAIL = /^\(?(?:owner|due|deadline|assigned to|assignee)\b/i;
const REVISES = /\b(?:instead|moved|no longer|replaces|revers\w+|postponed)\b/i;

interface Section {
  kind: Minute["kind"];
  heading: Line;
  /** From a heading within it, such as "Ana:". */
  owner?: string;
  /** How its items are set, once it has any. */
  layout?: "bullets" | "plain";
}

export class Notes {
  private section?: Section;
  private previous?: Line;
  private latest?: Item;
  private readonly table = new Table();

  constructor(
    private readonly ledger: Ledger,
    private readonly people: People,
  ) {}

  /** Whether the line is part of written minutes, and so not talk. */
  read(line: Line): boolean {
    const { previous } = this;
    this.previous = line;
    if (line.text.startsWith("|")) return this.readRow(line);
    if (this.readHeading(line)) return true;

    const bullet = BULLET.exec(line.text)?.[0].length ?? 0;
    const box = CHECKBOX.exec(line.text.slice(bullet));
    const start = bullet + (box?.[0].length ?? 0);
    if (this.readDetail(line, start, previous)) return true;
    const label = LABEL.exec(line.text.slice(start));
    if (!label && start === 0 && this.section?.layout === "bullets" && continues(previous, line)) return true;
    if (this.section && !this.belongs(this.section, line, start > 0, previous)) this.section = undefined;
    // A transcript's reader takes the "Decision" of "Decision: …" for a speaker.
    const spoken = line.offset === 0 && line.speaker ? LABEL_AS_SPEAKER.exec(line.speaker) : null;
    if (spoken) this.section = { kind: kindOf(spoken), heading: line };

    const { section } = this;
    const kind = label ? kindOf(label) : (section?.kind ?? (box ? "action" : undefined));
    if (!kind) return false;
    if (section) section.layout = start > 0 ? "bullets" : "plain";
    const item = this.itemOf(kind, line, start + (label?.[0].length ?? 0), label?.groups?.name);
    this.latest = item;
    if (!item) return true;
    if (section && !label) item.dependOn(section.heading);
    // Without its tick, a task that is done would seem to be open.
    if (box?.groups?.tick && kind === "action") item.alsoShow(bullet, start);
    this.ledger.add(item, REVISES.test(line.text) ? "stated" : "none");
    return true;
  }

  private readRow(line: Line): true {
    const item = this.table.read(line, this.section?.kind);
    if (item) this.ledger.add(item);
    return true;
  }

  private readHeading(line: Line): boolean {
    const heading = !BARE_ANSWER.test(line.text) && HEADING.exec(line.text);
    if (heading) this.section = { kind: kindOf(heading), heading: line };
    else if (this.section && OTHER_HEADING.test(line.text)) {
      const name = /^(?:#{3,}\s|[-*]\s)?[*\s]*([^#*:\s]+)[*:]*$/.exec(line.text)?.[1];
      const owner = this.section.kind === "action" && name && !NOT_AN_OWNER.test(name) && this.people.named(name);
      this.section = owner ? { ...this.section, owner, layout: undefined } : undefined;
    } else return false;
    return true;
  }

  /** "Owner: Ana" or "Due: Friday", after a task or in a bullet below it. */
  private readDetail(line: Line, start: number, previous?: Line): boolean {
    const item = this.latest;
    const text = line.text.slice(start);
    if (item?.kind !== "action" || previous?.position !== line.position || !DETAIL.test(text)) return false;
    if (item.line.position !== line.position) return false;
    item.owner ??= ownerIn(text, this.people)?.owner;
    item.due ??= dueIn(text)?.said;
    return true;
  }

  private itemOf(kind: Minute["kind"], line: Line, start: number, labelName?: string): Item | undefined {
    const text = line.text.slice(start);
    if (NO_ITEM.test(text) || !/\p{L}{2}/u.test(text)) return undefined;
    if (kind === "decision") return new Item(kind, line, { start, end: line.text.length });
    const writer = LABEL_AS_SPEAKER.test(line.speaker ?? "") ? undefined : speakerOf(line);
    const found = ownerIn(text, this.people, writer);
    const item = new Item(kind, line, { start: start + (found?.start ?? 0), end: start + (found?.end ?? text.length) });
    const { section } = this;
    const listedUnder = section && line.speaker !== section.heading.speaker ? writer : section?.owner;
    item.owner = (labelName && this.people.named(labelName)) || (found?.owner ?? listedUnder);
    item.due = dueIn(text)?.said;
    return item;
  }

  /** A list ends where its bullets do, or at an empty line if it has none. */
  private belongs({ kind, heading, layout }: Section, line: Line, isBulleted: boolean, previous?: Line): boolean {
    const sameHand = speakerOf(line) === speakerOf(heading);
    if (isBulleted) return sameHand || !heading.speaker;
    if (layout === "bullets") return false;
    // "Ana: book the room" may have been read as a turn. So may real talk that follows a heading.
    if (!sameHand) return kind === "action" && line.offset === 0 && STARTS_WITH_TASK.test(line.text);
    const isAdjacent = previous?.position === line.position && gapBetween(previous, line) <= 1;
    return isAdjacent || (!layout && (!line.speaker || previous?.position === line.position));
  }
}

function kindOf(match: RegExpExecArray): Minute["kind"] {
  return match.groups?.decision ? "decision" : "action";
}

function gapBetween(previous: Line, line: Line): number {
  return line.offset - previous.offset - previous.text.length;
}

/** Whether a sentence is on the same written line as the one before it, as far as their places tell. */
function continues(previous: Line | undefined, line: Line): boolean {
  return previous?.position === line.position && gapBetween(previous, line) <= 1 && /[.!?,;。]$/.test(previous.text);
}
