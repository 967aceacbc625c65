// Flags are checked against the library's own schemas while parsing, so a bad value is wrong usage.
import { InvalidArgumentError, Option } from "commander";
import type { z } from "zod";
import { readTurns } from "../src/models/clock.js";
import { type Config, configSchema, embeddingsSchema, summarizerSchema } from "../src/models/settings.js";
import { readSpan, readTime } from "../src/models/time.js";

/** The settings that are also flags of every command. */
export const SETTING_FLAGS = [
  "db",
  "agent",
  "embeddings",
  "embeddingModel",
  "embeddingUrl",
  "summarizer",
  "summarizerModel",
  "summarizerUrl",
] as const;

export interface GlobalFlags extends Pick<Config, (typeof SETTING_FLAGS)[number]> {
  config?: string;
  json?: boolean;
  quiet?: boolean;
}

export function globalOptions(): Option[] {
  return [
    textFlag(
      "--db <path>",
      "a file or a postgres:// URL (default: $FADING_MEMORIES_DB, or your data folder)",
      configSchema.shape.db,
    ),
    textFlag("--agent <name>", "act as this agent, and see nothing of others", configSchema.shape.agent),
    pathFlag("--config <file>", "a JSON file of settings"),
    flag("--embeddings <source>", "also search by meaning (default: off)").choices(embeddingsSchema.options),
    textFlag("--embedding-model <name>", "the model that makes the vectors", configSchema.shape.embeddingModel),
    textFlag("--embedding-url <url>", "an OpenAI-compatible server, up to /v1", configSchema.shape.embeddingUrl),
    flag("--summarizer <name>", "who writes the summaries (default: extractive)").choices(summarizerSchema.options),
    textFlag("--summarizer-model <name>", "the model that writes them", configSchema.shape.summarizerModel),
    textFlag("--summarizer-url <url>", "its server, up to /v1", configSchema.shape.summarizerUrl),
    flag("--json", "print the result as JSON, in the shape of the REST API"),
    flag("-q, --quiet", "print no hints, progress or confirmations"),
  ];
}

export function flag(flags: string, description: string): Option {
  return new Option(flags, description);
}

export function textFlag(flags: string, description: string, schema: z.ZodType): Option {
  return flag(flags, description).argParser((text) => check(schema, text));
}

export function numberFlag(flags: string, description: string, schema: z.ZodType): Option {
  return flag(flags, description).argParser((text) => check(schema, readNumber(text) ?? refuse("Give a number")));
}

/** A flag that may be given many times. The schema is that of the whole list. */
export function listFlag(flags: string, description: string, schema: z.ZodType): Option {
  return flag(flags, description).argParser((text, earlier: string[] = []) => {
    const all = [...earlier, text];
    check(schema, all);
    return all;
  });
}

export function pathFlag(flags: string, description: string): Option {
  return flag(flags, description).argParser((text) => text || refuse("It cannot be empty"));
}

export function momentFlag(flags: string, description: string): Option {
  return flag(flags, description).argParser(checkMoment);
}

/** Gives milliseconds. */
export function spanFlag(flags: string, description: string): Option {
  return flag(flags, description).argParser((text) => readSpan(text) || refuse("Write a span, like 30s, 10m or 12h"));
}

export function atFlag(): Option {
  const option = flag("--at <when>", "preview at a date, or after a span such as 90d or 500turns; changes nothing");
  return option.argParser((text) => (readTurns(text) === undefined ? checkMoment(text) : text));
}

export function noTouchFlag(): Option {
  return flag("--no-touch", "do not count this as an access");
}

/** The values that are given, as the words of a command line. */
export function asFlags(values: Record<string, string | number | undefined>): string[] {
  return Object.entries(values).flatMap(([name, value]) => (value === undefined ? [] : [`--${name}`, String(value)]));
}

/** Stricter than `Number`, to which an empty string is 0. */
export function readNumber(text: string): number | undefined {
  return /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i.test(text.trim()) ? Number(text) : undefined;
}

/** Zod's own words for a number are a programmer's: "expected int", "expected number to be <=1". */
export function reasonOf({ issues: [issue] }: z.ZodError): string {
  if (issue?.code === "invalid_type" && issue.expected === "int") return "Give a whole number";
  if (issue?.code === "too_big" && issue.origin === "number")
    return `It has to be ${issue.inclusive ? "at most" : "below"} ${issue.maximum}`;
  if (issue?.code === "too_small" && issue.origin === "number")
    return `It has to be ${issue.inclusive ? "at least" : "above"} ${issue.minimum}`;
  return issue?.message ?? "It is not allowed";
}

function checkMoment(text: string): string {
  return (readSpan(text) ?? readTime(text)) === undefined
    ? refuse("Write a date or a span, like 2025-06-30 or 90d")
    : text;
}

function check(schema: z.ZodType, value: unknown): unknown {
  const result = schema.safeParse(value);
  return result.success ? result.data : refuse(reasonOf(result.error));
}

function refuse(reason: string): never {
  throw new InvalidArgumentError(`${reason}.`);
}
