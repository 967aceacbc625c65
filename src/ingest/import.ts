import { parse as parsePath } from "node:path";
import { setImmediate as yieldToOthers } from "node:timers/promises";
import { z } from "zod";
import { addHistory, addUnseen } from "../history/add.js";
import { defined, fieldsOf } from "../models/chat/parts.js";
import { MemoryError, parse } from "../models/errors.js";
import { type Labels, labelsSchema, type Progress } from "../models/requests.js";
import type { AddResult } from "../models/results.js";
import { restoreBackup } from "../upkeep/export/backup.js";
import { decayWarning } from "../upkeep/export/decay-settings.js";
import { agentWithin } from "../workspace/agents/scope.js";
import type { Workspace } from "../workspace/workspace.js";
import { fitTitle } from "./check.js";
import { formatNamed } from "./detect.js";
import { isObject } from "./files/json.js";
import { type ImportSource, nameOf } from "./files/source.js";
import type { ReadOptions } from "./format.js";
import { identify } from "./identity.js";
import { dateOrderSchema, timezoneSchema } from "./options.js";
import { withParagraphIds, withPartIds } from "./parts.js";
import { type Item, Reader, UNNAMED } from "./reader.js";
import { type Failure, Report, type Skipped } from "./report.js";
import { type OpenFile, realTarget, scratchTarget, type Target } from "./target.js";

export type { ImportSource };

/** Labels given here beat those in the file. `onProgress` counts bytes of the whole source. */
export interface ImportOptions extends Labels, Progress, ReadOptions {
  /** By default the content tells. */
  format?: string;
  /** Reports what would be added, and stores nothing. */
  dryRun?: boolean;
  /** Takes the file as the next part, not the whole history: it goes at the end, once, and replaces nothing. */
  append?: boolean;
  /** Stops the import. The conversations that were stored by then stay. */
  signal?: AbortSignal;
}

export interface ImportResult {
  conversations: (AddResult & { format: string })[];
  /** What was left out on purpose. */
  skipped: Skipped[];
  warnings: string[];
  /** Files and conversations that could not be read. */
  failures: Failure[];
}

const optionsSchema = labelsSchema.extend({
  format: z.string().optional(),
  dryRun: z.boolean().optional(),
  append: z.boolean().optional(),
  timezone: timezoneSchema.optional(),
  dateOrder: dateOrderSchema.optional(),
});

/** Imports take turns to write, since two at once could both find the same id free. */
const IMPORTS = Symbol("imports");

export async function importSource(
  workspace: Workspace,
  source: ImportSource,
  { onProgress, signal, ...options }: ImportOptions,
  openScratch: OpenFile,
): Promise<ImportResult> {
  const { format, dryRun, append, timezone, dateOrder, ...labels } = parse(optionsSchema, options);
  labels.agent = agentWithin(workspace.agent, labels.agent);
  if (!isObject(source) || !("path" in source || "data" in source)) {
    throw new MemoryError("invalid_input", "Give the file to import as { path }, or its bytes as { data }.");
  }
  const name = nameOf(source) ?? UNNAMED;
  const report = new Report();
  const reader = new Reader(report, {
    format: format === undefined ? undefined : formatNamed(format),
    timezone,
    dateOrder,
    signal,
  });
  const items = labels.id === undefined ? reader.read(source) : await atMostOne(reader.read(source), name);
  const conversations = new Map<string, ImportResult["conversations"][number]>();
  const target = dryRun ? await scratchTarget(workspace, openScratch) : realTarget(workspace);
  try {
    let stored = 0;
    for await (const item of items) {
      // Nothing else here need wait for the event loop, and then neither Ctrl-C nor a request would be heard.
      await yieldToOthers();
      const { done, total } = reader.progress;
      // Storing takes far longer than reading, so the bytes of a conversation count as its messages are stored.
      const advance = (messages: number, of: number): void => {
        signal?.throwIfAborted();
        onProgress?.(Math.floor(stored + ((done - stored) * messages) / of), total);
      };
      try {
        const result = await target.workspace.shared.turns.take(IMPORTS, () =>
          store(target, item, defined(labels), { append, onProgress: advance }),
        );
        const { added = 0, replaced = 0 } = conversations.get(result.id) ?? {};
        conversations.set(result.id, {
          ...result,
          added: added + result.added,
          replaced: replaced + result.replaced,
          format: item.format,
        });
        const warning = !dryRun && "backup" in item && item.decay && (await decayWarning(workspace, item.decay));
        if (warning) report.warnings.add(warning);
      } catch (error) {
        report.fail(item.file ?? UNNAMED, error, titleOf(item));
      }
      advance(1, 1);
      stored = done;
    }
  } finally {
    await target.close();
  }
  if (conversations.size === 0 && !reader.hasFiles) {
    throw (
      report.firstError ?? new MemoryError("invalid_input", `${name}: it has no messages, so there is nothing to add.`)
    );
  }
  onProgress?.(reader.progress.total, reader.progress.total);
  const { skipped, warnings, failures } = report;
  return { conversations: [...conversations.values()], skipped, warnings: [...warnings], failures };
}

async function store(
  target: Target,
  item: Item,
  given: Labels,
  { append, ...progress }: Pick<ImportOptions, "append" | "onProgress">,
): Promise<AddResult> {
  const { workspace } = target;
  if ("backup" in item) {
    if (append) throw new MemoryError("invalid_input", "a backup is restored whole. Leave out append.");
    const id = given.id ?? fieldsOf(item.backup).id;
    if (typeof id === "string") await target.has(id);
    return restoreBackup(workspace, item.backup, given, item.decay);
  }
  const labels = { ...item.labels, ...given };
  const id = labels.id ?? (await identify(target, item.messages));
  // A copy of the file under another name does not rename the conversation.
  const { name, base } = parsePath((await target.has(id)) ? "" : (item.file ?? ""));
  const defaults = defined({ title: fitTitle(name), source: fitTitle(base) });
  if (append) {
    const messages = (item.format === "html" ? withParagraphIds : withPartIds)(item.messages);
    return addUnseen(workspace, { ...defaults, ...labels, id }, messages, progress);
  }
  const isFromStart = labels.id === undefined;
  return addHistory(workspace, { ...defaults, ...labels, id }, item.messages, { ...progress, isFromStart });
}

/** A second conversation under the same id would be taken for an edit of the first, and replace it. */
async function atMostOne(items: AsyncIterable<Item>, name: string): Promise<Item[]> {
  const found: Item[] = [];
  for await (const item of items) {
    if (found.push(item) === 1) continue;
    const problem = "it holds several conversations, which cannot share an id. Leave out --id.";
    throw new MemoryError("invalid_input", `${name}: ${problem}`);
  }
  return found;
}

function titleOf(item: Item): string | undefined {
  const { title, id } = "labels" in item ? item.labels : fieldsOf(item.backup);
  return fitTitle([title, id].find((label) => typeof label === "string"));
}
