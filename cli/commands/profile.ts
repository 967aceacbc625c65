import type { Profile } from "../../src/index.js";
import { abridge } from "../../src/models/message.js";
import type { CommandSpec } from "../command.js";
import { visible } from "../terminal/text.js";

const PIN_CHARACTERS = 100;

export const profile: CommandSpec = {
  usage: "profile",
  summary: "Show the standing instructions, pins and facts that a prompt starts from",
  details: "Without --agent, it shows what belongs to no agent. This is no access.",
  examples: ["profile", "profile --agent helper"],
  async run({ open, out }) {
    const result = await (await open()).profile();
    await out.show(result, () => drawProfile(result));
    const [first] = result.instructions;
    if (first) out.hint("If one should not hold", "dismiss", first.id);
  },
};

export const dismiss: CommandSpec = {
  usage: "dismiss <instruction>",
  summary: "Stop a standing instruction from holding, and keep its message",
  examples: ["dismiss 3fa85f645717"],
  async run({ open, out }, id: string) {
    const result = await (await open()).dismiss(id);
    await out.show(result, () => [`Dismissed: ${visible(result.text)}`]);
  },
};

function drawProfile({ instructions, pins, facts }: Profile): string[] {
  const parts: [string, string[]][] = [
    [
      "Standing instructions",
      instructions.map((one) => `${one.id}  ${one.time.slice(0, 10)}  ${one.text}  (${one.conversationId})`),
    ],
    ["Pins", pins.map((one) => `${one.id}  ${abridge(one.content, PIN_CHARACTERS)}  (${one.conversationId})`)],
    ["Facts", facts.map((one) => `${one.id}  ${one.createdAt.slice(0, 10)}  ${one.content}`)],
  ];
  const lines = parts.flatMap(([title, rows]) =>
    rows.length > 0 ? ["", title, ...rows.map((row) => `  ${visible(row.replace(/\s*\n\s*/g, " "))}`)] : [],
  );
  return lines.length > 0 ? lines.slice(1) : ["There are no standing instructions, pins or facts yet."];
}
