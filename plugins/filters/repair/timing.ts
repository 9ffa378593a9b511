// The first steps of the repair filter: a clock that never runs backward, and the only queue in which inputs wait.
import { type FilterContext, type FilterOut, type Input, isPointer, pointerKey } from "nibhost/plugin";
import { type RepairContext, WAIT, type Wait } from "./context.ts";

const MAX_HOLD_MS = 50;
const MAX_HOLD_REPORTS = 3;
/** Bounds the queue when very many pointers report at once. */
const MAX_QUEUED = 256;
/** If time steps back by no more than this, two devices are out of sync, and the clock has not restarted. */
const SKEW_MS = 20;
/** The pause to assume when the clock restarts, since the real one is unknown. */
const RESTART_MS = 8;

/** Keeps time running forward when the source's clock restarts or wraps. */
export class MonotonicClock {
  #now = -Infinity;
  #offset = 0;

  constructor(readonly count: RepairContext["count"]) {}

  /** The input, at a time no earlier than the one before. */
  correct(input: Input): Input {
    if (input.t >= this.#now) {
      this.#offset = 0;
      this.#now = input.t;
      return input;
    }
    const fall = this.#now - (input.t + this.#offset);
    if (fall > SKEW_MS) this.#offset += fall + RESTART_MS;
    this.#now = Math.max(this.#now, input.t + this.#offset);
    if (fall > 0) this.count("backward-time", this.#now);
    return { ...input, t: this.#now };
  }
}

/** The inputs that have arrived after the one that is being handled. */
export interface Upcoming {
  readonly inputs: readonly Input[];
  /** Whether there is time to wait for more. */
  readonly open: boolean;
}

/**
 * Handles an input, or returns WAIT to get it again when more have arrived. It may wait only while `upcoming.open` is
 * true.
 */
export type InputHandler = (input: Input, upcoming: Upcoming, out: FilterOut) => void | Wait;

/**
 * Passes inputs to a handler in order. While one input waits, all later ones wait behind it. So their order is kept,
 * and only this class has to limit how long an input is held.
 */
export class LookaheadQueue implements Upcoming {
  readonly inputs: Input[] = [];
  open = true;
  #cancelTimer: (() => void) | undefined;

  constructor(readonly after: FilterContext<unknown>["after"], readonly handle: InputHandler) {}

  feed(input: Input, out: FilterOut): void {
    if (this.inputs.length === 0) {
      // Nearly every input finds the queue empty, and does not have to wait.
      this.open = true;
      if (this.handle(input, this, out) === WAIT) this.#hold(input, input.t);
      return;
    }
    this.inputs.push(input);
    this.#drain(input.t, out);
  }

  /** Handles every queued input now, without waiting for more. */
  release(out: FilterOut): void {
    this.#drain(Infinity, out);
  }

  #drain(now: number, out: FilterOut): void {
    this.#cancelTimer?.();
    this.#cancelTimer = undefined;
    while (this.inputs.length) {
      this.open = now < this.inputs[0].t + MAX_HOLD_MS && !this.#isFull();
      const input = this.inputs.shift()!;
      if (this.handle(input, this, out) === WAIT) return this.#hold(input, now);
    }
  }

  /** Puts an input back at the head of the queue, until more arrive or its time is up. */
  #hold(input: Input, now: number): void {
    const due = input.t + MAX_HOLD_MS;
    this.inputs.unshift(input);
    this.#cancelTimer = this.after(due - now, (out) => this.#drain(due, out));
  }

  /** Whether any one source has an input here with three more behind it. */
  #isFull(): boolean {
    if (this.inputs.length <= MAX_HOLD_REPORTS) return false;
    const reports = new Map<number | string, number>();
    for (const input of this.inputs) {
      const source = isPointer(input) ? pointerKey(input) : input.kind;
      const earlier = reports.get(source) ?? 0;
      if (earlier === MAX_HOLD_REPORTS) return true;
      reports.set(source, earlier + 1);
    }
    return this.inputs.length >= MAX_QUEUED;
  }
}
