// The extractive summarizer: a summary opens with its subjects, and quotes the best sentences of its parents.
import type { Body, Line, Node } from "../models/records.js";
import { takenOver } from "../models/strength.js";
import { inOrder, labelsOf, showsDates, transcribe } from "../models/transcript.js";
import { coverageOf, holdsPassage, isLive } from "../models/tree.js";
import { useNow } from "../models/use.js";
import { countTokens } from "../text/tokens.js";
import type { Draft } from "../workspace/draft.js";
import { type Opening, openingOf, openingTokens, type Source } from "./headings/opening.js";
import { emphasisedLines, isSpare } from "./lines.js";
import { isRoot, LARGEST_SHARE, summarySize } from "./merges.js";
import { minutesFor, withDecisionsMarked } from "./minutes/keep.js";
import { setProse } from "./prose.js";
import { setLines, soonest } from "./revise.js";
import { select } from "./select.js";
import { STRATEGIES } from "./strategies/index.js";

/** A line whose source is pruned may be all that is left of it, so a rewrite is slow to drop it. */
const LAST_RECORD_EMPHASIS = 1.5;
/** A pinned memory's text is kept anyway, so it gets only a little more of its summary, and none of those above. */
const PINNED_EMPHASIS = 2;
/** How far a level-1 summary's size follows the richness of its stretch, against the conversation's average. */
const RICHNESS = { least: 0.6, most: 1.5 };
/** How much the story counts against the facts at each level: see `Weighing`. */
const STORY = { first: 0.5, page: 1.2, root: 1.6 };

/** What a summary is written from. */
interface Material {
  parents: Node[];
  sources: Source[];
  old: Body;
  /** The lines of the sources. */
  fresh: Line[];
  minutes: Line[];
  opening: Opening;
  size: number;
}

interface WriteOptions {
  /** Archived parents are read as well, and a model's prose stays although the lines change. */
  anew?: boolean;
  /** The tokens that it may have, if they are fewer than usual. */
  most?: number;
}

/** Writes a summary from its parents as they are now. */
export async function writeSummary(
  draft: Draft,
  summary: Node,
  { anew, most = Infinity }: WriteOptions = {},
): Promise<void> {
  const parents = await draft.parentsOf(summary);
  const readable = parents.filter((parent) => isLive(parent) || (anew && parent.state === "archived"));
  await draft.load([summary, ...readable]);
  const { lastPassage, summarizer } = summary;
  draft.update(summary, { ...coverageOf(parents), ...takenOver(summary, parents) });
  const old = await draft.body(summary);
  const sources: Source[] = [];
  for (const node of readable)
    sources.push({ node, body: await draft.body(node), isNew: node.firstPassage > lastPassage });

  const size = Math.min(most, summarySize(summary, richness(summary, draft)));
  const fresh = sources.flatMap(({ node, body }) => emphasisedLines(node, body, draft.clock));
  const minutes = STRATEGIES[draft.conversation.strategy].keepsMinutes ? minutesFor(summary, fresh, sources, old) : [];
  const opening = openingOf(summary, size, sources, old, minutes);
  const lines = chooseLines(draft, summary, { parents, sources, old, fresh, minutes, opening, size });
  draft.update(summary, { refreshAt: soonest(parents.filter(isLive).map((parent) => parent.refreshAt)) });
  const coversTheSame = summary.lastPassage === (old.prose?.lastPassage ?? lastPassage);
  setLines(draft, summary, { ...opening, lines, uses: old.uses }, coversTheSame ? old : undefined);
  if (anew && coversTheSame && old.prose)
    setProse(draft, summary, await draft.body(summary), { ...old.prose, model: summarizer });
}

function chooseLines(
  draft: Draft,
  summary: Node,
  { parents, sources, old, fresh, minutes, opening, size }: Material,
): Line[] {
  const { strategy } = draft.conversation;
  const isFrom = (nodes: Node[], line: Line): boolean => nodes.some((node) => holdsPassage(node, line.passage));
  const read = sources.map(({ node }) => node);
  const [pruned, pinned] = [parents.filter((node) => !isLive(node)), read.filter((node) => node.pinned)];
  const staysOnTop = (line: Line): boolean => useNow(old.uses?.[line.passage], draft.clock) > 0 || isSpare(line, old);
  const ofPruned = (old.lines ?? []).filter((line) => isFrom(pruned, line)).map(withoutMinute);
  const lastRecords = new Set(ofPruned.filter((line) => !staysOnTop(line) && !line.rescued && !isFrom(read, line)));

  const offered = summary.level === 1 ? withDecisionsMarked(fresh) : fresh.map(withoutMinute);
  const candidates = [...lastRecords, ...offered].sort(inOrder);
  const labels = labelsOf(opening.sections ?? [], candidates) as Line[];
  const tokensOf = (lines: Line[]): number =>
    countTokens(transcribe(lines.toSorted(inOrder), showsDates(opening)).text);
  const largest = Math.floor(summary.coveredTokens * LARGEST_SHARE) - openingTokens(opening);
  const used = ofPruned.filter((line) => staysOnTop(line) && !minutes.some((minute) => inOrder(minute, line) === 0));
  const rescued = tokensOf([...labels, ...minutes, ...used]) <= largest ? used : [];
  // Fading stops at the minutes, however many they are.
  if (minutes.length > 0 && isRoot(summary)) return [...minutes, ...rescued];
  const room = Math.min(size - openingTokens(opening) + tokensOf(rescued), largest);
  const fixed = [...labels, ...minutes, ...rescued];

  const chosen = select(candidates, minutes.length > 0 ? Math.max(room, tokensOf(fixed)) : room, {
    strategy,
    fixed,
    coveredTokens: summary.coveredTokens,
    subjects: opening.tally?.subjects,
    isRoot: isRoot(summary),
    isDated: showsDates(opening),
    story: isRoot(summary) ? STORY.root : summary.level === 1 ? STORY.first : STORY.page,
    stretchOf: stretchesOf(candidates, parents),
    emphasis: (line) =>
      (line.emphasis ?? 1) *
      (lastRecords.has(line) ? LAST_RECORD_EMPHASIS : 1) *
      (!isRoot(summary) && isFrom(pinned, line) ? PINNED_EMPHASIS : 1),
  });
  return chosen.filter(({ isLabel }) => !isLabel);
}

/** An item may leave out its owner's name, which its label gives. As a plain line it is shortened afresh. */
function withoutMinute(line: Line): Line {
  return line.minute ? { ...line, minute: undefined, omitted: undefined } : line;
}

/** A stretch is one day of one parent. */
function stretchesOf(lines: Line[], parents: Node[]): (line: Line) => string {
  const stretches = new Map<number, string>();
  let at = 0;
  for (const { passage, time = "" } of lines) {
    while (passage > (parents[at]?.lastPassage ?? Infinity)) at++;
    stretches.set(passage, `${at} ${time.slice(0, 10)}`);
  }
  return ({ passage }) => stretches.get(passage) ?? "";
}

function richness({ level, worth, coveredTokens }: Node, { conversation }: Draft): number {
  const ratio = worth / coveredTokens / (conversation.worth / conversation.tokens);
  return level === 1 && Number.isFinite(ratio) ? Math.min(RICHNESS.most, Math.max(RICHNESS.least, ratio)) : 1;
}
