import type { Line, Minute } from "../../models/records.js";
import { Item } from "./item.js";

const COLUMNS = {
  what: /^(?:task|action(?: item)?|item|what|decision|description|to-?do|aufgabe|任务|事项)s?$/i,
  owner: /^(?:owner|who|assignee|assigned to|responsible|wer|负责人)$/i,
  due: /^(?:due(?: date)?|deadline|when|by(?: when)?|frist|termin|截止(?:日期|时间)?)$/i,
};
const BLANK = /^(?:[-–—:?\s]*|tb[dc]|n\/a)$/i;

/** Reads the rows of a Markdown table of tasks or decisions. */
export class Table {
  private head?: { position: number; kind: Minute["kind"]; what: number; owner: number; due: number };

  /** `listed` is the kind that the heading above names. Without one, it takes a column of owners to be minutes. */
  read(line: Line, listed?: Minute["kind"]): Item | undefined {
    const cells = line.text.split("|");
    const columnOf = (name: RegExp): number => cells.findIndex((cell) => name.test(cell.replaceAll("*", "").trim()));
    const [what, owner, due] = [columnOf(COLUMNS.what), columnOf(COLUMNS.owner), columnOf(COLUMNS.due)];
    if (what >= 0) {
      const kind = /decision/i.test(cells[what] ?? "") ? "decision" : (listed ?? (owner >= 0 ? "action" : undefined));
      this.head = kind && { position: line.position, kind, what, owner, due };
      return undefined;
    }
    const { head } = this;
    const valueIn = (column: number): string | undefined =>
      BLANK.test(cells[column]?.trim() ?? "") ? undefined : cells[column]?.trim();
    const text = head?.position === line.position ? valueIn(head.what) : undefined;
    if (!head || !text) return undefined;
    const start = line.text.indexOf(text, cells.slice(0, head.what).join("|").length);
    const item = new Item(head.kind, line, { start, end: start + text.length });
    if (head.kind === "action") Object.assign(item, { owner: valueIn(head.owner), due: valueIn(head.due) ?? item.due });
    return item;
  }
}
