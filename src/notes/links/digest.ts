// A digest is a note that refers to its sources. They are notes of the same notebook, so that one commit can both
// forget a source and take its words out of the digest.
import type { z } from "zod";
import { compressToWidth } from "../../compression/compress.js";
import { show } from "../../decay/access.js";
import { MemoryError } from "../../models/errors.js";
import { LIMITS } from "../../models/limits.js";
import type { digestRequestSchema } from "../../models/links.js";
import type { Note } from "../../models/note.js";
import { statusOf } from "../../models/note-keys.js";
import type { Node } from "../../models/records.js";
import type { Memory } from "../../models/results.js";
import { iso } from "../../models/time.js";
import { BadReply, type LanguageModel } from "../../providers/language-model.js";
import { Filter } from "../../recall/retrieve/filter.js";
import { countTokens } from "../../text/tokens.js";
import type { Draft } from "../../workspace/draft.js";
import { addLink } from "../../workspace/links.js";
import type { Workspace } from "../../workspace/workspace.js";
import { ask } from "../extraction/ask.js";
import { addNote, editNotebook } from "../notebook.js";
import { pieceOf } from "../reading.js";
import { groupsIn } from "./clusters.js";
import { DIGEST_TOKENS, digestsNamed, eraseMessages, quote, titled } from "./digest-text.js";

type Request = z.output<typeof digestRequestSchema>;

/** A model is shown at most this much of the notes, which even a small one has room for. */
const SHOWN_TOKENS = 6000;
const INSTRUCTIONS = `Sum up the notes that you are given in at most ${DIGEST_TOKENS / 2} words of plain sentences, in their language.
Copy names, numbers and dates exactly. Add nothing that the notes do not say. Reply with the summary alone.`;

export async function digest(
  workspace: Workspace,
  model: LanguageModel | undefined,
  request: Request,
): Promise<Memory> {
  const { name } = request;
  const named: Node[] = [];
  for (const id of request.memoryIds ?? (request.cluster ? [request.cluster] : []))
    named.push(await workspace.locate(id));
  const owner = named[0] && (await workspace.conversation(named[0].conversationId)).agent;
  const agent = request.agent ?? owner ?? undefined;
  const { ids, quoted } = await editNotebook(workspace, agent, async (draft) => {
    const sources = await choose(draft, request, named);
    return { ids: sources.map(({ id }) => id), quoted: await quote(draft, sources, model && SHOWN_TOKENS) };
  });
  // The model runs outside any transaction, so the sources are checked again afterwards.
  const text = model ? await written(model, quoted) : quoted;
  return editNotebook(workspace, agent, async (draft) => {
    const sources = await draft.nodes(ids);
    if (sources.some((source) => statusOf(source) !== "current"))
      throw new MemoryError("conflict", "A note changed while its digest was written. Nothing was stored; try again.");
    for (const old of await digestsNamed(draft, name)) await eraseMessages(draft, [old.firstMessage]);
    await draft.load(sources);
    let trust = 1;
    for (const source of sources) trust = Math.min(trust, (await pieceOf(draft, source))?.note?.trust ?? 1);
    const note: Note = { kind: "digest", status: "current", subject: name, source: model?.name ?? "extractive", trust };
    const node = await addNote(draft, { content: titled(name, text, iso(draft.now)), note });
    await compressToWidth(draft);
    for (const source of sources) addLink(draft, node, source, "digest");
    return show(draft, node);
  });
}

async function choose(draft: Draft, request: Request, named: Node[]): Promise<Node[]> {
  const { id } = draft.conversation;
  const isSource = (node: Node): boolean =>
    node.conversationId === id && statusOf(node) === "current" && node.kind !== "digest" && node.state !== "dropped";
  let found = named;
  if (request.cluster) {
    found = (await groupsIn(draft.store, id)).find((group) => group.some((node) => node.id === named[0]?.id)) ?? [];
  } else if (request.memoryIds) {
    const unfit = named.find((node) => !isSource(node));
    if (unfit) throw new MemoryError("invalid_input", `${unfit.id} is not a current episode or fact in "${id}".`);
  } else {
    const period = new Filter(request, draft.now);
    found = await draft.find({ level: 0 }, (node) => period.mayPass(node));
  }
  const sources = [...new Set(draft.adopt(found.filter(isSource)))];
  const where = request.cluster ? `in a cluster with ${request.cluster}` : "from that time";
  if (sources.length === 0) throw new MemoryError("not_found", `There are no notes ${where}.`);
  if (sources.length > LIMITS.pageSize) {
    const problem = `There are ${sources.length} notes ${where}, and a digest takes ${LIMITS.pageSize}.`;
    throw new MemoryError("too_large", `${problem} Choose fewer.`);
  }
  return sources;
}

async function written(model: LanguageModel, notes: string): Promise<string> {
  const text = await ask(model, INSTRUCTIONS, notes, { isSummary: true });
  if (countTokens(text) > 2 * DIGEST_TOKENS)
    throw new BadReply(`The model "${model.name}" wrote too much for a digest.`);
  return text;
}
