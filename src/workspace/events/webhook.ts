import { createHmac, randomUUID } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";
import type { MemoryEvent } from "../../models/events.js";

interface WebhookOptions {
  url: string;
  secret: string;
  onWarning(message: string): void;
}

const LIMITS = {
  /** Room for a large import's burst, in a few megabytes. Past it, new events are dropped. */
  queued: 10_000,
  /** The pause before each further try: enough for a receiver to restart. */
  retryMs: [1000, 5000, 25_000],
  replyMs: 10_000,
  /** How long the events that are left can hold up a shutdown. */
  closingMs: 3000,
};

interface Failure {
  reason: string;
  mayPass: boolean;
}

/** Posts events one at a time, in order. Nothing waits for it, and no warning holds the URL, which may be a secret. */
export class Webhook {
  readonly #queue: MemoryEvent[] = [];
  readonly #stop = new AbortController();
  readonly #limits: typeof LIMITS;
  #sending?: Promise<void>;
  #overflowed = 0;

  constructor(
    private readonly options: WebhookOptions,
    limits: Partial<typeof LIMITS> = {},
  ) {
    this.#limits = { ...LIMITS, ...limits };
  }

  send(event: MemoryEvent): void {
    if (this.#queue.length < this.#limits.queued) this.#queue.push(event);
    else if (this.#overflowed++ === 0)
      this.options.onWarning("The webhook's queue is full, so new events are dropped.");
    this.#sending ??= this.#drain();
  }

  async close(): Promise<void> {
    const deadline = setTimeout(() => this.#stop.abort(), this.#limits.closingMs);
    await this.#sending;
    clearTimeout(deadline);
  }

  async #drain(): Promise<void> {
    // The write that caused the event returns first.
    await sleep(0);
    for (let event = this.#queue[0]; event; event = this.#queue[0]) {
      const failure = await this.#deliver(event);
      if (failure && this.#stop.signal.aborted) break;
      if (failure) this.options.onWarning(`The webhook ${failure.reason}, so one "${event.type}" event is dropped.`);
      this.#queue.shift();
    }
    const lost = this.#queue.splice(0).length + this.#overflowed;
    if (lost > 0) this.options.onWarning(`Events that were never sent to the webhook: ${lost}.`);
    this.#overflowed = 0;
    this.#sending = undefined;
  }

  async #deliver(event: MemoryEvent): Promise<Failure | undefined> {
    const body = JSON.stringify({ id: randomUUID(), ...event });
    let failure = await this.#post(body);
    for (const pause of this.#limits.retryMs) {
      if (!failure?.mayPass) break;
      if (!(await sleep(pause, true, { signal: this.#stop.signal }).catch(() => false))) break;
      failure = await this.#post(body);
    }
    return failure;
  }

  async #post(body: string): Promise<Failure | undefined> {
    const timestamp = String(Math.floor(Date.now() / 1000));
    const signature = createHmac("sha256", this.options.secret).update(`${timestamp}.${body}`).digest("hex");
    const patience = new AbortController();
    const giveUp = (): void => patience.abort();
    const timer = setTimeout(giveUp, this.#limits.replyMs);
    this.#stop.signal.addEventListener("abort", giveUp);
    try {
      this.#stop.signal.throwIfAborted();
      const reply = await fetch(this.options.url, {
        method: "POST",
        headers: {
          "content-type": "application/json",
          "fading-memories-timestamp": timestamp,
          "fading-memories-signature": `sha256=${signature}`,
        },
        body,
        redirect: "manual",
        signal: patience.signal,
      });
      await reply.body?.cancel();
      const { ok, status } = reply;
      return ok ? undefined : { reason: `answered ${status}`, mayPass: status >= 500 || [408, 429].includes(status) };
    } catch {
      return { reason: "did not answer", mayPass: true };
    } finally {
      clearTimeout(timer);
      this.#stop.signal.removeEventListener("abort", giveUp);
    }
  }
}
