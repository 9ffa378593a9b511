import { checkInput } from "../input/check.ts";
import type { InputSink } from "../input/timeline.ts";
import type { Input } from "../input/types.ts";
import type { ContactLog } from "./contact_log.ts";
import { supersededMoves } from "./dispatch/compression.ts";
import type { Dispatcher } from "./dispatch/dispatcher.ts";
import { type ChainOptions, type ChosenFilter, FilterChain, type FilterChoice, FilterTally } from "./filter_chain.ts";
import { PresetFilters } from "./preset_filters.ts";

/** Carries inputs from any source through the filters to the dispatcher. It owns the host's clock. */
export class Pipeline implements InputSink {
  /** The host's time: that of the latest input or `advanceTo`, whichever is later. Nothing else moves it. */
  now = 0;
  /** Whether the handlers get only the latest of the moves that wait in the queue. */
  compress = false;
  /** Present while strokes keep their inputs. */
  contacts: ContactLog | undefined;
  /** What runs the brushes' intervals. */
  painterClock: { readonly nextDue: number; advanceTo(t: number): void } | undefined;
  readonly tally: FilterTally = new FilterTally();
  readonly presetFilters: PresetFilters;
  #filters!: FilterChain;
  #posted: Input[] = [];
  /**
   * The output of the filters. The inputs from `#next` up to `#count` have not been dispatched yet. They wait here
   * until the filters have returned, so that a handler that sends input never re-enters a running filter.
   */
  readonly #filtered: Input[] = [];
  #next = 0;
  #count = 0;
  /** The indexes in `#filtered` of the moves that compression keeps from the handlers. */
  #superseded: Set<number> | undefined;
  #depth = 0;
  /**
   * A filter may hold the latest input back until this time. The painter's clock waits meanwhile, or a brush would get
   * samples from after a lift that it has not been told of yet.
   */
  #heldUntil = -Infinity;

  /** Call `setFilters` before anything else. */
  constructor(
    readonly dispatcher: Dispatcher,
    readonly filterOptions: Omit<ChainOptions, "filters" | "sink" | "tally">,
  ) {
    const sink = (input: Input) => void (this.#filtered[this.#count++] = this.contacts?.afterFilters(input) ?? input);
    this.presetFilters = new PresetFilters({ ...filterOptions, sink, tally: this.tally });
  }

  /** The host's own filters, in the order that they run. */
  get filters(): readonly ChosenFilter[] {
    return this.#filters.chosen;
  }

  /** Starts new filters, once the old ones have let out what they hold. If one is refused, the old ones stay. */
  async setFilters(filters: readonly FilterChoice[]): Promise<void> {
    const sink = this.presetFilters.feed;
    const chain = await FilterChain.create({ ...this.filterOptions, filters, sink, tally: this.tally });
    if (this.#filters) this.release();
    this.#filters = chain;
    this.presetFilters.setHostKeys(chain.chosen.map(({ answer }) => answer.culprit.name));
  }

  /** Whether an input or a timer is being delivered, so that the caller is a plugin or a handler. */
  get busy(): boolean {
    return this.#depth > 0;
  }

  /** When the next timer of a filter, a recognizer or a brush is due, or Infinity. */
  get nextDue(): number {
    const brushes = Math.max(this.painterClock?.nextDue ?? Infinity, this.#heldUntil);
    return Math.min(this.#filtersDue, this.dispatcher.timers.nextDue, brushes);
  }

  /** Delivers inputs now. If one is not valid, none is delivered. */
  deliver(inputs: readonly Input[]): void {
    inputs.forEach(checkInput);
    for (const input of inputs) this.feed(input);
    this.advanceTo(this.now);
  }

  /** Takes one valid input. Follow the last of a run with `advanceTo`, which ends its frame. */
  feed(input: Input): void {
    this.#depth++;
    try {
      this.#filter(input);
      this.#dispatch();
    } finally {
      this.#depth--;
    }
  }

  /** Ends the frame of touches, and runs the timers that are due by `t`. */
  advanceTo(t: number): void {
    if (t > this.now) this.now = t;
    this.#whileBusy(() => {
      this.#advanceFilters(t);
      this.#dispatch();
      this.dispatcher.advanceTo(t);
      if (t >= this.#heldUntil) this.painterClock?.advanceTo(t);
    });
  }

  /** Queues an input until the running code yields, or until `drain`. */
  post(input: Input): void {
    checkInput(input);
    if (this.#posted.push(input) === 1) queueMicrotask(() => this.drain());
  }

  /** Delivers the queue. Called from a handler it does nothing, since later inputs would overtake the present one. */
  drain(): void {
    while (this.#posted.length && !this.busy) {
      const inputs = this.#posted;
      this.#posted = [];
      if (this.compress) this.#whileBusy(() => this.#feedCompressed(inputs));
      else for (const input of inputs) this.feed(input);
      this.advanceTo(this.now);
    }
  }

  /** Delivers the queue, and whatever the filters hold. */
  release(): void {
    this.drain();
    this.#whileBusy(() => {
      this.#filters.release();
      this.presetFilters.chain?.release();
      this.#dispatch();
      this.dispatcher.endFrame();
      this.#heldUntil = -Infinity;
      this.painterClock?.advanceTo(this.now);
    });
  }

  /** Drops the queue. */
  discard(): void {
    this.#posted = [];
  }

  get #filtersDue(): number {
    return Math.min(this.#filters.nextDue, this.presetFilters.chain?.nextDue ?? Infinity);
  }

  #advanceFilters(t: number): void {
    this.#filters.advanceTo(t);
    this.presetFilters.chain?.advanceTo(t);
  }

  #filter(input: Input): void {
    if (input.t > this.now) this.now = input.t;
    this.#advanceFilters(input.t);
    const count = this.#count;
    this.#filters.feed(this.contacts?.beforeFilters(input) ?? input);
    const passed = this.#count > count && this.#filtered[this.#count - 1].t >= input.t;
    const due = passed ? Infinity : this.#filtersDue;
    this.#heldUntil = due < Infinity ? due : -Infinity;
  }

  /**
   * Dispatches the output of the filters. If a handler sends more input, the inner call continues from the same index.
   */
  #dispatch(): void {
    while (this.#next < this.#count) {
      const index = this.#next++;
      this.dispatcher.feed(this.#filtered[index], this.#superseded?.has(index));
    }
    this.#next = this.#count = 0;
    this.#superseded = undefined;
  }

  /** Filters and recognizers get every input. Only the handlers skip the moves that later ones replace. */
  #feedCompressed(inputs: readonly Input[]): void {
    for (const input of inputs) this.#filter(input);
    this.#superseded = supersededMoves(this.#filtered.slice(0, this.#count));
    this.#dispatch();
  }

  #whileBusy(action: () => void): void {
    this.#depth++;
    try {
      action();
    } finally {
      this.#depth--;
    }
  }
}
