// The flags that `search`, `context` and `minutes` share.
import type { Option } from "commander";
import { type ContextRequest, searchRequestSchema } from "../src/models/requests.js";
import { listFlag, momentFlag, numberFlag, textFlag } from "./flags.js";

type Filters = Pick<ContextRequest, "speaker" | "level" | "since" | "until">;

const { shape } = searchRequestSchema;

export function queryFlag(flags: string, description: string): Option {
  return listFlag(flags, description, shape.query);
}

export function filterFlags(): Option[] {
  return [
    textFlag("--speaker <name>", "only what this speaker or role said", shape.speaker),
    numberFlag("--level <level>", "only what memories of this level hold; 0 is word for word", shape.level),
    ...periodFlags(),
  ];
}

export function periodFlags(): Option[] {
  return [
    momentFlag("--since <when>", "only what was said from this date on, or within a span such as 90d"),
    momentFlag("--until <when>", "only what was said up to this date, or at least this span ago"),
  ];
}

export function filtersIn({ speaker, level, since, until }: Filters): Filters {
  return { speaker, level, since, until };
}
