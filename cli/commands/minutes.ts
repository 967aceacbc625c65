import { type MinutesRequest, minutesRequestSchema } from "../../src/models/minutes.js";
import type { CommandSpec } from "../command.js";
import { textFlag } from "../flags.js";
import { periodFlags } from "../query-flags.js";
import { drawMinutes } from "../terminal/minutes.js";

export const minutes: CommandSpec = {
  usage: "minutes [id]",
  summary: "List the decisions and action items of one conversation, or of all",
  details: "They are found by rule, in talk and in written notes, pruned text included. This is no access.",
  examples: ["minutes trip", "minutes --owner Ana --since 30d"],
  options: () => [
    ...periodFlags(),
    textFlag("--owner <name>", "only this person's action items", minutesRequestSchema.shape.owner),
  ],
  async run({ open, idOf, out }, id: string | undefined, { since, until, owner }: MinutesRequest) {
    const result = await (await open()).minutes({ conversationId: await idOf(id), since, until, owner });
    const [first] = result.items;
    await out.show(result, () =>
      first ? drawMinutes(result.items, out.columns) : ["No decisions or action items were found."],
    );
    if (first) out.hint("Read around one", "drill", first.memoryId);
    else if ((since ?? until ?? owner) !== undefined) out.note("Try it with fewer filters.");
  },
};
