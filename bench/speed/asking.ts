import { type FadingMemory, openMemory } from "fading-memories";
import MiniSearch from "minisearch";
import { medians, report } from "../timing.js";
import { ASKED, MILLION, type Stores } from "./stores.js";

const QUESTIONS = 100;

export async function queryMillion(stores: Stores): Promise<void> {
  const questions = questionsFor(stores);
  const memory = await stores.openLong(MILLION);
  const messages = stores.corpus().take(MILLION);
  const index = new MiniSearch({ fields: ["content"] });
  index.addAll(messages.map(({ content }, id) => ({ id, content })));

  const [looking = 0, touching = 0, bare = 0] = await medians(
    QUESTIONS,
    (round) => ask(memory, questions[round], false),
    // Other questions than the line above has just asked, so that it warms no cache for these.
    (round) => ask(memory, questions[(round + QUESTIONS / 2) % QUESTIONS], true),
    (round) => index.search(questions[round] ?? ""),
  );
  report("A 2,000-token context with a query, on 1M tokens", [looking, bare], "a bare MiniSearch query");
  report("The same, counted as an access", [touching, bare], "a bare MiniSearch query");
  await memory.close();
}

export async function queryTenMillion(stores: Stores): Promise<void> {
  const pair = [await stores.openLong(10 * MILLION), await stores.openLong(MILLION)];
  report("A context with a query, on 10M tokens", await askEach(pair, questionsFor(stores)), "on 1M");
}

export async function queryInCrowd(stores: Stores): Promise<void> {
  const messages = stores.corpus().take(20_000);
  const pair = [await stores.openCrowd(1000), await stores.openCrowd(0)];
  for (const memory of pair) await memory.add({ id: ASKED, messages });
  const times = await askEach(pair, questionsFor(stores));
  report("A context with a query, beside 1,000 other conversations", times, "one alone");
}

/** Between each two of the agent's conversations lie two of other agents. */
export async function queryAcross(stores: Stores): Promise<void> {
  const corpus = stores.corpus();
  const memory = await openMemory({ db: stores.newPath() });
  const parts = Array.from({ length: 1000 }, () => corpus.take(500));
  for (const messages of parts) {
    await memory.add({ agent: "asked", messages });
    for (const agent of ["second", "third"]) await memory.add({ agent, messages: corpus.take(500) });
  }
  const single = await openMemory({ db: stores.newPath() });
  await single.add({ id: ASKED, messages: parts.flat() });
  const questions = questionsFor(stores);
  const times = await medians(
    QUESTIONS,
    (round) => memory.context({ agent: "asked", budget: 2000, query: questions[round], touch: false }),
    (round) => ask(single, questions[round], false),
  );
  report("A context across an agent's 1,000 conversations, among 2,000 others", times, "in one of the same size");
  await Promise.all([memory.close(), single.close()]);
}

/** The median time of each store, which is then closed. */
async function askEach(memories: FadingMemory[], questions: string[]): Promise<number[]> {
  const works = memories.map((memory) => (round: number) => ask(memory, questions[round], false));
  const times = await medians(QUESTIONS, ...works);
  for (const memory of memories) await memory.close();
  return times;
}

function questionsFor(stores: Stores): string[] {
  const corpus = stores.corpus();
  return Array.from({ length: QUESTIONS }, () => corpus.question());
}

function ask(memory: FadingMemory, query: string | undefined, touch: boolean): Promise<unknown> {
  return memory.context(ASKED, { budget: 2000, query, touch });
}
