import { z } from "zod";
import { MemoryError, parse } from "../../models/errors.js";
import { savedDecaySchema } from "../../upkeep/export/decay-settings.js";
import { valuesOf } from "../exports/records.js";
import { isObject } from "../files/json.js";
import type { Format, Found, Input } from "../format.js";

const NEWEST_VERSION = 1;

const versionSchema = z.object({ version: z.number().int().min(1) });
const entriesSchema = z.object({ decay: savedDecaySchema.optional(), conversations: z.array(z.unknown()) });

/** Our own JSON export. Its entries are checked where they are restored. */
export const backup: Format = {
  name: "backup",
  expects: "a backup made by `export --format json`",

  recognizes: ({ json }: Input): boolean => isObject(json?.sample[0]) && json.sample[0].format === "fading-memories",

  async *read(input: Input): AsyncGenerator<Found> {
    for await (const file of valuesOf(input)) {
      const { version } = parse(versionSchema, file);
      if (version > NEWEST_VERSION) {
        throw new MemoryError(
          "invalid_input",
          `it is a backup of version ${version}, and this release reads up to ${NEWEST_VERSION}. Upgrade fading-memories.`,
        );
      }
      const { decay, conversations } = parse(entriesSchema, file);
      for (const entry of conversations) yield { backup: entry, decay };
    }
  },
};
