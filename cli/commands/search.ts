import type { Option } from "commander";
import { LIMITS } from "../../src/models/limits.js";
import { type SearchRequest, searchRequestSchema } from "../../src/models/requests.js";
import type { SearchResult } from "../../src/models/results.js";
import { termsOf } from "../../src/text/terms.js";
import type { CommandSpec } from "../command.js";
import { UsageError } from "../failure.js";
import { flag, noTouchFlag, numberFlag, textFlag } from "../flags.js";
import { filterFlags, filtersIn, queryFlag } from "../query-flags.js";
import { drawHits } from "../terminal/hits.js";
import type { Output } from "../terminal/output.js";
import { clip } from "../terminal/text.js";

interface Flags extends Omit<SearchRequest, "query" | "conversationId"> {
  or?: string[];
  conversation?: string;
}

const { shape } = searchRequestSchema;

export const search: CommandSpec = {
  usage: "search <query...>",
  summary: "Find the passages that best match a query",
  details: [
    "A query is plain text, and needs no quotes. Several quoted phrases are several queries.",
    "This counts as an access, so the best results fade more slowly.",
  ].join("\n"),
  examples: [
    "search lease renewal",
    "search what did we decide last week --conversation trip",
    'search "night train" "rental car" --speaker Ana --since 90d',
    "search ferry --or visa --explain",
  ],
  options: () => [
    textFlag("--conversation <id>", "look only in this conversation", shape.conversationId),
    textFlag("--tag <tag>", "only in conversations and notes with this tag", shape.tag),
    flag("--all-agents", "also look in every agent's notes"),
    ...sharedFlags(),
  ],
  async run({ open, idOf, out }, words: string[], flags: Flags) {
    const { conversation, tag, agent, allAgents, limit, archive, weighStrength, explain, touch } = flags;
    if (allAgents && agent !== undefined) throw new UsageError("Give either --agent or --all-agents.");
    const query = queriesIn(words, flags);
    const conversationId = await idOf(conversation);
    const filters = { conversationId, tag, agent, ...filtersIn(flags) };
    const memory = await open();
    const result = await memory.search({ query, ...filters, allAgents, limit, archive, weighStrength, explain, touch });
    await showHits(result, query, out, { withConversation: !conversationId });
    if (result.results.length > 0) return;

    if ((await memory.list({ limit: 1 })).conversations.length === 0) out.hint("The store is empty", "add", "FILE");
    else if (query.every((text) => termsOf(text).length === 0))
      out.note('Try a more telling word. Signs, and words as common as "the", are not searched.');
    else if (Object.values(filters).some((value) => value !== undefined)) out.note("Try it with fewer filters.");
    else out.note(archive === false ? "Try other words, or without --no-archive." : "Try other words.");
  },
};

export const recall: CommandSpec = {
  usage: "recall <query...>",
  summary: "Search the notes alone",
  examples: ["recall server port", "recall deploy --since 7d --agent coder"],
  options: () => [textFlag("--tag <tag>", "only notes with this tag", shape.tag), ...sharedFlags()],
  async run({ open, out }, words: string[], flags: Flags) {
    const { tag, limit, archive, weighStrength, explain, touch } = flags;
    const query = queriesIn(words, flags);
    const result = await (await open()).recall({
      query,
      tag,
      ...filtersIn(flags),
      limit,
      archive,
      weighStrength,
      explain,
      touch,
    });
    await showHits(result, query, out, { withConversation: false });
  },
};

function sharedFlags(): Option[] {
  return [
    queryFlag("--or <query>", "another query; may be repeated"),
    ...filterFlags(),
    numberFlag("--limit <count>", "how many to show (default: 10)", shape.limit),
    flag("--no-archive", "leave pruned text out"),
    flag("--weigh-strength", "rank faded memories lower"),
    flag("--explain", "show the parts of each score"),
    noTouchFlag(),
  ];
}

/** `lease renewal` and `"Alder Row" rent` each ask one thing, while `"night train" "rental car"` asks two. */
function queriesIn(words: string[], { or = [] }: Flags): string[] {
  const queries = [...(words.every((word) => /\S\s+\S/.test(word)) ? words : [words.join(" ")]), ...or];
  if (shape.query.safeParse(queries).success) return queries;
  throw new UsageError(`Give at most ${LIMITS.queries} queries, of ${LIMITS.queryCharacters} characters each.`);
}

async function showHits(
  result: SearchResult,
  queries: string[],
  out: Output,
  { withConversation }: { withConversation: boolean },
): Promise<void> {
  const hits = result.results;
  const [best] = hits;
  const layout = { columns: out.columns, withConversation, withQuery: queries.length > 1 };
  await out.show(result, () => (best ? drawHits(hits, layout) : [noMatch(queries)]));
  const archived = hits.find((hit) => hit.restorable);
  if (best && !best.archived) out.hint("Read around the best one", "drill", best.memoryId);
  if (archived) out.hint("Bring back pruned detail", "restore", archived.sourceId);
}

function noMatch(queries: string[]): string {
  return `Nothing matches ${queries.map((query) => `"${clip(query, 60)}"`).join(" or ")}.`;
}
