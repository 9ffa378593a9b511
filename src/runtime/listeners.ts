import { InputError, show } from "../input/errors.ts";

/** The handlers of one kind of event, in the order that they were added. */
export class Listeners<Event> {
  /** The list is replaced and never changed, so that a handler may add or remove handlers while it is called. */
  all: readonly ((event: Event) => unknown)[] = [];

  /** @param method The public method that adds them, for an error message. */
  constructor(readonly method: string) {}

  /** Adds a handler, and returns a function that removes it. */
  add(handler: (event: Event) => unknown): () => void {
    if (typeof handler !== "function") throw new InputError(`${this.method}() takes a function, not ${show(handler)}`);
    this.all = [...this.all, handler];
    return () => void (this.all = this.all.filter((other) => other !== handler));
  }
}
