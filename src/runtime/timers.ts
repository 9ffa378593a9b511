import { InputError, show } from "../input/errors.ts";

interface Timer {
  due: number;
  callback: () => void;
}

/** Without a minimum, a timer that sets itself again with no delay would run for ever. */
const MIN_DELAY_MS = 0.01;

/**
 * The timers of one consumer of inputs: a filter, or the gesture recognizers.
 *
 * This is not a clock of its own. The host's time is `Pipeline.now`. But a filter may hold inputs back or change their
 * times, so a later consumer can be at an earlier point of the stream, and its timers must count from that point.
 */
export class TimerQueue {
  /** The time that this consumer has reached. It never decreases. */
  now = 0;
  /** Soonest first. Timers that are due together stay in the order that they were set. */
  #timers: Timer[] = [];

  /** When the next timer is due, or Infinity. */
  get nextDue(): number {
    return this.#timers.length ? this.#timers[0].due : Infinity;
  }

  /** Sets a timer, and returns a function that cancels it. */
  after(ms: number, callback: () => void): () => void {
    if (!(ms >= 0)) throw new InputError(`after() takes 0 or more milliseconds, not ${show(ms)}`);
    const timer = { due: this.now + Math.max(ms, MIN_DELAY_MS, this.now * Number.EPSILON), callback };
    this.#timers.splice(this.#timers.findLastIndex(({ due }) => due <= timer.due) + 1, 0, timer);
    return () => {
      const index = this.#timers.indexOf(timer);
      if (index >= 0) this.#timers.splice(index, 1);
    };
  }

  /** Runs the timers that are due by `t`, each with `now` at its own time, and then moves on to `t`. */
  advanceTo(t: number): void {
    while (this.#timers.length && this.#timers[0].due <= t) {
      const { due, callback } = this.#timers.shift()!;
      this.now = Math.max(this.now, due);
      callback();
    }
    if (t > this.now) this.now = t;
  }

  /** Cancels every timer. */
  clear(): void {
    this.#timers = [];
  }
}
