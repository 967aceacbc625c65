import { type ExportRequest, exportRequestSchema } from "../../src/models/requests.js";
import type { CommandSpec } from "../command.js";
import { UsageError } from "../failure.js";
import { flag, pathFlag } from "../flags.js";
import { untilStopped } from "../signals.js";
import { isSameFile, writeWholeFile } from "../whole-file.js";

type Flags = Pick<ExportRequest, "format" | "archive"> & { output?: string };

export const exportCommand: CommandSpec = {
  usage: "export [id]",
  summary: "Write one conversation or all, as Markdown, HTML or a JSON backup",
  details:
    "The format is Markdown, unless --json is given or the output's name ends in .json or .html. add reads a backup back.",
  examples: ["export trip > trip.md", "export trip --output trip.html", "export --format json --output backup.json"],
  options: () => [
    flag("--format <name>", "what to write").choices(exportRequestSchema.shape.format.unwrap().options),
    flag("--archive", "include pruned text in Markdown or HTML; a backup always has it"),
    pathFlag("-o, --output <file>", "write this file, whole or not at all"),
  ],
  async run({ open, idOf, database, out }, id: string | undefined, { output, ...flags }: Flags) {
    const format = flags.format ?? formatNamedBy(output) ?? (out.json ? "json" : "markdown");
    const conversationId = await idOf(id);
    const parts = (await open()).exportStream({ conversationId, format, archive: flags.archive });
    if (output === undefined || output === "-") return out.exact(parts);

    if (await isSameFile(output, await database()))
      throw new UsageError("--output is the database. Name another file.");
    await untilStopped((signal) => writeWholeFile(output, parts, signal));
    await out.confirm({ output, format }, () => [`Wrote ${output} (${format}).`]);
  },
};

function formatNamedBy(output = ""): Flags["format"] {
  if (/\.html?$/i.test(output)) return "html";
  return /\.json$/i.test(output) ? "json" : undefined;
}
