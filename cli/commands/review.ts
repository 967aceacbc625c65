import type { FadingMemory } from "../../src/library.js";
import { type ReviewedMemory, type ReviewRequest, reviewRequestSchema } from "../../src/models/review.js";
import { DEFAULT_IMPORTANCE } from "../../src/models/settings.js";
import type { CommandSpec } from "../command.js";
import { flag, numberFlag } from "../flags.js";
import { count, memoryBlock, memoryHeading } from "../terminal/describe.js";
import type { Output } from "../terminal/output.js";
import { clip, type Line, styled } from "../terminal/text.js";

export const review: CommandSpec = {
  usage: "review",
  summary: "Go over the important memories that are about to fade",
  details: [
    "Important means an importance above 0.5. At a terminal it asks about each one that is due, by its cue.",
    "A yes reinforces it, and it is then due after a longer interval.",
  ].join("\n"),
  examples: ["review", "review --list --limit 20", "review --due --json"],
  options: () => [
    numberFlag("--limit <count>", "how many (default: 10)", reviewRequestSchema.shape.limit),
    flag("--list", "only list them, due or not, as it does off a terminal"),
    flag("--due", "list only those that are due"),
    flag("--ahead", "also ask about those that are not due yet").conflicts("due"),
  ],
  async run({ open, out }, { limit, list, due, ahead }: ReviewRequest & { list?: boolean; ahead?: boolean }) {
    const memory = await open();
    const asks = out.canAsk && process.stdout.isTTY && !out.json && !list;
    const result = await memory.review({ limit, due: asks ? !ahead : due });
    const [first] = result.memories;
    if (first && asks) return askAbout(result.memories, memory, out);
    if (first) {
      await out.show(result, () => result.memories.flatMap((one) => listed(one, out)));
      return out.hint("Keep one", "reinforce", first.id);
    }
    if ((await memory.review({ limit: 1 })).memories.length > 0) {
      await out.show(result, () => ["Nothing is due."]);
      return out.hint("See what comes next", "review", undefined, "--list");
    }
    await out.show(result, () => ["Nothing to review: no unpinned memory has an importance above 0.5."]);
    out.hint("Mark one", "mark", "MEMORY", "--importance", "0.8");
  },
};

function listed(memory: ReviewedMemory, out: Output): Line[] {
  const when = memory.due ? "due" : memory.dueAt ? `due ${memory.dueAt.slice(0, 10)}` : "not due";
  return [[memoryHeading(memory), styled("dim", ` · ${when}`)].flat(), ...memoryBlock(memory, out.columns).slice(1)];
}

async function askAbout(memories: ReviewedMemory[], memory: FadingMemory, out: Output): Promise<void> {
  const ask = async (question: string): Promise<string> => (await out.prompt(question)) ?? "q";
  const quits = (answer: string): boolean => /^q(uit)?$/i.test(answer);
  let reinforced = 0;
  for (const due of memories) {
    await out.show(due, () => ["", memoryHeading(due), styled("bold", `  ${clip(due.cue, 200)}`)]);
    if (quits(await ask("What do you remember? Enter shows it."))) break;
    await out.show(due, () => memoryBlock(due, out.columns).slice(1));
    const answer = await ask("Still worth remembering? [y/N/f to let it fade/q]");
    if (quits(answer)) break;
    if (/^f(ade)?$/i.test(answer)) await memory.mark(due.id, { importance: DEFAULT_IMPORTANCE });
    if (!/^y(es)?$/i.test(answer)) continue;
    await memory.reinforce(due.id);
    reinforced++;
  }
  out.note(`Reinforced ${count(reinforced, "memory", "memories")}.`);
}
