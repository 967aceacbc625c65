import { type ListRequest, listRequestSchema } from "../../src/models/requests.js";
import type { Conversation } from "../../src/models/results.js";
import type { CommandSpec } from "../command.js";
import { numberFlag, textFlag } from "../flags.js";
import { number } from "../terminal/describe.js";
import { clip, type Line, styled, table } from "../terminal/text.js";

export const list: CommandSpec = {
  usage: "list",
  summary: "List conversations, newest first",
  examples: ["list", "list --tag work --limit 10"],
  options: () => [
    numberFlag("--limit <count>", "how many to show (default: 50)", listRequestSchema.shape.limit),
    textFlag("--cursor <cursor>", "go on from an earlier page", listRequestSchema.shape.cursor),
    textFlag("--tag <tag>", "only those with this tag", listRequestSchema.shape.tag),
  ],
  async run({ open, out }, { limit, cursor, tag }: ListRequest) {
    const page = await (await open()).list({ limit, cursor, tag });
    const [first] = page.conversations;
    await out.show(page, () => (first ? draw(page.conversations) : ["No conversations."]));

    if (page.nextCursor) {
      const given = Object.entries({ limit, tag, cursor: page.nextCursor }).filter(([, value]) => value);
      out.hint("Next page", "list", undefined, ...given.flatMap(([name, value]) => [`--${name}`, String(value)]));
    }
    if (first) out.hint("Read one", "view", first.id);
    else out.hint("Add one", "add", "FILE");
  },
};

function draw(conversations: Conversation[]): Line[] {
  const heading = ["id", "messages", "tokens", "live", "updated", "about"].map((text) => styled("dim", text));
  const rows = conversations.map(({ id, messageCount, tokens, liveTokens, updatedAt, title, gist, tags }): Line[] => [
    styled("cyan", id),
    ...[messageCount, tokens, liveTokens].map(number),
    updatedAt.slice(0, 10),
    [clip([title, gist].filter(Boolean).join(": "), 100), ...tags.map((tag) => styled("dim", ` #${clip(tag, 40)}`))],
  ]);
  return table([heading, ...rows], [1, 2, 3]);
}
