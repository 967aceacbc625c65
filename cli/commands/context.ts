import { type ContextRequest, contextRequestSchema } from "../../src/models/requests.js";
import type { CommandSpec } from "../command.js";
import { UsageError } from "../failure.js";
import { flag, noTouchFlag, numberFlag } from "../flags.js";
import { filterFlags, filtersIn, queryFlag } from "../query-flags.js";
import { count, number } from "../terminal/describe.js";

const { shape } = contextRequestSchema;

export const context: CommandSpec = {
  usage: "context <id>",
  summary: "Print the best text that fits a token budget",
  examples: [
    "context trip --budget 2000",
    'context trip --budget 500 --query "which ferry did we book?"',
    "context trip --budget 500 --recent 0 > outline.txt",
  ],
  options: () => [
    numberFlag("--budget <tokens>", "the most tokens to print (required)", shape.budget).makeOptionMandatory(),
    queryFlag("--query <text>", "give the room to passages that answer this; may be repeated"),
    ...filterFlags(),
    numberFlag("--recent <tokens>", "room for the newest messages, word for word (default: half)", shape.recent),
    flag("--format <name>", "print a chat API's messages, as JSON").choices(shape.format.unwrap().options),
    flag("--archive", "also look for answers in pruned text"),
    noTouchFlag(),
  ],
  async run({ open, out }, id: string, flags: ContextRequest) {
    const { budget, query, recent, format, archive, touch } = flags;
    const filters = filtersIn(flags);
    const [filter] = Object.entries(filters).find(([, value]) => value !== undefined) ?? [];
    if (filter && !query) throw new UsageError(`--${filter} narrows the answers to a query. Give --query too.`);
    const result = await (await open()).context(id, { budget, query, ...filters, recent, format, archive, touch });
    if (out.json) return out.show(result, () => []);
    const { system, messages } = result;
    await out.exact([messages ? `${JSON.stringify({ system, messages }, null, 2)}\n` : result.text]);
    if (result.tokens === 0) out.note(`Nothing fits in ${count(budget, "token")}. Raise --budget.`);
    // Piped text may end without a newline, and a note would run on from it.
    else if (out.columns) out.note(`${number(result.tokens)} of ${count(budget, "token")}`);
    const [archived] = result.restorableIds;
    if (!archived) return;
    const held = count(result.restorableIds.length, "pruned memory holds", "pruned memories hold");
    out.hint(`${out.columns ? "" : "\n"}${held} more detail`, "restore", archived);
  },
};
