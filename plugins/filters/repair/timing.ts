// The front of the repair filter: a clock that never falls, and the one queue in which inputs can wait.
import { type FilterContext, type FilterOut, type Input, isPointer, pointerKey } from "nibhost/plugin";
import { type Bench, WAIT, type Wait } from "./bench.ts";

const MOST_HOLD_MS = 50;
const MOST_HOLD_REPORTS = 3;
/** Bounds the queue when very many pointers report at once. */
const MOST_QUEUED = 256;
/** A fall in time up to this is two devices out of step, and not a new clock. */
const SKEW_MS = 20;
/** The pause that stands for a restart of the clock, whose true length nobody knows. */
const RESTART_MS = 8;

/** Carries time on from where it was, when the source's clock restarts or wraps. */
export class SteadyClock {
  #now = -Infinity;
  #offset = 0;

  constructor(readonly count: Bench["count"]) {}

  /** The input, at a time no earlier than the one before. */
  mend(input: Input): Input {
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

/** What has come after the input that is being judged. */
export interface Ahead {
  readonly inputs: readonly Input[];
  /** Whether there is time to wait for more. */
  readonly open: boolean;
}

/** Deals with an input, or asks to see it again with more ahead of it, which it may only while `ahead.open`. */
export type Judge = (input: Input, ahead: Ahead, out: FilterOut) => void | Wait;

/**
 * Shows inputs to a judge in order. While one waits, all later ones wait behind it, so order is kept and the bound on
 * holding is enforced here alone.
 */
export class Lookahead implements Ahead {
  readonly inputs: Input[] = [];
  open = true;
  #cancelTimer: (() => void) | undefined;

  constructor(readonly after: FilterContext<unknown>["after"], readonly judge: Judge) {}

  feed(input: Input, out: FilterOut): void {
    this.inputs.push(input);
    this.#drain(input.t, out);
  }

  /** Has everything judged on what is known. */
  release(out: FilterOut): void {
    this.#drain(Infinity, out);
  }

  #drain(now: number, out: FilterOut): void {
    this.#cancelTimer?.();
    this.#cancelTimer = undefined;
    while (this.inputs.length) {
      const due = this.inputs[0].t + MOST_HOLD_MS;
      this.open = now < due && !this.#isFull();
      const input = this.inputs.shift()!;
      if (this.judge(input, this, out) !== WAIT) continue;
      this.inputs.unshift(input);
      this.#cancelTimer = this.after(due - now, (out) => this.#drain(due, out));
      return;
    }
  }

  /** Whether any one source has an input here with three more behind it. */
  #isFull(): boolean {
    if (this.inputs.length <= MOST_HOLD_REPORTS) return false;
    const reports = new Map<number | string, number>();
    for (const input of this.inputs) {
      const source = isPointer(input) ? pointerKey(input) : input.kind;
      const earlier = reports.get(source) ?? 0;
      if (earlier === MOST_HOLD_REPORTS) return true;
      reports.set(source, earlier + 1);
    }
    return this.inputs.length >= MOST_QUEUED;
  }
}
