// Where an import writes: the store, or for a dry run a stand-in that is thrown away.

import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { Store } from "../storage/store.js";
import { restoreBackup, toBackup } from "../upkeep/export/backup.js";
import { Turns } from "../workspace/turns.js";
import { Workspace } from "../workspace/workspace.js";

/** Makes a store in a new file. */
export type OpenFile = (path: string) => Promise<Store>;

export interface Target {
  workspace: Workspace;
  /** Whether there is such a conversation. This is asked before the workspace is used on it. */
  has(id: string): Promise<boolean>;
  close(): Promise<void>;
}

export function realTarget(workspace: Workspace): Target {
  return { workspace, has: async (id) => Boolean(await workspace.store.conversation(id)), close: async () => {} };
}

/** Each stored conversation that the import meets is copied first, so the counts come from the very code that stores. */
export async function scratchTarget(real: Workspace, openFile: OpenFile): Promise<Target> {
  // On disk, since a large export would not fit in memory. Where open files can be deleted, Ctrl-C leaves nothing.
  const folder = await mkdtemp(join(tmpdir(), "fading-memories-"));
  const remove = (): Promise<void> => rm(folder, { recursive: true, force: true }).catch(() => {});
  const store = await openFile(join(folder, "dry-run.db")).finally(remove);
  const workspace = new Workspace({ ...real.shared, store, turns: new Turns(), observers: [] }, real.agent);
  const has = async (id: string): Promise<boolean> => {
    if (await workspace.store.conversation(id)) return true;
    if (!(await real.store.conversation(id))) return false;
    await restoreBackup(workspace, await real.read(id, toBackup), {});
    return true;
  };
  return { workspace, has, close: () => workspace.close().finally(remove) };
}
