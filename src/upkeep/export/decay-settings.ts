// Strengths follow from the decay settings, so a store that is moved has to take them along.
import { z } from "zod";
import { withDaysSet } from "../../models/clock.js";
import { DEFAULT_DECAY, decaySettingsSchema, type StoredDecay } from "../../models/settings.js";
import type { Workspace } from "../../workspace/workspace.js";

/** A setting that a backup lacks has its default, and one that this release lacks is left out. */
export const savedDecaySchema = z
  .object({ ...decaySettingsSchema.shape, stoppedAt: z.number().int(), stoppedFor: z.number().int() })
  .partial()
  .transform((saved): StoredDecay => ({ ...DEFAULT_DECAY, ...saved }));

/** Only a new store takes them. In any other they would change how all else fades, which no agent may do either. */
export async function adoptDecay({ store, agent, now }: Workspace, saved: StoredDecay): Promise<void> {
  if (agent !== undefined || differences(saved, DEFAULT_DECAY).length === 0) return;
  if ((await store.conversations({ limit: 1 })).length > 0 || (await store.decaySettings())) return;
  await store.saveDecaySettings(withDaysSet(saved, now()));
}

/** What to tell someone whose memories will fade otherwise than where they came from. */
export async function decayWarning(workspace: Workspace, saved: StoredDecay): Promise<string | undefined> {
  const changed = differences(saved, (await workspace.rules()).decay).map((name) => `decay.${name} ${saved[name]}`);
  if (changed.length === 0) return undefined;
  return `The backup was made with ${changed.join(", ")}. This store keeps its own settings, so strengths may differ.`;
}

function differences(one: StoredDecay, other: StoredDecay): (keyof StoredDecay)[] {
  return decaySettingsSchema.keyof().options.filter((name) => one[name] !== other[name]);
}
