import { InputError, show } from "../input/errors.ts";

interface Timer {
  due: number;
  callback: () => void;
}

/** A timer that sets itself again with no delay must not stop time. */
const LEAST_DELAY_MS = 0.01;

/** Time as the inputs tell it, with timers. It never runs backward. */
export class Clock {
  now = 0;
  /** Soonest first; those due together keep their order. */
  #timers: Timer[] = [];

  /** When the next timer is due, or Infinity. */
  get nextDue(): number {
    return this.#timers.length ? this.#timers[0].due : Infinity;
  }

  /** Sets a timer, and gives a function that calls it off. */
  after(ms: number, callback: () => void): () => void {
    if (!(ms >= 0)) throw new InputError(`after() takes 0 or more milliseconds, not ${show(ms)}`);
    const timer = { due: this.now + Math.max(ms, LEAST_DELAY_MS, this.now * Number.EPSILON), callback };
    this.#timers.splice(this.#timers.findLastIndex(({ due }) => due <= timer.due) + 1, 0, timer);
    return () => {
      const index = this.#timers.indexOf(timer);
      if (index >= 0) this.#timers.splice(index, 1);
    };
  }

  /** Moves on to `t`, and runs each timer on the way at its own time. */
  advanceTo(t: number): void {
    while (this.#timers.length && this.#timers[0].due <= t) {
      const { due, callback } = this.#timers.shift()!;
      this.now = Math.max(this.now, due);
      callback();
    }
    if (t > this.now) this.now = t;
  }

  /** Calls off every timer. */
  clear(): void {
    this.#timers = [];
  }
}
