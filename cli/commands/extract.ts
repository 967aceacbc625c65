import { type ExtractRequest, type ExtractResult, extractRequestSchema } from "../../src/models/links.js";
import type { CommandSpec } from "../command.js";
import { numberFlag } from "../flags.js";
import { count } from "../terminal/describe.js";
import { clip, type Line, styled } from "../terminal/text.js";
import { requireModel } from "./summarize.js";

const NOTE_COLUMNS = 100;

export const extract: CommandSpec = {
  usage: "extract <id>",
  summary: "Have a model draw facts from a conversation, and find contradictions",
  details: "Given a notebook, it only reports the notes that contradict each other.",
  examples: ["extract trip --summarizer claude", "extract notes --summarizer claude"],
  options: () => [
    numberFlag("--trust <share>", "that of the facts, from 0 to 1 (default: 0.7)", extractRequestSchema.shape.trust),
  ],
  async run(invocation, id: string, { trust }: ExtractRequest) {
    const { open, idOf, out } = invocation;
    requireModel(invocation);
    const result = await (await open()).extract(await idOf(id), { trust });
    await out.show(result, () => describe(result));
    if (result.facts.some(({ outcome }) => outcome === "quarantined"))
      out.hint("See those in quarantine", "facts", undefined, "--status", "quarantined");
  },
};

function describe({ model, facts, contradictions }: ExtractResult): Line[] {
  const note = (id: string, content: string) => [styled("cyan", id), `  ${clip(content, NOTE_COLUMNS)}`];
  return [
    `${model} found ${count(facts.length, "fact")} and ${count(contradictions.length, "contradiction")}.`,
    ...facts.map(({ id, content, outcome }) => [...note(id, content), styled("dim", `  (${outcome})`)]),
    ...contradictions.flatMap(({ id, content, otherId, other, reason }) => [
      "",
      note(id, content),
      ["  contradicts ", ...note(otherId, other)],
      styled("dim", `  ${reason}`),
    ]),
  ];
}
