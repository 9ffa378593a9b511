import type { Reporter } from "../reporter.ts";
import type { EventFilter, TargetEvent } from "./target.ts";

/**
 * The result of offering an event to one target. `swallowed` is by a filter, and `failed` means that a handler threw.
 */
export type Outcome = "accepted" | "ignored" | "swallowed" | "failed";

/** Calls the event filters and handlers of a target, and reports what they throw. */
export class EventDelivery {
  /** The filters of the whole tree, last installed first. */
  #filters: readonly EventFilter[] = [];

  constructor(readonly reporter: Reporter) {}

  /** Installs a filter for the whole tree, and returns a function that removes it. */
  installFilter(filter: EventFilter): () => void {
    this.#filters = [filter, ...this.#filters];
    return () => void (this.#filters = this.#filters.filter((other) => other !== filter));
  }

  /**
   * Offers an event to its target. The tree's filters see an event only once, at the `first` target that it is offered
   * to.
   */
  offer(event: TargetEvent, first: boolean): Outcome {
    const { target } = event;
    if (target.removed) return "ignored";
    if (first && this.#filters.length && this.#swallows(this.#filters, event)) return "swallowed";
    if (target.eventFilters.length && this.#swallows(target.eventFilters, event)) return "swallowed";
    let outcome: Outcome = "ignored";
    for (const handler of target.handlers(event.kind)) {
      event.accepted = true;
      try {
        handler(event);
        if (event.accepted && outcome === "ignored") outcome = "accepted";
      } catch (thrown) {
        this.reporter.error({ kind: `${event.kind} handler of`, name: target.name }, thrown);
        outcome = "failed";
      }
    }
    return outcome;
  }

  #swallows(filters: readonly EventFilter[], event: TargetEvent): boolean {
    for (const filter of filters) {
      try {
        if (filter(event) === true) return true;
      } catch (thrown) {
        this.reporter.error({ kind: "event filter", name: filter.name || event.target.name }, thrown);
      }
    }
    return false;
  }
}
