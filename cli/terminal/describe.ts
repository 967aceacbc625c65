// The library's results in words, the same in every command.
import type { Conversation, DecayResult, Memory } from "../../src/models/results.js";
import { clip, type Line, type Span, styled, wrap } from "./text.js";

/** A memory with or without its text. */
export type Outline = Omit<Memory, "content">;

const BAR_CELLS = 8;

export function number(value: number): string {
  return String(value).replace(/\B(?=(\d{3})+$)/g, ",");
}

export function count(value: number, one: string, many = `${one}s`): string {
  return `${number(value)} ${value === 1 ? one : many}`;
}

export function strengthBar(strength: number): Span[] {
  const filled = Math.round(strength * BAR_CELLS);
  const style = strength >= 0.6 ? "green" : strength >= 0.3 ? "yellow" : "red";
  return [styled(style, "█".repeat(filled)), styled("dim", "░".repeat(BAR_CELLS - filled)), ` ${strength.toFixed(2)}`];
}

export function prunedState({ restorable }: Outline): string {
  return restorable ? "pruned, in the archive" : "pruned for good";
}

export function conversationHeading({ id, title, gist, messageCount, tokens, liveTokens }: Conversation): Line[] {
  const size = `${count(messageCount, "message")}, ${count(tokens, "token")} added, ${number(liveTokens)} live`;
  const name = title || gist;
  return [[styled("cyan", id), name ? styled("bold", `  ${clip(name, 80)}`) : ""], styled("dim", size)];
}

export function memoryHeading(memory: Outline): Line {
  const { from, to } = memory.span;
  const dates = [...new Set([from, to].flatMap((time) => (time ? [time.slice(0, 10)] : [])))].join(" to ");
  const facts = [
    `level ${memory.level}`,
    memory.pruned ? prunedState(memory) : count(memory.tokens, "token"),
    dates,
    memory.note?.status === "current" ? memory.note.kind : memory.note?.status,
    memory.pinned ? "pinned" : "",
    ...memory.tags.map((tag) => `#${clip(tag, 40)}`),
  ];
  const details = styled("dim", `  ${facts.filter(Boolean).join(" · ")}`);
  return [styled("cyan", memory.id), "  ", ...strengthBar(memory.strength), details];
}

/** The text is indented, so that it cannot be taken for a heading. */
export function memoryBlock(memory: Memory, columns: number | undefined): Line[] {
  const text = memory.content ? memory.content.split(/\r?\n/) : [];
  const lines = columns ? text.flatMap((line) => wrap(line, columns - 2)) : text;
  return [memoryHeading(memory), ...lines.map((line) => line && `  ${line}`)];
}

export function describeCycle({ compressed, refreshed, pruned, freedTokens, purged, capMet }: DecayResult): string {
  const parts = [
    `${number(compressed)} compressed`,
    refreshed > 0 && `${number(refreshed)} refreshed`,
    `${number(pruned)} pruned`,
    `${count(freedTokens, "token")} freed`,
    purged > 0 && `${number(purged)} purged from the archive`,
    !capMet && "still over the cap",
  ];
  return parts.filter(Boolean).join(", ");
}
