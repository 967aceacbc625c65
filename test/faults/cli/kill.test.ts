import { type ChildProcess, fork } from "node:child_process";
import { once } from "node:events";
import { mkdir, mkdtemp, rm } from "node:fs/promises";
import { join } from "node:path";
import { createInterface } from "node:readline";
import fc from "fast-check";
import { expect, it, onTestFinished } from "vitest";
import { bundle } from "../../../scripts/bin.mjs";
import { type Message, openMemory } from "../../../src/index.js";
import { messagesOf, nth, restoreAll } from "../../support/inspect.js";
import { newDatabase, STORES } from "../../support/store.js";
import { Talk } from "../../support/talk.js";

const KILLS = 100;
const SEED = 7;
/** Then it starts again, so that late rounds cost no more than early ones. */
const KILLS_PER_CONVERSATION = 5;
const METHODS = ["append", "compress", "decay", "forget"] as const;
const CAP = 400;
const TIMEOUT_MS = 900_000;
/** Most of a worker's life goes on loading the tokenizer, which is a third quicker with room for its garbage. */
const V8_FLAGS = ["--min-semi-space-size=64", "--max-semi-space-size=64", "--single-threaded"];

interface Call {
  method: (typeof METHODS)[number];
  args: unknown[];
  /** The messages that there are after it. */
  apply(messages: Message[]): Message[];
}

function cycle(id: string, talk: Talk, name: string): Call[] {
  const added = talk.messages(20, (i) => ({ id: `${name}-${i}.` }));
  const gone = nth(added, 3).id;
  return [
    { method: "append", args: [id, { messages: added }], apply: (all) => [...all, ...added] },
    { method: "compress", args: [id], apply: (all) => all },
    { method: "decay", args: [{ conversationId: id, maxTokens: CAP }], apply: (all) => all },
    { method: "forget", args: [{ matching: gone }], apply: (all) => all.filter((message) => message.id !== gone) },
  ];
}

async function startAfresh(db: string, talk: Talk): Promise<Message[]> {
  const messages = talk.messages(20);
  const memory = await openMemory({ db });
  for (const { id } of (await memory.list()).conversations) await memory.forget({ conversationId: id });
  await memory.add({ id: "chat", messages });
  await memory.close();
  return messages;
}

/** It is started for every kill, and a bundle loads in a third of the time. */
async function buildWorker(): Promise<string> {
  await mkdir(".cache", { recursive: true });
  const folder = await mkdtemp(join(".cache", "worker-"));
  onTestFinished(() => rm(folder, { recursive: true, force: true }));
  await bundle("test/faults/worker.mjs", folder);
  return join(folder, "worker.js");
}

function startWorker(program: string): ChildProcess {
  const worker = fork(program, { execArgv: V8_FLAGS, env: {}, stdio: ["ignore", "pipe", "inherit", "ipc"] });
  onTestFinished(() => void worker.kill("SIGKILL"));
  return worker;
}

/** Kills a worker when a share of a call's usual time has passed, and counts the calls that it acknowledged. */
async function killDuring(worker: ChildProcess, target: number, share: number, usual: number[]): Promise<number> {
  const exit = once(worker, "exit");
  let [done, since] = [-1, 0];
  for await (const _ of createInterface(worker.stdout ?? expect.fail())) {
    if (done >= 0) usual[done % METHODS.length] = performance.now() - since;
    since = performance.now();
    if (++done === target) setTimeout(() => worker.kill("SIGKILL"), share * nth(usual, target));
  }
  expect(await exit).toEqual([null, "SIGKILL"]);
  return done;
}

it.each(STORES)(`%s keeps every acknowledged write through ${KILLS} kills`, { timeout: TIMEOUT_MS }, async (kind) => {
  const db = await newDatabase(kind);
  const program = await buildWorker();
  const talk = new Talk(SEED);
  const usual = METHODS.map(() => 20);
  const interrupted = new Set<string | undefined>();
  let held: Message[] = [];
  let next = startWorker(program);

  for (const [round, percent] of fc.sample(fc.noBias(fc.nat(100)), { seed: SEED, numRuns: KILLS }).entries()) {
    if (round % KILLS_PER_CONVERSATION === 0) held = await startAfresh(db, talk);
    const worker = next;
    const calls = ["a", "b"].flatMap((part) => cycle("chat", talk, `round-${round}${part}`));
    worker.send({ db, calls });
    next = startWorker(program);
    const done = await killDuring(worker, round % METHODS.length, percent / 100, usual);
    interrupted.add(calls[done]?.method);

    const after = (count: number): Message[] => calls.slice(0, count).reduce((all, call) => call.apply(all), held);
    const [without, withAll] = [after(done), after(done + 1)];
    // No connection stays open between rounds, so each of these has to recover the database.
    const memory = await openMemory({ db });
    try {
      expect((await memory.check()).faults, `round ${round}`).toEqual([]);
      const { rootId, liveTokens } = await memory.view("chat");
      if (done % METHODS.length >= 2) expect(rootId).not.toBeNull();
      if (done % METHODS.length === 3) expect(liveTokens).toBeLessThanOrEqual(CAP);
      await restoreAll(memory, "chat");
      held = await messagesOf(memory, "chat");
      expect(held, `round ${round}`).toEqual(held.length === withAll.length ? withAll : without);
    } finally {
      await memory.close();
    }
  }
  expect([...interrupted]).toEqual(expect.arrayContaining([...METHODS]));
});
