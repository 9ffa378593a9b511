/** An event emitter. It calls its listeners in the order that they were added. */
export class Signal<Args extends unknown[] = []> {
  readonly #listeners = new Set<(...args: Args) => unknown>();

  /** Whether it has any listener. */
  get listening(): boolean {
    return this.#listeners.size > 0;
  }

  /** Adds a listener, and returns a function that removes it. */
  on(listener: (...args: Args) => unknown): () => void {
    this.#listeners.add(listener);
    return () => void this.#listeners.delete(listener);
  }

  emit(...args: Args): void {
    for (const listener of [...this.#listeners]) listener(...args);
  }
}
