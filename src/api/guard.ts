// Decides who is calling. Where no token is needed, this is what keeps a web page in the user's browser out.
import { isIPv4 } from "node:net";
import type { HonoRequest, MiddlewareHandler } from "hono";
import type { FadingMemory } from "../library.js";
import type { Grant } from "../models/access.js";
import { FULL_ACCESS } from "../workspace/access/grants.js";
import { findBySecret, hashOf } from "../workspace/access/tokens.js";
import { errorReply } from "./errors.js";

declare module "hono" {
  interface ContextVariableMap {
    grant: Grant;
  }
}

export interface GuardOptions {
  /** Whether a request without a token may name this host. */
  answersTo: (hostname: string) => boolean;
  /** Whether a token is needed even while the store has none. */
  needsToken?: boolean;
  /** A secret with full access, besides those in the store. */
  token?: string;
}

/** Anyone may get these, so they must show nothing of what is stored. */
export const OPEN_PATHS = ["/health"];
/** These tell of every agent. */
const STORE_WIDE_PATHS = ["/metrics", "/check"];
const OPEN_GRANT: Grant = { agent: null, readOnly: true };

export function isLoopback(host: string): boolean {
  const address = host.replace(/^\[|\]$/g, "").replace(/^::ffff:/, "");
  return address === "localhost" || address === "::1" || (isIPv4(address) && address.startsWith("127."));
}

export function guard(memory: FadingMemory, { answersTo, needsToken, token }: GuardOptions): MiddlewareHandler {
  const own = token === undefined ? [] : [{ ...FULL_ACCESS, hash: hashOf(token) }];
  // The store is asked every time, so that a token that was revoked elsewhere fails here at once.
  const isClosed = async (): Promise<boolean> =>
    needsToken || own.length > 0 || (await memory.tokenRecords()).length > 0;

  async function admit(request: HonoRequest): Promise<Grant | Response> {
    if (OPEN_PATHS.includes(request.path) && ["GET", "HEAD"].includes(request.method)) {
      const refusal = refusePages(request, answersTo);
      return refusal && !(await isClosed()) ? refusal : OPEN_GRANT;
    }
    // MCP has servers check the origin of every request, whatever its token.
    if (request.path === "/mcp" && isWebPage(request) && isForeign(request)) return foreignPage();
    const bearer = /^bearer(?: +(.*))?$/i.exec(request.header("authorization") ?? "");
    if (!bearer) return (await isClosed()) ? missingToken() : (refusePages(request, answersTo) ?? FULL_ACCESS);

    const [, secret = ""] = bearer;
    const found = findBySecret(own, secret) ?? findBySecret(await memory.tokenRecords(), secret);
    if (!found) return unknownToken();
    if (found.agent !== null && STORE_WIDE_PATHS.includes(request.path)) {
      return errorReply("forbidden", `${request.path} covers every agent. Use a token that is not bound to one.`);
    }
    return { agent: found.agent, readOnly: found.readOnly };
  }

  return async (context, next) => {
    const outcome = await admit(context.req);
    if (outcome instanceof Response) return outcome;
    context.set("grant", outcome);
    return next();
  };
}

function refusePages(request: HonoRequest, answersTo: GuardOptions["answersTo"]): Response | undefined {
  const { hostname } = new URL(request.url);
  // A page can point its own domain at this machine, and is then its own origin. Host still names that domain.
  if (!answersTo(hostname)) {
    return errorReply(
      "forbidden",
      `This server does not answer to "${hostname}". Call it as localhost, or use a token.`,
    );
  }
  // An image or a link sends no Origin, and reading a memory strengthens it.
  const site = request.header("sec-fetch-site");
  return isForeign(request) || site === "cross-site" || site === "same-site" ? foreignPage() : undefined;
}

function isForeign(request: HonoRequest): boolean {
  const origin = request.header("origin");
  return origin !== undefined && !(URL.canParse(origin) && new URL(origin).host === new URL(request.url).host);
}

/** Browser extensions and desktop apps have schemes of their own, which no site can take on. */
function isWebPage(request: HonoRequest): boolean {
  return /^(https?:|null$)/i.test(request.header("origin") ?? "");
}

function foreignPage(): Response {
  return errorReply("forbidden", "Pages from other origins may not use this server. Call it from a program.");
}

function missingToken(): Response {
  const message = 'This server needs a token. Make one with `token create`, and send "Authorization: Bearer TOKEN".';
  return errorReply("unauthorized", message, { "www-authenticate": 'Bearer realm="fading-memories"' });
}

function unknownToken(): Response {
  return errorReply("unauthorized", "This token is unknown, or was revoked. Make another with `token create`.", {
    "www-authenticate": 'Bearer realm="fading-memories", error="invalid_token"',
  });
}
