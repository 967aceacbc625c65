import { withDocuments } from "../../src/models/documents.js";
import { isSetAside } from "../../src/models/note.js";
import { type AccessRequest, type ViewRequest, viewRequestSchema } from "../../src/models/requests.js";
import type { Memory } from "../../src/models/results.js";
import type { CommandSpec } from "../command.js";
import { noTouchFlag, numberFlag } from "../flags.js";
import { conversationHeading, count, memoryBlock, memoryHeading } from "../terminal/describe.js";
import type { Output } from "../terminal/output.js";
import { type Line, styled } from "../terminal/text.js";

export const view: CommandSpec = {
  usage: "view <id>",
  summary: "Read a conversation: the old in outline, the new in detail",
  examples: ["view trip", "view trip --level 0"],
  options: () => [
    numberFlag(
      "--level <level>",
      "show one level in place of the top; 0 is word for word",
      viewRequestSchema.shape.level,
    ),
  ],
  async run({ open, idOf, out }, id: string, { level }: ViewRequest) {
    const result = await (await open()).view(await idOf(id), { level });
    const shown = result.memories.filter((memory) => !isSetAside(memory));
    await out.show(result, () => [
      ...conversationHeading(result),
      ...blocks(level === 0 ? shown.map(inFull) : shown, out),
    ]);
    if (result.memories.length === 0) out.hint("Nothing here. See its levels", "tree", result.id);
    else hintBelow(result.memories, out);
  },
};

export const get: CommandSpec = {
  usage: "get <memory>",
  summary: "Show one memory",
  details: "A unique prefix of the id is enough. This counts as an access to it, and to nothing that it was made from.",
  examples: ["get k3f9", "get k3f9 --no-touch --json"],
  options: () => [noTouchFlag()],
  async run({ open, out }, id: string, { touch }: AccessRequest) {
    const memory = await (await open()).get(id, { touch });
    await out.show(memory, () => memoryBlock(inFull(memory), out.columns));
    hintBelow([memory], out);
  },
};

export const drill: CommandSpec = {
  usage: "drill <memory>",
  summary: "Open a memory, and show what it was made from",
  details: "A unique prefix of the id is enough. This counts as an access, so what it shows fades more slowly.",
  examples: ["drill k3f9", "drill k3f9 --no-touch --json"],
  options: () => [noTouchFlag()],
  async run({ open, out }, id: string, { touch }: AccessRequest) {
    const result = await (await open()).drill(id, { touch });
    const { memory, parents } = result;
    const madeFrom = styled("bold", `Made from ${count(parents.length, "memory", "memories")}:`);
    await out.show(result, () => [
      ...memoryBlock(inFull(memory), out.columns),
      ...(parents.length > 0 ? ["", madeFrom, ...blocks(parents.map(inFull), out)] : []),
    ]);
    hintBelow(parents.length > 0 ? parents : [memory], out);
  },
};

function inFull(memory: Memory): Memory {
  return { ...memory, content: withDocuments(memory) };
}

/** Pruned memories have no text, so a run of them needs no space between. */
function blocks(memories: Memory[], out: Output): Line[] {
  return memories.flatMap((memory, index) =>
    memory.pruned && memories[index - 1]?.pruned ? [memoryHeading(memory)] : ["", ...memoryBlock(memory, out.columns)],
  );
}

function hintBelow(memories: Memory[], out: Output): void {
  const summary = memories.find((memory) => memory.parentIds.length > 0);
  const archived = memories.find((memory) => memory.restorable);
  if (summary) out.hint("More detail", "drill", summary.id);
  if (archived) out.hint("Bring one back", "restore", archived.id);
}
