// A conversation in a JSON backup. Every later version has to read this, so fields may be added but not changed.

import { z } from "zod";
import { messageSchema, roleSchema } from "../../models/message.js";
import { noteKindSchema, noteSchema } from "../../models/note.js";
import { type Body, INSTRUCTION_KINDS, type Instruction, LINK_KINDS, type Line } from "../../models/records.js";
import { conversationIdSchema } from "../../models/requests.js";
import { strategyNameSchema } from "../../models/settings.js";
import { iso } from "../../models/time.js";
import { withoutAlias } from "../../workspace/agents/alias.js";

const count = z.number().int().min(0);
const passage = count.max(2 ** 32 - 1);
const amount = z.number().min(0);
const memoryId = z.string().regex(/^[a-z0-9]{1,40}$/);
const time = z.codec(z.iso.datetime(), z.number(), { decode: Date.parse, encode: iso });

const pieceSchema = messageSchema.extend({
  note: noteSchema.optional(),
  position: count,
  offset: count.optional(),
  tokens: count,
  passage,
  cuts: z.array(count).optional(),
});

const lineSchema = z.object({
  text: z.string(),
  position: count,
  offset: count,
  passage,
  speaker: z.string().optional(),
  role: roleSchema.optional(),
  time: z.string().optional(),
  omitted: z.array(count).optional(),
  context: count.optional(),
  minute: z
    .object({
      kind: z.enum(["decision", "action"]),
      owner: z.string().optional(),
      due: z.string().optional(),
      positions: z.array(count),
    })
    .optional(),
  sourceId: memoryId,
  start: count,
  emphasis: amount.optional(),
  rescued: z.literal(true).optional(),
} satisfies Record<Exclude<keyof Line, "isLabel">, z.ZodType>);

const mentionsSchema = z.array(z.object({ text: z.string(), weight: amount, position: count }));

/** The compiler refuses a field of `Body` that is missing here. A model's `attempt` means nothing to another store. */
const bodySchema = z.object({
  pieces: z.array(pieceSchema).optional(),
  lines: z.array(lineSchema).optional(),
  heading: z.string().optional(),
  byline: z.string().optional(),
  sections: z.array(z.object({ position: count, period: z.string().optional(), subjects: mentionsSchema })).optional(),
  tally: z.object({ subjects: mentionsSchema, speakers: mentionsSchema }).optional(),
  prose: z.object({ text: z.string(), lastPassage: passage, quoted: z.array(passage) }).optional(),
  uses: z.record(z.string().regex(/^\d+$/), z.object({ weight: z.number(), at: time })).optional(),
} satisfies Record<Exclude<keyof Body, "attempt">, z.ZodType>);

const memorySchema = z.object({
  id: memoryId,
  level: count,
  parentIds: z.array(memoryId),
  childId: memoryId.nullable(),
  state: z.enum(["live", "archived", "dropped"]),
  firstMessage: count,
  lastMessage: count,
  firstPassage: passage,
  lastPassage: passage,
  from: time.nullable(),
  to: time.nullable(),
  tokens: count,
  savedTokens: count.default(0),
  coveredTokens: count,
  worth: amount,
  importance: amount.max(1),
  pinned: z.boolean(),
  tags: z.array(z.string()),
  accessCount: count,
  practice: z.number(),
  referenceCount: count,
  createdAt: time,
  lastAccessedAt: time,
  fadesFrom: time.optional(),
  refreshAt: time.nullable(),
  summarizer: z.string().nullable(),
  fingerprints: z.string(),
  kind: noteKindSchema.nullable().default(null),
  noteKey: z.string().nullable().default(null),
  ...bodySchema.shape,
});

const instructionSchema = z.object({
  kind: z.enum(INSTRUCTION_KINDS),
  text: z.string(),
  position: count,
  offset: count,
  at: time,
  dismissed: z.literal(true).optional(),
} satisfies Record<keyof Instruction, z.ZodType>);

export const backupSchema = z.object({
  id: z.string().refine((id) => conversationIdSchema.safeParse(withoutAlias(id)).success, "this is not a valid id"),
  title: z.string().nullable(),
  tags: z.array(z.string()),
  agent: z.string().nullable(),
  source: z.string().nullable(),
  strategy: strategyNameSchema,
  salt: z.string(),
  createdAt: time,
  updatedAt: time,
  messageCount: count,
  nextMessage: count,
  nextPassage: passage,
  instructions: z.array(instructionSchema).default([]),
  summaryFormat: count.default(0),
  /** Its clock: how far ahead of the real time it runs or, while it counts turns, where it stands. */
  clock: z.union([z.object({ ahead: z.number().int() }), z.object({ standsAt: time })]).default({ ahead: 0 }),
  memories: z.array(memorySchema).min(1),
  links: z.array(z.object({ fromId: memoryId, toId: memoryId, kind: z.enum(LINK_KINDS) })),
  outsideLinks: z.array(
    z.object({
      memoryId,
      kind: z.enum(LINK_KINDS),
      isOutgoing: z.boolean(),
      other: z.object({ conversationId: z.string(), level: count, firstPassage: passage, createdAt: time }),
    }),
  ),
  messageKeys: z.array(z.object({ hash: z.string(), position: z.number().int() })),
  replaced: z.array(z.object({ id: memoryId, replacedAt: time, position: count, messages: z.array(messageSchema) })),
});

export type Backup = z.output<typeof backupSchema>;

/** Parts a saved memory into its node's fields and its body. */
export function split(memory: Backup["memories"][number]): { fields: Omit<typeof memory, keyof Body>; body: Body } {
  const part = (ofBody: boolean): object =>
    Object.fromEntries(Object.entries(memory).filter(([field]) => field in bodySchema.shape === ofBody));
  return { fields: part(false) as typeof memory, body: part(true) };
}
