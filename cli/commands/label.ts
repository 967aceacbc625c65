import { type LabelRequest, labelRequestSchema } from "../../src/models/catalogue.js";
import type { CommandSpec, Invocation } from "../command.js";
import { UsageError } from "../failure.js";
import { reasonOf } from "../flags.js";
import { clip, styled } from "../terminal/text.js";

export const rename: CommandSpec = {
  usage: "rename <id> <title...>",
  summary: "Give a conversation a title",
  details: 'Its id stays. The title "" removes the one that it has.',
  examples: ["rename trip Summer in Norway"],
  run: (invocation, name: string, words: string[]) => label(invocation, name, { title: words.join(" ") }),
};

export const tag: CommandSpec = {
  usage: "tag <id> <tags...>",
  summary: "Add tags to a conversation",
  examples: ["tag trip travel family"],
  run: (invocation, name: string, addTags: string[]) => label(invocation, name, { addTags }),
};

export const untag: CommandSpec = {
  usage: "untag <id> <tags...>",
  summary: "Take tags off a conversation",
  examples: ["untag trip family"],
  run: (invocation, name: string, removeTags: string[]) => label(invocation, name, { removeTags }),
};

async function label({ open, idOf, out }: Invocation, name: string, request: LabelRequest): Promise<void> {
  const { error } = labelRequestSchema.safeParse(request);
  if (error) throw new UsageError(`${reasonOf(error)}.`);
  const result = await (await open()).label(await idOf(name), request);
  const tags = result.tags.map((one) => styled("dim", ` #${clip(one, 40)}`));
  await out.confirm(result, () => [[styled("cyan", result.id), "  ", clip(result.title ?? "(no title)", 80), ...tags]]);
}
