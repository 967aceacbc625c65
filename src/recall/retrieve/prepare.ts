import type { Scope } from "../../storage/store.js";
import type { Asking } from "../rank/rank.js";
import type { Meaning } from "../vector-search.js";
import { readQuestion } from "./query.js";

const NEIGHBOURS = 200;

/** Reads a request's queries, and asks the model about them. That can be slow, so no conversation waits meanwhile. */
export async function askingsOf(
  { query = [], vector }: { query?: string | string[]; vector?: number[] },
  { meaning, scope, now }: { meaning: Meaning; scope: Scope; now: number },
): Promise<Asking[]> {
  const texts = [...new Set([query].flat())].filter((text) => /\S/.test(text));
  if (vector && texts.length === 0) texts.push("");
  return Promise.all(
    texts.map(async (text, i) => ({
      question: readQuestion(text, now),
      neighbours: await meaning.nearest(scope, { text, vector: i === 0 ? vector : undefined }, NEIGHBOURS),
    })),
  );
}
