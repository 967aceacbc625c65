import { DEFAULT_TRUST, type Note, type Relation } from "../models/note.js";
import { factKeyStart, normalized } from "../models/note-keys.js";
import type { Node } from "../models/records.js";
import type { Config } from "../models/settings.js";
import type { Draft } from "../workspace/draft.js";
import { pieceOf } from "./reading.js";

export type Rule = Required<Relation>;
type Verdict = "superseded" | "quarantined" | "kept";

/** Only single values conflict, so a relation that is given a policy is taken to hold one. */
export function ruleFor({ relations = {} }: Config, relation = "", replace = false): Rule {
  const [, set = {}] = Object.entries(relations).find(([name]) => normalized(name) === normalized(relation)) ?? [];
  const { policy = "supersede", normalize = "text", values = set.policy ? "one" : "many" } = set;
  if (!replace) return { values, normalize, policy };
  return { values: "one", normalize, policy: policy === "keep-both" ? "supersede" : policy };
}

/** The current values of a fact's relation, if that holds only one. */
export async function rivalsOf(draft: Draft, { subject, relation }: Note, rule: Rule): Promise<Node[]> {
  if (subject === undefined || relation === undefined || rule.values === "many") return [];
  return draft.notesAt(factKeyStart(draft.conversation.salt, "current", subject, relation));
}

/** What comes of a note that contradicts others. One whose text is gone for good counts as fully trusted. */
export async function judge(draft: Draft, trust: number, rivals: Node[], { policy }: Rule): Promise<Verdict> {
  if (policy === "review") return "quarantined";
  await draft.load(rivals);
  for (const rival of rivals)
    if (trust < ((await pieceOf(draft, rival))?.note?.trust ?? DEFAULT_TRUST)) return "quarantined";
  return policy === "keep-both" ? "kept" : "superseded";
}
