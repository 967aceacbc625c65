/** Lines work up by a key. Within a process, writers to one conversation take turns, and so never conflict. */
export class Turns {
  /** The last work in each line. */
  readonly #last = new Map<string | symbol, Promise<unknown>>();

  take<Result>(key: string | symbol, work: () => Promise<Result>): Promise<Result> {
    const turn = (this.#last.get(key) ?? Promise.resolve()).then(work);
    const settled = turn
      .catch(() => undefined)
      .then(() => {
        if (this.#last.get(key) === settled) this.#last.delete(key);
      });
    this.#last.set(key, settled);
    return turn;
  }

  /** Work that waits for nothing, but that `idle` waits for. */
  beside<Result>(work: () => Promise<Result>): Promise<Result> {
    return this.take(Symbol(), work);
  }

  async idle(): Promise<void> {
    while (this.#last.size > 0) await Promise.all(this.#last.values());
  }
}
