// Finding a notebook, and reading what is in it.

import { notebookId } from "../models/note.js";
import { statusOf } from "../models/note-keys.js";
import type { Body, Node, Piece } from "../models/records.js";
import { excerptsOf } from "../models/transcript.js";
import { agentWithin } from "../workspace/agents/scope.js";
import type { Draft } from "../workspace/draft.js";
import type { Workspace } from "../workspace/workspace.js";

/** The id of the notebook that a call is for, which need not have been made yet. */
export function notebookOf(workspace: Workspace, agent: string | undefined): string {
  return notebookId(agentWithin(workspace.agent, agent));
}

export async function newestNotes(workspace: Workspace, agent: string | undefined, count: number): Promise<Node[]> {
  const id = notebookOf(workspace, agent);
  const notes: Node[] = [];
  for (let end = (await workspace.store.conversation(id))?.nextPassage ?? 0; end > 0 && notes.length < count; ) {
    const passages = Array.from({ length: Math.min(count, end) }, (_, i) => end - 1 - i);
    const page = (await workspace.store.chunksAt(id, passages)).sort((a, b) => b.firstPassage - a.firstPassage);
    notes.push(...page.filter(statusOf));
    end = Math.min(end - passages.length, page.at(-1)?.firstPassage ?? end);
  }
  return notes.slice(0, count);
}

/** A note's message, from the archive if need be. One that was forgotten or dropped for good has none. */
export async function pieceOf(draft: Draft, node: Node): Promise<Piece | undefined> {
  return (await draft.body(node)).pieces?.[0];
}

/** What a memory says, without dates and speakers. */
export function wordsIn(body: Body = {}): string {
  return (
    body.prose?.text ??
    excerptsOf(body)
      .map(({ text }) => text)
      .join("\n")
  );
}
