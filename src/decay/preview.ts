import { clockOf, type Moment, readTurns, turnLength } from "../models/clock.js";
import { MemoryError } from "../models/errors.js";
import type { DecaySettings } from "../models/settings.js";
import { parseMoment } from "../models/time.js";
import type { Draft } from "../workspace/draft.js";

/** What an `at` asks for: another time, or some more turns. */
export function parsePreview(
  at: string | undefined,
  decay: DecaySettings,
  now: number,
): { now: number; turns: number } {
  if (at === undefined) return { now, turns: 0 };
  const turns = readTurns(at);
  if (turns === undefined) return { now: parseMoment(at, now), turns: 0 };
  if (decay.clock === "turns") return { now, turns };
  throw new MemoryError(
    "invalid_input",
    `This store counts days, not turns. Preview a span such as 90d, or set decay.clock to "turns".`,
  );
}

export function previewMoment(draft: Draft, at: string | undefined): Moment {
  const { decay } = draft.rules;
  const { now, turns } = parsePreview(at, decay, draft.now);
  return { now, clock: clockOf(draft.conversation, decay, now) + turns * turnLength(decay) };
}
