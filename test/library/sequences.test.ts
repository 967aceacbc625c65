// Random sequences of everything that a caller can do, checked against a plain list of messages.
import fc from "fast-check";
import { expect, test } from "vitest";
import type { Message } from "../../src/index.js";
import { expectSound, memoriesOf, messagesOf, nth, restoreAll, tokensIn, tokensOf } from "../support/inspect.js";
import { runs } from "../support/runs.js";
import { openTestStore, type TestStore } from "../support/store.js";
import { Talk, toolCall, toolResult } from "../support/talk.js";

const ID = "chat";
// Set these two for a longer search.
const SEED = Number(process.env.TEST_SEED ?? 1);
const RUNS = Number(process.env.TEST_RUNS ?? runs(20));

const size = fc.integer({ min: 1, max: 40 });
const place = fc.nat(1000);
const shape = fc.constantFrom("talk", "talk", "huge", "tools", "tiny");
const kind = <Kind extends string>(...kinds: Kind[]) => fc.constantFrom(...kinds);

const steps = (archive: fc.Arbitrary<boolean>) =>
  fc.array(
    fc.oneof(
      fc.record({ kind: kind("append", "grow", "window"), size, shape }),
      fc.record({ kind: kind("edit", "regenerate"), place, shape }),
      fc.record({ kind: kind("drill", "pin", "unpin", "restore"), place }),
      fc.record({ kind: kind("forgetMemory", "forgetMatching"), place }),
      fc.record({ kind: kind("compress", "decay", "addAgain") }),
      fc.record({ kind: kind("wait"), days: fc.constantFrom(0.1, 15, 100, 3650) }),
      fc.record({ kind: kind("threshold"), threshold: fc.constantFrom(0.1, 0.6, 1), archive }),
      fc.record({ kind: kind("cap"), maxTokens: fc.nat(2000), archive }),
    ),
    { minLength: 1, maxLength: 25, size: "max" },
  );
const setup = fc.record({ size, withIds: fc.boolean(), topTokens: fc.constantFrom(100, 400, 2000) });

type ValueOf<Of> = Of extends fc.Arbitrary<infer Value> ? Value : never;
type Step = ValueOf<ReturnType<typeof steps>>[number];

/** A caller who keeps the whole history, and so knows what the store should hold. */
class Caller {
  history: Message[] = [];
  readonly forgotten = new Set<Message>();
  readonly #talk = new Talk();
  #made = 0;

  constructor(
    readonly store: TestStore,
    readonly topTokens: number,
    private readonly withIds: boolean,
  ) {}

  get remembered(): Message[] {
    return this.history.filter((message) => !this.forgotten.has(message));
  }

  async take(step: Step): Promise<unknown> {
    const { memory, clock } = this.store;
    const { history } = this;
    const add = (messages: Message[]) => memory.add({ id: ID, messages });
    switch (step.kind) {
      case "append":
        return memory.append(ID, { messages: this.#extend(step.size, step.shape) });
      case "grow":
        this.#extend(step.size, step.shape);
        return add(history);
      case "window":
        return add([...history.slice(-5), ...this.#extend(step.size, step.shape)]);
      case "addAgain":
        return expect(await add(history)).toMatchObject({ added: 0, replaced: 0 });
      case "edit": {
        const at = step.place % history.length;
        const old = nth(history, at);
        if (history.length < 8 || this.forgotten.has(old)) return;
        history[at] = { ...nth(this.#make(1, step.shape), -1), ...(old.id && { id: old.id }) };
        return add(history);
      }
      case "regenerate":
        if (history.length < 8) return;
        history.length = Math.max(4, history.length - 1 - (step.place % 30));
        this.#extend(2, step.shape);
        return add(history);
      case "wait":
        return clock.pass(step.days);
      case "compress":
        return memory.compress(ID);
      case "decay":
      case "threshold":
      case "cap": {
        const { kind, ...request } = step;
        const promised = await memory.decay({ ...request, dryRun: true });
        expect(await memory.decay(request)).toEqual(promised);
        return expect(await memory.decay(request)).toMatchObject({ compressed: 0, refreshed: 0, pruned: 0 });
      }
      case "forgetMatching": {
        const message = nth(history, step.place % history.length);
        const [matching] = /ref\d+x/.exec(message.content) ?? [];
        if (!matching) return;
        this.forgotten.add(message);
        await memory.forget({ matching });
        return expect(await memory.export({ format: "json" })).not.toContain(matching);
      }
      default:
        return this.#takeOnMemory(step.kind, step.place);
    }
  }

  async #takeOnMemory(kind: Step["kind"], place: number): Promise<unknown> {
    const { memory } = this.store;
    const { memories } = await memory.tree(ID);
    const { id, pruned, restorable, span } = nth(memories, place % memories.length);
    if (kind === "drill") return memory.drill(id);
    if (kind === "restore") return restorable && memory.restore(id);
    if (kind !== "forgetMemory") return pruned || memory.mark(id, { pinned: kind === "pin" });
    for (const message of this.history.slice(span.firstMessage, span.lastMessage + 1)) this.forgotten.add(message);
    return memory.forget({ memoryId: id });
  }

  #extend(count: number, form: ValueOf<typeof shape>): Message[] {
    const messages = this.#make(count, form);
    this.history.push(...messages);
    return messages;
  }

  #make(count: number, form: ValueOf<typeof shape>): Message[] {
    const [talk, call] = [this.#talk, `call${this.#made}`];
    const forms = {
      talk: () => talk.messages(count),
      tiny: () => talk.messages(1, () => ({ content: "ok" })),
      huge: () => talk.messages(1, () => ({ content: talk.paragraphs(8 + (count % 10)) })),
      tools: () => [toolCall(call), toolResult(call, talk.sentences(count))],
    };
    return forms[form]().map((message) => {
      const number = this.#made++;
      return { ...message, content: `ref${number}x ${message.content}`, ...(this.withIds && { id: `m${number}` }) };
    });
  }
}

async function forAnySequence(
  sequences: fc.Arbitrary<Step[]>,
  checks: { afterEach?: (caller: Caller) => Promise<void>; atEnd?: (caller: Caller) => Promise<void> },
): Promise<void> {
  const property = fc.asyncProperty(setup, sequences, async ({ size, withIds, topTokens }, sequence) => {
    const caller = new Caller(await openTestStore({ topTokens }), topTokens, withIds);
    for (const step of [{ kind: "grow", size, shape: "talk" } as const, ...sequence]) {
      await caller.take(step);
      await checks.afterEach?.(caller);
    }
    await checks.atEnd?.(caller);
    await caller.store.close();
  });
  await fc.assert(property, { seed: SEED, numRuns: RUNS });
}

test("the tree stays sound, shallow and within every budget, whatever is done to it", async () => {
  await forAnySequence(steps(fc.boolean()), {
    async afterEach({ store: { memory }, history, topTokens }) {
      await expectSound(memory, ID);
      expect((await memory.check()).faults).toEqual([]);
      const { memories: top } = await memory.view(ID);
      expect(nth(top, -1).span.lastMessage).toBe(history.length - 1);
      expect(tokensOf(top)).toBeLessThanOrEqual(topTokens);
    },
    async atEnd({ store: { memory }, history }) {
      const tokens = tokensIn(history.map(({ content }) => content).join("\n"));
      expect(nth(await memoriesOf(memory, ID), -1).level).toBeLessThanOrEqual(Math.log10(tokens) + 1);
      for (const budget of [1, 17, 120, 900]) {
        const context = await memory.context(ID, { budget });
        expect(context.tokens).toBe(tokensIn(context.text));
        expect(context.tokens).toBeLessThanOrEqual(budget);
      }
    },
  });
});

test("with the archive on, restoring everything gives back exactly what was not forgotten", async () => {
  await forAnySequence(steps(fc.constant(true)), {
    async atEnd({ store: { memory }, remembered }) {
      await restoreAll(memory, ID);
      expect(await messagesOf(memory, ID)).toEqual(remembered);
      expect((await memory.view(ID)).messageCount).toBe(remembered.length);
      await expectSound(memory, ID);
    },
  });
});
