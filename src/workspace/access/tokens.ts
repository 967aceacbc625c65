import { createHash, randomBytes, timingSafeEqual } from "node:crypto";
import type { z } from "zod";
import type { AccessToken, NewToken, TokenRecord, tokenRequestSchema } from "../../models/access.js";
import { MemoryError } from "../../models/errors.js";
import { newId } from "../../models/tree.js";
import { agentWithin } from "../agents/scope.js";
import type { Workspace } from "../workspace.js";

/** Too many to guess, so a fast hash without salt is enough. */
const SECRET_BYTES = 32;
/** Lets people, and scanners for leaked secrets, tell what it is. */
const PREFIX = "fm_";

export async function createToken(
  workspace: Workspace,
  { name, agent, readOnly }: z.output<typeof tokenRequestSchema>,
): Promise<NewToken> {
  const secret = PREFIX + randomBytes(SECRET_BYTES).toString("base64url");
  const record: TokenRecord = {
    id: newId(),
    name: name ?? null,
    agent: agentWithin(workspace.agent, agent) ?? null,
    readOnly,
    createdAt: workspace.now(),
    hash: hashOf(secret),
  };
  await workspace.store.saveToken(record);
  return { ...present(record), secret };
}

export async function listTokens({ store }: Workspace): Promise<{ tokens: AccessToken[] }> {
  return { tokens: (await store.tokens()).map(present) };
}

export async function revokeToken({ store }: Workspace, id: string): Promise<AccessToken> {
  const record = (await store.tokens()).find((token) => token.id === id);
  if (record && (await store.removeToken(id))) return present(record);
  // What was given is not repeated, since it may be a secret.
  throw new MemoryError("not_found", "No token has that id. List the tokens to see their ids.");
}

export function hashOf(secret: string): string {
  return createHash("sha256").update(secret).digest("hex");
}

export function findBySecret<Token extends { hash: string }>(tokens: Token[], secret: string): Token | undefined {
  const hash = Buffer.from(hashOf(secret));
  return tokens.find((token) => timingSafeEqual(Buffer.from(token.hash), hash));
}

function present({ id, name, agent, readOnly, createdAt }: TokenRecord): AccessToken {
  return { id, name, agent, readOnly, createdAt: new Date(createdAt).toISOString() };
}
