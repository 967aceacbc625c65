import { acrossRequestSchema, type ContextRequest, contextRequestSchema } from "../../src/models/requests.js";
import type { CommandSpec } from "../command.js";
import { UsageError } from "../failure.js";
import { flag, noTouchFlag, numberFlag, textFlag } from "../flags.js";
import { filterFlags, filtersIn, queryFlag } from "../query-flags.js";
import { count, number } from "../terminal/describe.js";

type Flags = ContextRequest & { tag?: string };

const { shape } = contextRequestSchema;

export const context: CommandSpec = {
  usage: "context [id]",
  summary: "Print the best text that fits a token budget",
  details:
    "Without an id it draws on every conversation and note: the agent's with --agent, and otherwise those of no " +
    "agent. Without a query too, it gives an account of the period.",
  examples: [
    "context trip --budget 2000",
    'context trip --budget 500 --query "which ferry did we book?"',
    "context trip --budget 500 --recent 0 > outline.txt",
    'context --budget 1000 --query "what am I allergic to?"',
    "context --budget 2000 --since 2025-03-01 --until 2025-03-31",
  ],
  options: () => [
    numberFlag("--budget <tokens>", "the most tokens to print (required)", shape.budget).makeOptionMandatory(),
    queryFlag("--query <text>", "give the room to passages that answer this; may be repeated"),
    ...filterFlags(),
    textFlag("--tag <tag>", "without an id: only conversations with this tag", acrossRequestSchema.shape.tag),
    numberFlag("--recent <tokens>", "room for the newest messages, word for word (default: half)", shape.recent),
    flag("--format <name>", "print a chat API's messages, as JSON").choices(shape.format.unwrap().options),
    flag("--archive", "also look for answers in pruned text"),
    noTouchFlag(),
  ],
  async run({ open, idOf, out }, id: string | undefined, flags: Flags) {
    const { budget, query, recent, format, tag, archive, touch } = flags;
    refuseStrayFlags(id, flags);
    const request = { budget, query, ...filtersIn(flags), archive, touch };
    const memory = await open();
    const result = await (id === undefined
      ? memory.context({ ...request, tag })
      : memory.context(await idOf(id), { ...request, recent, format }));
    if (out.json) return out.show(result, () => []);
    const { system, messages } = result;
    await out.exact([messages ? `${JSON.stringify({ system, messages }, null, 2)}\n` : result.text]);
    if (result.tokens === 0 && id === undefined)
      out.note("Nothing was found that fits. Try other words, a longer period or more --budget.");
    else if (result.tokens === 0) out.note(`Nothing fits in ${count(budget, "token")}. Raise --budget.`);
    // Piped text may end without a newline, and a note would run on from it.
    else if (out.columns) out.note(`${number(result.tokens)} of ${count(budget, "token")}`);
    const [archived] = result.restorableIds;
    if (!archived) return;
    const held = count(result.restorableIds.length, "pruned memory holds", "pruned memories hold");
    out.hint(`${out.columns ? "" : "\n"}${held} more detail`, "restore", archived);
  },
};

function refuseStrayFlags(id: string | undefined, flags: Flags): void {
  if (id === undefined) {
    const stray = (["recent", "format"] as const).find((name) => flags[name] !== undefined);
    if (stray) throw new UsageError(`--${stray} is for one conversation. Give its id.`);
    return;
  }
  if (flags.tag !== undefined) throw new UsageError("--tag chooses among conversations. Leave the id out.");
  const [filter] = Object.entries(filtersIn(flags)).find(([, value]) => value !== undefined) ?? [];
  if (filter && !flags.query) throw new UsageError(`--${filter} narrows the answers to a query. Give --query too.`);
}
