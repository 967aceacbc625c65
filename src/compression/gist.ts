// What a conversation's record says of it, so that a list can show that without reading any text.
import { abridge } from "../models/message.js";
import type { Body } from "../models/records.js";
import { listOf, shownOf, speakerOf } from "../models/transcript.js";
import { periodOf } from "../models/tree.js";
import { markupIn } from "../text/shorten.js";
import type { Draft } from "../workspace/draft.js";
import { mainSubjects } from "./headings/heading.js";
import { abridged, sumOf, tallyOf } from "./headings/tally.js";
import { linesOf } from "./lines.js";
import { select } from "./select.js";

const GIST = { tokens: 28, characters: 160 };
/** With fewer subjects than this, a sentence says more. */
const FEWEST_SUBJECTS = 2;
/** A gist is made anew each time that its conversation has grown by this factor, and not on every append. */
const GROWTH = 1.1;

/** Brings the gist, speakers and dates up to date, just before a commit. */
export async function describe(draft: Draft): Promise<void> {
  const { conversation } = draft;
  const top = await draft.top();
  Object.assign(conversation, periodOf(top.flatMap(({ from, to }) => [from, to])));
  if (!(await isOutdated(draft))) return;
  await draft.load(top);
  const bodies: Body[] = await Promise.all(top.map((node) => draft.body(node)));
  const tally = abridged(sumOf(bodies.map(tallyOf)));
  conversation.speakers = tally.speakers.map(({ text }) => text);
  const subjects = mainSubjects(tally, GIST.tokens);
  conversation.gist = listOf(subjects);
  if (subjects.length >= FEWEST_SUBJECTS && conversation.tokens > GIST.tokens) return;
  const lines = top.flatMap((node, i) => linesOf(node, bodies[i] ?? {}));
  const options = {
    strategy: conversation.strategy,
    coveredTokens: conversation.tokens,
    isRoot: true,
    isDated: false,
    emphasis: () => 1,
  };
  const chosen = select(
    lines.map((line) => ({ ...line, speaker: undefined, minute: undefined })),
    GIST.tokens,
    options,
  );
  const sentence = chosen.map((line) => shownOf({ ...line, omitted: line.omitted ?? markupIn(line.text) })).join(" ");
  if (sentence) conversation.gist = abridge(sentence, GIST.characters);
}

async function isOutdated(draft: Draft): Promise<boolean> {
  const { gist, speakers, tokens } = draft.conversation;
  const stepOf = (size: number): number => Math.floor(Math.log(size + 1) / Math.log(GROWTH));
  if (gist === "" || stepOf(tokens) !== stepOf(draft.original.tokens)) return true;
  if (draft.events.some(({ type }) => type === "compressed")) return true;
  for (const node of draft.reindexed.reworded.filter(({ state }) => state === "live")) {
    const { pieces = [] } = await draft.body(node);
    const names = pieces.flatMap((piece) =>
      piece.role === "tool" || piece.role === "system" ? [] : (speakerOf(piece) ?? []),
    );
    if (names.some((name) => !speakers.includes(name))) return true;
  }
  return false;
}
