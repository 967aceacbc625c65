// A model's prose is shown in place of a summary's lines. It is never longer than they are, so it breaks no limit.

import { revised } from "../models/body.js";
import type { Body, Node, Prose } from "../models/records.js";
import { contentOf } from "../models/transcript.js";
import { widthOf } from "../models/tree.js";
import { useNow } from "../models/use.js";
import { countTokens } from "../text/tokens.js";
import type { Draft } from "../workspace/draft.js";

/** The most tokens that a summary's prose may have. */
export function roomForProse(summary: Node, body: Body, now: number): number {
  return (
    widthOf([summary]) - countTokens(contentOf(withProse(body, { text: "", lastPassage: summary.lastPassage }, now)))
  );
}

/** Changes nothing, and returns false, if the text is too long. */
export function setProse(
  draft: Draft,
  summary: Node,
  body: Body,
  { model, ...prose }: Omit<Prose, "quoted"> & { model: string | null },
): boolean {
  const written = withProse(body, prose, draft.clock);
  const tokens = countTokens(contentOf(written));
  const savedTokens = widthOf([summary]) - tokens;
  if (savedTokens >= 0)
    draft.update(
      summary,
      { tokens, savedTokens, summarizer: model, proseAt: null },
      { prose: written.prose, attempt: undefined },
    );
  return savedTokens >= 0;
}

/** Goes back to the lines. No model is asked again until they change, and a reply that is on its way is not stored. */
export async function dropProse(draft: Draft, summary: Node): Promise<void> {
  await draft.load([summary]);
  const fields = { tokens: widthOf([summary]), savedTokens: 0, summarizer: "extractive", proseAt: null };
  draft.update(summary, fields, { prose: undefined, attempt: { failures: 0 } });
}

function withProse(body: Body, prose: Omit<Prose, "quoted">, now: number): Body {
  const { lines = [], uses } = body;
  const used = lines.filter(({ rescued, passage }) => rescued || useNow(uses?.[passage], now) > 0);
  return revised(body, { prose: { ...prose, quoted: [...new Set(used.map(({ passage }) => passage))] } });
}
