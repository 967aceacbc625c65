import { z } from "zod";
import { MemoryError } from "../../src/models/errors.js";
import type { CommandSpec } from "../command.js";
import { atFlag, flag, numberFlag } from "../flags.js";
import { drawTree, type TreeMemory } from "../terminal/tree.js";

interface Flags {
  at?: string;
  depth?: number;
  all?: boolean;
  under?: string;
}

const PIPED_COLUMNS = 110;

export const tree: CommandSpec = {
  usage: "tree <id>",
  summary: "Draw a conversation's memories, with their strengths",
  details: "A large tree is drawn as deep as fits a screen or two. With --json every memory is listed.",
  examples: ["tree trip", "tree trip --at 90d", "tree trip --under k3f9"],
  options: () => [
    atFlag(),
    numberFlag("--depth <steps>", "how far below the top to draw", z.number().int().min(0)),
    flag("--all", "draw every memory").conflicts("depth"),
    flag("--under <memory>", "draw one branch"),
  ],
  async run({ open, idOf, out }, name: string, { at, depth, all, under }: Flags) {
    const id = await idOf(name);
    const result = await (await open()).tree(id, { at });
    const { memories } = result;
    const start = under === undefined ? memories.filter(({ childId }) => !childId) : [findMemory(memories, under)];
    if (out.json) return out.show(result, () => []);

    const layout = { depth: all ? Number.POSITIVE_INFINITY : depth, columns: out.columns ?? PIPED_COLUMNS };
    const { lines, folded } = drawTree(memories, start, layout);
    await out.show(result, () => lines);
    if (folded) out.hint("Open a branch", "tree", id, "--under", folded.id, ...(at ? ["--at", at] : []));
    // A preview may hold summaries that have not been written yet.
    else if (start[0] && !at) out.hint("Read one", "drill", start[0].id);
  },
};

function findMemory(memories: TreeMemory[], prefix: string): TreeMemory {
  const [found, another] = memories.filter(({ id }) => id.startsWith(prefix));
  if (!found)
    throw new MemoryError("not_found", `This tree has no memory "${prefix}". Leave out --under to see its ids.`);
  if (another) throw new MemoryError("ambiguous_id", `Several memories start with "${prefix}". Give more of the id.`);
  return found;
}
