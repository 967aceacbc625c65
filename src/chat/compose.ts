// A prompt is a history as `arrange` lays it out, after the user's standing instructions and with what is known elsewhere.
import { KNOWN_SHARE } from "../recall/across/known.js";
import { roomForInstructions, type Standing, writeInstructions } from "../recall/standing.js";
import { type Arrangement, arrange, isWhole, type Past } from "./arrange.js";
import { costOf } from "./cost.js";
import type { Elsewhere } from "./elsewhere.js";
import { Inserts } from "./inserts.js";
import type { Entry } from "./turns.js";

interface Sources {
  id: string;
  past: Past;
  standing: readonly Standing[];
  elsewhere?: Elsewhere;
}

/** The room for answers from elsewhere. Where the history leaves more, they may have up to `roomy`. */
const ELSEWHERE = { share: 0.25, roomy: 1000, most: 4000 };

/** In a small budget an insert's frame outweighs its text. With it, none takes more than this share. */
const MOST_FRAMED = 0.3;

export function roomElsewhere(room: number, spare: number): number {
  return Math.max(Math.min(ELSEWHERE.most, room * ELSEWHERE.share), Math.min(ELSEWHERE.roomy, spare));
}

export async function compose(arrangement: Arrangement, { id, past, standing, elsewhere }: Sources): Promise<Entry[]> {
  const { turns, room, count } = arrangement;
  const inserts = new Inserts(turns, count);
  const framed = (size: number, wrap?: typeof asItIs): number =>
    Math.min(room * MOST_FRAMED, size + inserts.frameOf("user", wrap));
  const instruct = (given: readonly Standing[]): Promise<Entry[]> =>
    inserts.within(
      framed(roomForInstructions(room), asItIs),
      "user",
      async (size) => writeInstructions(given, size),
      asItIs,
    );
  const known = elsewhere
    ? await inserts.within(framed(room * KNOWN_SHARE), "user", (size) => elsewhere.known(size))
    : [];
  const fromOthers = await instruct(standing.filter(({ conversation }) => conversation.id !== id));

  const asks = elsewhere && turns.some(({ entries }) => entries.some(isUsers));
  const spare = (): number =>
    room - costOf([...fromOthers, ...known, ...turns.flatMap(({ entries }) => entries)], count);
  const recallRoom = asks ? roomElsewhere(room, arrangement.hasPast ? 0 : spare()) : 0;
  const recalled = asks ? await inserts.within(recallRoom, "user", (size) => elsewhere.recall(size)) : [];

  // While the whole history is sent, its own instructions stand in it.
  const rest = room - costOf(known, count);
  const isAllSent = isWhole({ ...arrangement, room: rest - costOf([...fromOthers, ...recalled], count) });
  const instructions = isAllSent ? fromOthers : await instruct(standing);
  // The answers keep their whole room, so that the outline's does not follow the query.
  const held = isAllSent || recalled.length === 0 ? costOf(recalled, count) : recallRoom;
  const history = await arrange({ ...arrangement, room: rest - held - costOf(instructions, count) }, past);
  const asking = Math.max(0, history.findLastIndex(isUsers));
  return [...instructions, ...known, ...history.toSpliced(asking, 0, ...recalled)];
}

function asItIs(text: string): string {
  return text;
}

function isUsers({ read: [first] }: Entry): boolean {
  return first?.role === "user";
}
