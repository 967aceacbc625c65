import { type ListRequest, listRequestSchema } from "../../src/models/requests.js";
import type { Conversation } from "../../src/models/results.js";
import { days } from "../../src/models/time.js";
import type { CommandSpec } from "../command.js";
import { asFlags, flag, numberFlag, textFlag } from "../flags.js";
import { periodFlags } from "../query-flags.js";
import { number } from "../terminal/describe.js";
import { clip, type Line, styled, table } from "../terminal/text.js";

const { shape } = listRequestSchema;
const NAMED_SPEAKERS = 2;

export const list: CommandSpec = {
  usage: "list",
  summary: "List conversations by their own dates, newest first",
  details: "One whose messages have no times is dated by when they were stored.",
  examples: ["list", "list --tag work --limit 10", "list --query sourdough --since 2025-01-01"],
  options: () => [
    textFlag("--query <words>", "only those with these words in their title, gist or speakers", shape.query),
    ...periodFlags(),
    flag("--sort <order>", "by their own dates, or by when they were added (default: date)").choices(
      shape.sort.unwrap().options,
    ),
    numberFlag("--limit <count>", "how many to show (default: 50)", shape.limit),
    textFlag("--cursor <cursor>", "go on from an earlier page", shape.cursor),
    textFlag("--tag <tag>", "only those with this tag", shape.tag),
  ],
  async run({ open, out }, { limit, cursor, sort, tag, query, since, until }: ListRequest) {
    const filters = { tag, query, since, until };
    const page = await (await open()).list({ ...filters, limit, cursor, sort: sort ?? "date" });
    const [first] = page.conversations;
    await out.show(page, () => (first ? draw(page.conversations) : ["No conversations."]));

    if (page.nextCursor)
      out.hint("Next page", "list", undefined, ...asFlags({ limit, ...filters, sort, cursor: page.nextCursor }));
    if (first) out.hint("Read one", "view", first.id);
    else if (query) out.hint("Look in their text", "search", query);
    else if (asFlags(filters).length > 0) out.note("Try it with fewer filters.");
    else out.hint("Add one", "add", "FILE");
  },
};

function draw(conversations: Conversation[]): Line[] {
  const heading = ["id", "dates", "messages", "tokens", "live", "speakers", "about"].map((text) => styled("dim", text));
  const rows = conversations.map((one): Line[] => [
    styled("cyan", one.id),
    days({ from: one.from ?? one.createdAt, to: one.to ?? one.updatedAt }),
    ...[one.messageCount, one.tokens, one.liveTokens].map(number),
    speakersOf(one),
    [
      clip([one.title, one.gist].filter(Boolean).join(": "), 100),
      ...one.tags.map((tag) => styled("dim", ` #${clip(tag, 40)}`)),
    ],
  ]);
  return table([heading, ...rows], [2, 3, 4]);
}

function speakersOf({ speakers }: Conversation): string {
  // A chat's roles read oddly in any order but this.
  const ordered = speakers.toSorted((a, b) => Number(a === "assistant") - Number(b === "assistant"));
  const named = ordered.slice(0, NAMED_SPEAKERS).map((name) => clip(name, 16));
  return named.join(", ") + (speakers.length > named.length ? ` +${speakers.length - named.length}` : "");
}
