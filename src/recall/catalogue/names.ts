import { MemoryError } from "../../models/errors.js";
import { abridge } from "../../models/message.js";
import { isNotebookId } from "../../models/note.js";
import type { ConversationRecord } from "../../models/records.js";
import { fold } from "../../text/fold.js";
import type { Workspace } from "../../workspace/workspace.js";

const SHOWN = { choices: 8, characters: 60 };

/** The id that a person means by a name: an id; or else the start of one, or a title; or else the start of a title. */
export async function idNamed(workspace: Workspace, name: string): Promise<string | undefined> {
  if (await workspace.store.conversation(name)) return name;
  const folded = fold(name);
  if (folded === "") return undefined;
  const [close, loose]: [ConversationRecord[], ConversationRecord[]] = [[], []];
  for await (const record of workspace.conversations({ byDate: true })) {
    // "notes" must not come to mean some agent's notebook while there is no other.
    if (isNotebookId(record.id)) continue;
    const title = fold(record.title ?? "");
    if (record.id.startsWith(name) || title === folded) close.push(record);
    else if (title.startsWith(folded)) loose.push(record);
  }
  const choices = close.length > 0 ? close : loose;
  if (choices.length > 1) throw ambiguous(name, choices);
  return choices[0]?.id;
}

function ambiguous(name: string, choices: ConversationRecord[]): MemoryError {
  const lines = choices
    .slice(0, SHOWN.choices)
    .map(({ id, title, gist }) => `  ${id}  ${abridge(title || gist, SHOWN.characters)}`);
  if (choices.length > lines.length) lines.push(`  and ${choices.length - lines.length} more`);
  const advice = `"${name}" could be ${choices.length} conversations. Give one of their ids:`;
  return new MemoryError("ambiguous_id", [advice, ...lines].join("\n"));
}
