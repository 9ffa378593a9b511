import { inputFault } from "../input/check.ts";
import { isPointer, pointerKey } from "../input/contacts.ts";
import { InputError } from "../input/errors.ts";
import type { InputSink } from "../input/timeline.ts";
import type { Input } from "../input/types.ts";
import type { Dispatcher } from "./dispatch/dispatcher.ts";
import { type ChainOptions, FilterChain } from "./filter_chain.ts";

/** Carries inputs from any source through the filters to dispatch, and keeps the time. */
export class Pipeline implements InputSink {
  now = 0;
  /** Whether moves that wait in the queue merge into the latest for the handlers. */
  compress = false;
  filters!: FilterChain;
  #posted: Input[] = [];
  /** While a queue is being compressed, what has come out of the filters. */
  #filtered: Input[] | undefined;
  #depth = 0;

  private constructor(readonly dispatcher: Dispatcher) {}

  static async create(dispatcher: Dispatcher, options: Omit<ChainOptions, "sink">): Promise<Pipeline> {
    const pipeline = new Pipeline(dispatcher);
    const sink = (input: Input) => pipeline.#filtered ? void pipeline.#filtered.push(input) : dispatcher.feed(input);
    pipeline.filters = await FilterChain.create({ ...options, sink });
    return pipeline;
  }

  /** Whether an input or a timer is being delivered, so that the caller is a plugin or a handler. */
  get busy(): boolean {
    return this.#depth > 0;
  }

  /** When the next timer of a filter or a recognizer is due, or Infinity. */
  get nextDue(): number {
    return Math.min(this.filters.nextDue, this.dispatcher.clock.nextDue);
  }

  /** Delivers inputs now. If one is not valid, none is delivered. */
  deliver(inputs: readonly Input[]): void {
    inputs.forEach(check);
    for (const input of inputs) this.feed(input);
    this.advanceTo(this.now);
  }

  /** Takes one valid input. Follow the last of a run with `advanceTo`, which ends its frame. */
  feed(input: Input): void {
    if (input.t > this.now) this.now = input.t;
    this.#depth++;
    try {
      this.filters.advanceTo(input.t);
      this.filters.feed(input);
    } finally {
      this.#depth--;
    }
  }

  /** Ends the frame of touches, and runs the timers that are due by `t`. */
  advanceTo(t: number): void {
    if (t > this.now) this.now = t;
    this.#whileBusy(() => {
      this.filters.advanceTo(t);
      this.dispatcher.advanceTo(t);
    });
  }

  /** Queues an input until the running code yields, or until `drain`. */
  post(input: Input): void {
    check(input);
    if (this.#posted.push(input) === 1) queueMicrotask(() => this.drain());
  }

  /** Delivers the queue. Called from a handler it does nothing, since later inputs would overtake the present one. */
  drain(): void {
    while (this.#posted.length && !this.busy) {
      const inputs = this.#posted;
      this.#posted = [];
      if (this.compress) this.#feedCompressed(inputs);
      else for (const input of inputs) this.feed(input);
      this.advanceTo(this.now);
    }
  }

  /** Delivers the queue, and whatever the filters hold. */
  release(): void {
    this.drain();
    this.#whileBusy(() => {
      this.filters.release();
      this.dispatcher.endFrame();
    });
  }

  /** Drops the queue. */
  discard(): void {
    this.#posted = [];
  }

  /** Filters and recognizers get every input; only the handlers are spared the moves that later ones supersede. */
  #feedCompressed(inputs: readonly Input[]): void {
    const filtered: Input[] = this.#filtered = [];
    try {
      for (const input of inputs) this.feed(input);
    } finally {
      this.#filtered = undefined;
    }
    const superseded = supersededMoves(filtered);
    this.#whileBusy(() => filtered.forEach((input, index) => this.dispatcher.feed(input, superseded.has(index))));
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

/** Throws unless a value is a valid input. */
export function check(input: Input): void {
  const fault = inputFault(input);
  if (fault) throw new InputError(`Cannot take that input: ${fault}`);
}

/** The places of the moves that a later move of the same pointer follows, with only moves between. */
function supersededMoves(inputs: readonly Input[]): Set<number> {
  const superseded = new Set<number>();
  const moving = new Set<number>();
  for (let index = inputs.length - 1; index >= 0; index--) {
    const input = inputs[index];
    if (input.phase !== "move" || !isPointer(input)) moving.clear();
    else if (moving.has(pointerKey(input))) superseded.add(index);
    else moving.add(pointerKey(input));
  }
  return superseded;
}
