import { z } from "zod";
import { noteFieldsSchema, type RememberResult, tripleSchema } from "../../models/note-requests.js";
import type { Profile } from "../../models/profile.js";
import { searchRequestSchema } from "../../models/requests.js";
import { writeInstructions } from "../../recall/standing.js";
import { hitBlock, memoryBlock, REPLY_TOKENS, recalled } from "./replies.js";
import { type Tool, tool } from "./tool.js";

/** So many notes fit in a reply. */
const MOST_NOTES = 50;

const { content, tags, importance, source, trust, replace, supersedes } = noteFieldsSchema.shape;
const labels = { tags, importance, source, trust };

export const NOTE_TOOLS: Tool[] = [
  tool({
    name: "remember_fact",
    title: "Remember a fact",
    description:
      'Write down something that holds, as subject, relation and object: "server", "port", "443". A relation holds ' +
      "many values, so set replace when the value has changed. Saying the same again strengthens it.",
    effect: "removes",
    input: z.strictObject({ ...tripleSchema.shape, ...labels, replace }),
    run: async (memory, note) => rememberedReply(await memory.remember(note)),
  }),
  tool({
    name: "remember_episode",
    title: "Remember an episode",
    description:
      "Write down something that happened, in a sentence or a few. It is dated, and fades faster than a fact.",
    effect: "removes",
    input: z.strictObject({ content: content.unwrap(), ...labels, supersedes }),
    run: async (memory, note) => rememberedReply(await memory.remember(note)),
  }),
  tool({
    name: "recall",
    title: "Recall notes",
    description:
      "Find the facts and episodes in your notebook that best match a question or some words. Superseded ones are " +
      "left out, and the best are strengthened. To look in conversations too, use search.",
    effect: "strengthens",
    input: searchRequestSchema
      .pick({ query: true, tag: true, since: true, until: true, weighStrength: true, touch: true })
      .extend({ limit: z.number().int().min(1).max(MOST_NOTES).default(10) }),
    async run(memory, request) {
      const { results } = await memory.recall(request);
      return results.length > 0 ? recalled(results.map(hitBlock).join("\n\n")) : "No note matches. Try other words.";
    },
  }),
  tool({
    name: "profile",
    title: "Read the user's profile",
    description:
      "Read what the user has asked to hold in every conversation, with the pinned memories and the current facts. " +
      "Call it at the start of a conversation.",
    effect: "reads",
    input: z.strictObject({}),
    run: async (memory) => profileReply(await memory.profile()),
  }),
];

function profileReply({ instructions, pins, facts }: Profile): string {
  const asked = writeInstructions(instructions, REPLY_TOKENS);
  const known = [...pins.map(memoryBlock), ...facts.map(({ id, content }) => `fact ${id}: ${content}`)].join("\n");
  return [asked, known && recalled(known)].filter(Boolean).join("\n\n") || "Nothing is known yet.";
}

function rememberedReply({ notes }: RememberResult): string {
  return notes
    .map(({ id, outcome, superseded, conflictsWith }) => JSON.stringify({ id, outcome, superseded, conflictsWith }))
    .join("\n");
}
