// A chunk's sentences, as the lines that a summary may quote.

import type { Body, Excerpt, Line, Node } from "../models/records.js";
import { importanceFactor } from "../models/strength.js";
import { excerptOf, passagesOf, transcribe } from "../models/transcript.js";
import { type Features, featuresOf } from "../text/features.js";
import { type Span, sentencesOf } from "../text/sentences.js";

// These two are classes for the reason that `PieceExcerpt` in transcript.ts gives.

export class Sentence {
  readonly features: Features;

  constructor(readonly line: Line) {
    this.features = featuresOf(line.text);
  }
}

class ChunkLine implements Line {
  text: string;
  position: number;
  offset: number;
  passage: number;
  speaker?: string;
  role?: Line["role"];
  time?: string;
  sourceId: string;
  start: number;
  emphasis?: number;

  /** `shift` turns an offset in the message into one in the chunk's content. */
  constructor(of: Excerpt, { start, end }: Span, sourceId: string, shift: number, emphasis?: number) {
    this.text = of.text.slice(start, end);
    this.position = of.position;
    this.offset = of.offset + start;
    this.passage = of.passage;
    this.speaker = of.speaker;
    this.role = of.role;
    this.time = of.time;
    this.sourceId = sourceId;
    this.start = shift + this.offset;
    this.emphasis = emphasis;
  }
}

/** A summary's lines, or a chunk's sentences as lines. */
export function linesOf(node: Node, { pieces, lines = [] }: Body): Line[] {
  if (!pieces) return lines;
  const { starts } = transcribe(pieces.map(excerptOf));
  const sentences: Line[] = [];
  for (const [i, piece] of pieces.entries()) {
    const shift = (starts[i] ?? 0) - (piece.offset ?? 0);
    const emphasis = piece.importance === undefined ? undefined : importanceFactor(piece.importance);
    for (const passage of passagesOf(piece)) {
      for (const span of sentencesOf(passage.text))
        sentences.push(new ChunkLine(passage, span, node.id, shift, emphasis));
    }
  }
  return sentences;
}

export function sentencesIn(node: Node, body: Body): Sentence[] {
  return linesOf(node, body).map((line) => new Sentence(line));
}
