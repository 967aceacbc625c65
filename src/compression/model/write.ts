// One summary's way to the model and back. The model runs outside any transaction.
import { unlessGone } from "../../models/errors.js";
import type { Node } from "../../models/records.js";
import { Unavailable } from "../../providers/failures.js";
import { BadReply, type LanguageModel } from "../../providers/language-model.js";
import type { Draft } from "../../workspace/draft.js";
import type { Workspace } from "../../workspace/workspace.js";
import { claim, fail, finish, isHeld, LEASE_MS, release, renew } from "./claims.js";

/** A reply is allowed twice its room, since tokenizers differ, and this much more for a model that reasons first. */
const REASONING_TOKENS = 2000;
/** Two renewals can be missed before a claim runs out. */
const RENEW_MS = LEASE_MS / 3;

type Step<Result> = (draft: Draft, summary: Node) => Promise<Result>;

/** Returns whether prose was stored. A failure is noted for the retry, and then thrown. */
export async function writeProse(
  workspace: Workspace,
  model: LanguageModel,
  node: Node,
  signal: AbortSignal,
): Promise<boolean> {
  const edit = <Result>(step: Step<Result>) =>
    unlessGone(workspace.edit(node.conversationId, async (draft) => step(draft, await draft.node(node.id))));
  const task = await edit((draft, summary) => claim(draft, summary, workspace.config.summarizerPrompt));
  if (!task) return false;
  const whileHeld = <Result>(step: Step<Result>) =>
    edit(async (draft, summary) => ((await isHeld(draft, summary, task)) ? step(draft, summary) : undefined));

  // If a renewal fails, the worst that follows is that the reply is not stored.
  const renewals = setInterval(() => whileHeld(renew).catch(() => {}), RENEW_MS).unref();
  const { system, prompt, source, room, lastPassage } = task;
  const text = await model
    .complete({ system, prompt, maxTokens: 2 * room + REASONING_TOKENS, signal }, source)
    .finally(() => clearInterval(renewals))
    .catch(async (error) => {
      await whileHeld(signal.aborted || error instanceof Unavailable ? release : fail);
      throw error;
    });
  const fits = await whileHeld((draft, summary) => finish(draft, summary, { text, lastPassage, model: model.name }));
  if (fits === false) throw new BadReply(`The model "${model.name}" wrote more than the ${room} tokens that fit.`);
  return fits === true;
}
