import { z } from "zod";
import { labelRequestSchema, topicsResultSchema } from "../models/catalogue.js";
import { checkRequestSchema, checkResultSchema } from "../models/check.js";
import * as links from "../models/links.js";
import { messageSchema } from "../models/message.js";
import { minutesResultSchema } from "../models/minutes.js";
import * as notes from "../models/note-requests.js";
import * as requests from "../models/requests.js";
import * as results from "../models/results.js";
import { reviewResultSchema } from "../models/review.js";
import { decaySettingsSchema } from "../models/settings.js";
import { errorSchema } from "./errors.js";
import { drillRequestSchema, fitBodySchema, treePageSchema } from "./routes/conversations.js";
import { backupSchema } from "./routes/export.js";
import { importedSchema } from "./routes/import.js";
import { rememberBodySchema } from "./routes/notes.js";
import { healthSchema } from "./routes/store.js";

const COMPONENTS: Record<string, z.ZodType> = {
  Message: messageSchema,
  Memory: results.memorySchema,
  Conversation: results.listedSchema,
  Hit: results.hitSchema,
  DecaySettings: decaySettingsSchema,
  AddRequest: requests.addRequestSchema,
  AppendRequest: requests.appendRequestSchema,
  ContextRequest: requests.contextRequestSchema,
  DecayRequest: requests.decayRequestSchema,
  DrillRequest: drillRequestSchema,
  FitRequest: fitBodySchema,
  ForgetRequest: requests.forgetRequestSchema,
  LabelRequest: labelRequestSchema,
  MarkRequest: requests.markRequestSchema,
  RecallRequest: requests.recallRequestSchema,
  ReinforceRequest: requests.reinforceRequestSchema,
  RestoreRequest: requests.restoreRequestSchema,
  SearchRequest: requests.searchRequestSchema,
  AddResult: results.addedSchema,
  CompressResult: results.compressSchema,
  ContextResult: results.contextSchema,
  DecayResult: results.decaySchema,
  DrillResult: results.drillSchema,
  FitResult: results.fitSchema,
  ForgetResult: results.forgetSchema,
  ImportResult: importedSchema,
  ListResult: results.listSchema,
  MinutesResult: minutesResultSchema,
  RestoreResult: results.restoreSchema,
  ReviewResult: reviewResultSchema,
  SearchResult: results.searchSchema,
  TopicsResult: topicsResultSchema,
  TreeResult: treePageSchema,
  ViewResult: results.viewSchema,
  RememberRequest: rememberBodySchema,
  RememberResult: notes.rememberResultSchema,
  FactsResult: notes.factsResultSchema,
  StoredNote: notes.storedNoteSchema,
  LinkRequest: links.linkRequestSchema,
  DigestRequest: links.digestRequestSchema,
  ExtractRequest: links.extractRequestSchema,
  LinkResult: links.linkResultSchema,
  Graph: links.graphSchema,
  ClustersResult: links.clustersSchema,
  ExtractResult: links.extractSchema,
  Explanation: results.explanationSchema,
  CheckRequest: checkRequestSchema,
  CheckResult: checkResultSchema,
  Stats: results.statsSchema,
  Backup: backupSchema,
  Health: healthSchema,
  ErrorReply: errorSchema,
};

export function referenceTo(schema: z.ZodType): { $ref: string } | undefined {
  const name = Object.keys(COMPONENTS).find((key) => COMPONENTS[key] === schema);
  return name === undefined ? undefined : { $ref: uri(name) };
}

/** Zod's own conversion names the library's schemas as they are, so that one inside another becomes a reference too. */
export function describeComponents(): Record<string, object> {
  const registry = z.registry<{ id: string }>();
  for (const [id, schema] of Object.entries(COMPONENTS)) registry.add(schema, { id });
  const { schemas } = z.toJSONSchema(registry, { io: "input", uri, override: dropPattern });
  return Object.fromEntries(Object.entries(schemas).map(([name, { $schema, $id, ...schema }]) => [name, schema]));
}

/** A format says the same more briefly, and other languages' clients cannot compile Unicode classes. */
function dropPattern({ jsonSchema }: { jsonSchema: { format?: string; pattern?: string } }): void {
  if (jsonSchema.format || jsonSchema.pattern?.includes("\\p{")) delete jsonSchema.pattern;
}

function uri(name: string): string {
  return `#/components/schemas/${name}`;
}
