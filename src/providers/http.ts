// Calling a JSON API that may be slow, busy or down.
import { setTimeout as sleep } from "node:timers/promises";
import type { z } from "zod";
import { invalidInput, ProviderError } from "../models/errors.js";
import { type Failure, parseJson, refusal, shown, Unavailable } from "./failures.js";

/** Long enough for a server on a laptop to load its model first. */
const TIMEOUT_MS = 120_000;
const MOST_TRIES = 4;
const FIRST_BACKOFF_MS = 250;
/** A server that asks for a longer wait is taken to be out of service. */
const LONGEST_WAIT_MS = 60_000;

export interface Endpoint {
  /** What paths are added to, such as https://api.openai.com/v1. */
  url: string;
  key?: string;
  /** For each try. */
  timeoutMs?: number;
  /** A try that runs out of time is the last. A model that is too slow for a request would be so again. */
  stopsAtTimeout?: boolean;
}

type Outcome<Data> = { data: Data } | Failure;

/** Posts JSON and checks the reply. */
export async function postJson<Schema extends z.ZodType>(
  endpoint: Endpoint,
  request: { path: string; body: unknown; reply: Schema; signal?: AbortSignal },
): Promise<z.output<Schema>> {
  const { key } = endpoint;
  const headers = { "content-type": "application/json", ...(key && { authorization: `Bearer ${key}` }) };
  const body = JSON.stringify(request.body);
  return call(endpoint, request, async (url, signal) => {
    // Text goes only where the user said, so a redirect is not followed.
    const response = await fetch(url, { method: "POST", headers, body, redirect: "manual", signal });
    const text = await response.text();
    if (response.ok) return read(parseJson(text), request.reply);
    return refusal(response, text || response.statusText, key);
  });
}

/** Makes a request. What may pass by itself is tried again, a few times. If `send` throws, the server was not reached. */
export async function call<Data>(
  endpoint: Endpoint,
  { path, signal }: { path: string; signal?: AbortSignal },
  send: (url: URL, signal: AbortSignal) => Promise<Outcome<Data>>,
): Promise<Data> {
  if (/[^ -~]/.test(endpoint.key?.trim() ?? ""))
    throw new Unavailable("The key holds a line break or a character outside ASCII. Copy it again.");
  const url = new URL(endpoint.url);
  url.pathname = url.pathname.replace(/\/*$/, path);
  for (let tries = 1; ; tries++) {
    const outcome = await inTime(endpoint, (either) => send(url, either), signal);
    if ("data" in outcome) return outcome.data;
    const { problem, advice, mayPass, waitMs } = outcome;
    if (!mayPass || tries === MOST_TRIES || (waitMs ?? 0) > LONGEST_WAIT_MS) {
      // The query is left out, since it may hold a secret.
      const message = `${url.origin}${url.pathname} ${problem}. ${advice}`;
      throw waitMs ? new Unavailable(message, waitMs) : new ProviderError(message);
    }
    await sleep(waitMs ?? FIRST_BACKOFF_MS * 2 ** (tries - 1) * (1 + Math.random()), undefined, { signal });
  }
}

async function inTime<Data>(
  endpoint: Endpoint,
  send: (signal: AbortSignal) => Promise<Outcome<Data>>,
  signal?: AbortSignal,
): Promise<Outcome<Data>> {
  const { timeoutMs = TIMEOUT_MS } = endpoint;
  const timeout = AbortSignal.timeout(timeoutMs);
  try {
    return await send(AbortSignal.any(signal ? [signal, timeout] : [timeout]));
  } catch (error) {
    signal?.throwIfAborted();
    const { cause, message } = error as Error & { cause?: NodeJS.ErrnoException };
    const late = `did not answer in ${timeoutMs / 1000} s`;
    if (timeout.aborted && endpoint.stopsAtTimeout)
      return { problem: late, advice: "Choose a faster model, or lower summarizerConcurrency." };
    const problem = timeout.aborted
      ? late
      : `could not be reached (${shown(cause?.code ?? cause?.message ?? message, endpoint.key)})`;
    return { problem, advice: "Check the URL, and that the server is running.", mayPass: true };
  }
}

export function read<Schema extends z.ZodType>(json: unknown, schema: Schema): Outcome<z.output<Schema>> {
  const result = schema.safeParse(json);
  if (result.success) return { data: result.data };
  const fault = json === undefined ? "it is not JSON" : invalidInput(result.error).message;
  return { problem: `sent a reply that cannot be used (${fault})`, advice: "Check the URL and the model." };
}
