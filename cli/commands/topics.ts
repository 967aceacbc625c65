import { type Topic, type TopicsRequest, topicsRequestSchema } from "../../src/models/catalogue.js";
import { days } from "../../src/models/time.js";
import type { CommandSpec } from "../command.js";
import { asFlags, numberFlag, textFlag } from "../flags.js";
import { periodFlags } from "../query-flags.js";
import { count, number } from "../terminal/describe.js";
import { clip, type Line, styled, table } from "../terminal/text.js";

const { shape } = topicsRequestSchema;

export const topics: CommandSpec = {
  usage: "topics [subject...]",
  summary: "List the subjects that recur across conversations, or follow one through time",
  details: "With a subject, it lists the memories in which that comes up, oldest first. This is no access.",
  examples: ["topics", "topics --since 1y --tag work", "topics lease"],
  options: () => [
    ...periodFlags(),
    textFlag("--tag <tag>", "only in conversations with this tag", shape.tag),
    numberFlag("--limit <count>", "how many to show (default: 20)", shape.limit),
    textFlag("--cursor <cursor>", "go on from an earlier page", shape.cursor),
  ],
  async run({ open, out }, words: string[], { since, until, tag, limit, cursor }: TopicsRequest) {
    const query = words.join(" ") || undefined;
    const filters = { since, until, tag, limit };
    const result = await (await open()).topics({ query, ...filters, cursor });
    const [first] = result.topics;
    if (!first) {
      await out.show(result, () => [`No ${query ? "such " : ""}subject comes up in more than one conversation.`]);
      return query ? out.hint("Look in the text", "search", query) : undefined;
    }
    await out.show(result, () => (query ? result.topics.flatMap(timeline) : overview(result.topics)));
    if (result.nextCursor)
      out.hint("Next page", "topics", query, ...asFlags({ ...filters, cursor: result.nextCursor }));
    if (query) out.hint("Read one", "drill", first.memories[0]?.id);
    else out.hint("Follow one", "topics", first.subject, ...asFlags({ since, until, tag }));
  },
};

function overview(all: Topic[]): Line[] {
  const heading = ["subject", "conversations", "dates"].map((text) => styled("dim", text));
  const rows = all.map((topic) => [clip(topic.subject, 50), number(topic.conversations.length), days(topic)]);
  return table([heading, ...rows], [1]);
}

function timeline(topic: Topic, place: number): Line[] {
  const titles = new Map(topic.conversations.map(({ id, title }) => [id, title]));
  const rows = topic.memories.map((memory): Line[] => [
    `  ${days(memory)}`,
    styled("cyan", memory.id),
    styled("dim", `level ${memory.level}`),
    clip([memory.conversationId, titles.get(memory.conversationId)].filter(Boolean).join(" · "), 80),
  ]);
  const extent = styled("dim", `  ${count(titles.size, "conversation")} · ${days(topic)}`);
  return [...(place > 0 ? [""] : []), [styled("bold", clip(topic.subject, 50)), extent], ...table(rows)];
}
