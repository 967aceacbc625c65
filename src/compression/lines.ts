// A chunk's sentences, as the lines that a summary may quote.

import type { Body, Excerpt, Line, Node } from "../models/records.js";
import { accessFactor, importanceFactor } from "../models/strength.js";
import { excerptOf, passagesOf, transcribe } from "../models/transcript.js";
import { useNow } from "../models/use.js";
import { type Features, featuresOf } from "../text/features.js";
import { type Span, sentencesOf } from "../text/sentences.js";

/** What the best answer to one recent question adds to a passage's emphasis. Lesser answers add far less. */
const USE_EMPHASIS = { best: 3, power: 3 };

const REQUEST =
  /, (?:and |so |but )?(?:I['’]?m (?:wondering|curious|not sure (?:how|what))|I was wondering|(?:can|could) you|how (?:can|do|should) I|what(?:['’]s| should| do you| are))\b/;
const CONDITION = /^\W*(?:if|when|given|since|considering|assuming|now that|as|with|for)\b/i;
const SHORTEST_STATEMENT = 30;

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
      for (const span of piece.role === "user" ? statementsOf(passage.text) : sentencesOf(passage.text))
        sentences.push(new ChunkLine(passage, span, node.id, shift, emphasis));
    }
  }
  return sentences;
}

/** People tell an assistant their news and ask about it in one breath. The news is a line of its own. */
function statementsOf(text: string): Span[] {
  return sentencesOf(text).flatMap(({ start, end }) => {
    const sentence = text.slice(start, end);
    const at = sentence.search(REQUEST);
    // In "If it rains, what should I do?" the first part is no statement.
    const isStatement = at > SHORTEST_STATEMENT && !CONDITION.test(sentence.slice(0, at));
    return isStatement
      ? [
          { start, end: start + at },
          { start: start + at + 2, end },
        ]
      : { start, end };
  });
}

export function sentencesIn(node: Node, body: Body): Sentence[] {
  return linesOf(node, body).map((line) => new Sentence(line));
}

/** The sentences of a memory, each with the emphasis that marks and use give it. */
export function emphasisedLines(node: Node, body: Body, now: number): Line[] {
  const ofNode = importanceFactor(node.importance) * accessFactor(node);
  return linesOf(node, body).map((line) => {
    const factor = ofNode * (1 + USE_EMPHASIS.best * useNow(body.uses?.[line.passage], now) ** USE_EMPHASIS.power);
    return emphasised(line.rescued ? { ...line, rescued: undefined } : line, factor);
  });
}

function emphasised(line: Line, factor: number): Line {
  return factor === 1 ? line : { ...line, emphasis: Number(((line.emphasis ?? 1) * factor).toPrecision(2)) };
}

/** It moved up from a pruned chunk without having been used, because a cap had room for it. */
export function isSpare({ rescued, passage }: Line, { uses }: Body): boolean {
  return rescued === true && !uses?.[passage];
}
