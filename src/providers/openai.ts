// OpenAI's API, which Ollama, llama.cpp, vLLM and others also speak.
import { z } from "zod";
import { endpointUrlSchema } from "../models/settings.js";
import type { Vector } from "../models/vectors.js";
import { Unavailable } from "./failures.js";
import { type Endpoint, postJson } from "./http.js";
import type { Completion, CompletionRequest } from "./language-model.js";

const OPENAI_URL = "https://api.openai.com/v1";
/** Small and cheap. It reasons unasked, which counts towards the reply's tokens, so it is told to reason little. */
export const OPENAI_MODEL = "gpt-6-luna";
/** Some compatible servers say "eos" where OpenAI says "stop". */
const FINISHED = /^(stop|eos)/;

/** OPENAI_API_KEY belongs with OPENAI_BASE_URL or OpenAI itself, and is never sent to a URL from our own settings. */
export function openAiEndpoint(url?: string, key?: string): Endpoint {
  if (url !== undefined) return { url, key };
  const { OPENAI_BASE_URL, OPENAI_API_KEY } = process.env;
  const endpoint = { url: OPENAI_BASE_URL || OPENAI_URL, key: key ?? OPENAI_API_KEY };
  if (!endpointUrlSchema.safeParse(endpoint.url).success)
    throw new Unavailable("OPENAI_BASE_URL is not a plain http or https URL. Correct it, or unset it.");
  if (!OPENAI_BASE_URL && !endpoint.key)
    throw new Unavailable("OpenAI needs a key. Set OPENAI_API_KEY, or give the URL of another server.");
  return endpoint;
}

const choiceSchema = z.object({
  message: z.object({ content: z.string().nullish(), refusal: z.string().nullish() }),
  finish_reason: z.string().nullish(),
});
const chatSchema = z.object({
  choices: z.tuple([choiceSchema], choiceSchema),
  usage: z.object({ prompt_tokens: z.number(), completion_tokens: z.number() }).optional().catch(undefined),
});

export async function askOpenAi(endpoint: Endpoint, model: string, request: CompletionRequest): Promise<Completion> {
  const { system, prompt, maxTokens, signal } = request;
  const messages = [
    { role: "system", content: system },
    { role: "user", content: prompt },
  ];
  // OpenAI's newer models refuse the old name, also behind a proxy, and other servers ignore the new one.
  const isOpenAi = /^gpt-\d/.test(model) || /(^|\.)(openai|azure)\.com$/.test(new URL(endpoint.url).hostname);
  const effort = model === OPENAI_MODEL && { reasoning_effort: "low" };
  const body = { model, messages, [isOpenAi ? "max_completion_tokens" : "max_tokens"]: maxTokens, ...effort };
  const { choices, usage } = await postJson(
    { ...endpoint, stopsAtTimeout: true },
    { path: "/chat/completions", body, reply: chatSchema, signal },
  );
  const [{ message, finish_reason }] = choices;
  const reason = message.refusal ? "refusal" : (finish_reason ?? "stop");
  return {
    text: message.content ?? "",
    tokens: usage && usage.prompt_tokens + usage.completion_tokens,
    stoppedBy: FINISHED.test(reason) ? undefined : reason,
  };
}

export async function embedRemotely(
  endpoint: Endpoint,
  model: string,
  input: string[],
  signal?: AbortSignal,
): Promise<Vector[]> {
  const items = z
    .array(z.object({ index: z.number().optional(), embedding: z.array(z.number()) }))
    .transform((data) => data.toSorted((a, b) => (a.index ?? 0) - (b.index ?? 0)))
    .refine(
      (data) => data.length === input.length && data.every(({ index }, i) => (index ?? i) === i),
      `expected one embedding for each of ${input.length} texts`,
    );
  const body = { model, input, encoding_format: "float" };
  const { data } = await postJson(endpoint, { path: "/embeddings", body, reply: z.object({ data: items }), signal });
  return data.map(({ embedding }) => embedding);
}
