// What every prompt starts from, for a person to read and correct.
import { show } from "../decay/access.js";
import { MemoryError } from "../models/errors.js";
import type { StoredNote } from "../models/note-requests.js";
import type { Profile, ProfileRequest, StandingInstruction } from "../models/profile.js";
import type { ConversationRecord, Instruction } from "../models/records.js";
import type { Memory } from "../models/results.js";
import { iso } from "../models/time.js";
import { pinsIn } from "../recall/across/known.js";
import { Reach } from "../recall/across/reach.js";
import { instructionId, type Standing, standingIn } from "../recall/standing.js";
import type { Draft } from "../workspace/draft.js";
import type { Workspace } from "../workspace/workspace.js";
import { facts } from "./facts.js";

export async function profile(workspace: Workspace, { agent }: ProfileRequest): Promise<Profile> {
  const reach = new Reach(workspace, { agent });
  const read = <Result>(id: string, reader: (draft: Draft) => Promise<Result>): Promise<Result | undefined> =>
    workspace.unlessForgotten(id, workspace.read(id, reader));

  const instructions: StandingInstruction[] = [];
  for (const standing of standingIn((await instructedIn(reach)).reverse())) {
    const shown = await read(standing.conversation.id, (draft) => showInstruction(draft, standing));
    if (shown) instructions.push(shown);
  }
  const pins: Memory[] = [];
  for (const { id, conversationId } of await pinsIn(reach)) {
    const shown = await read(conversationId, async (draft) => show(draft, await draft.node(id)));
    if (shown && (shown.note?.status ?? "current") === "current") pins.push(shown);
  }
  return { instructions, pins, facts: await currentFacts(workspace, agent) };
}

/** Its message stays, and what it overrode does not come back. */
export async function dismiss(workspace: Workspace, id: string): Promise<StandingInstruction> {
  for await (const conversation of workspace.conversations({ instructed: true })) {
    const isMeant = (instruction: Instruction): boolean => instructionId({ ...instruction, conversation }) === id;
    if (!conversation.instructions.some(isMeant)) continue;
    return workspace.edit(conversation.id, async (draft) => {
      const { instructions } = draft.conversation;
      const meant = instructions.find(isMeant) ?? noSuchInstruction(id);
      draft.conversation.instructions = instructions.map((one) => (one === meant ? { ...one, dismissed: true } : one));
      return showInstruction(draft, { ...meant, conversation });
    });
  }
  return noSuchInstruction(id);
}

async function instructedIn({ workspace, scope }: Reach): Promise<ConversationRecord[]> {
  const found: ConversationRecord[] = [];
  for await (const conversation of workspace.conversations({ ...scope, instructed: true })) found.push(conversation);
  return found;
}

async function showInstruction(draft: Draft, standing: Standing): Promise<StandingInstruction> {
  const { kind, text, at, position } = standing;
  const holders = await draft.descend(
    await draft.top(),
    (node) => node.firstMessage <= position && position <= node.lastMessage,
  );
  const memoryId = holders.find(({ level }) => level === 0)?.id ?? "";
  const source = { conversationId: draft.conversation.id, message: position, memoryId };
  return { id: instructionId(standing), kind, text, time: iso(at), ...source };
}

async function currentFacts(workspace: Workspace, agent?: string): Promise<StoredNote[]> {
  return (await facts(workspace, { agent, status: "current", limit: Infinity })).facts;
}

function noSuchInstruction(id: string): never {
  throw new MemoryError("not_found", `There is no standing instruction "${id}". The profile shows their ids.`);
}
