import type { Input } from "../input/types.ts";
import type { Host } from "../runtime/mod.ts";

/** `setTimeout` fires at once if it is given much more than this. */
const MAX_DELAY_MS = 2 ** 30;

/**
 * Puts a page's inputs on a host's clock, and runs the host's timers in real time. A host's clock moves only with its
 * input, and a script can put it hours ahead of the page's.
 */
export class RealTimeClock {
  readonly #host: Host;
  readonly #isAttached: () => boolean;
  /** What is added to an event's time stamp to give the host's time. */
  #offset = -Infinity;
  /** The host's time after the latest inputs from the page. */
  #sentUntil = -Infinity;
  /** The host's time when it was last seen to change, and the real time then. Timers are measured from this. */
  #anchor = { host: NaN, real: 0 };
  #timer: ReturnType<typeof setTimeout> | undefined;

  constructor(host: Host, isAttached: () => boolean) {
    this.#host = host;
    this.#isAttached = isAttached;
  }

  /** Sends inputs that have the page's time stamps. They keep their spacing in time. */
  send(inputs: readonly Input[]): void {
    if (!inputs.length) return;
    const host = this.#host;
    // If a script or a timer has moved the host's clock, the page's inputs go on from there.
    if (host.now !== this.#sentUntil) this.#offset = Math.max(this.#offset, host.now + 1 - inputs[0].t);
    let t = host.now;
    host.send(inputs.map((input) => ({ ...input, t: t = Math.max(t, input.t + this.#offset) })));
    this.#sentUntil = host.now;
    this.scheduleTimer();
  }

  /** Arranges to wake when the host's next timer is due, if it has one. */
  scheduleTimer(): void {
    this.stop();
    if (!this.#isAttached()) return;
    const host = this.#host;
    if (host.now !== this.#anchor.host) this.#anchor = { host: host.now, real: performance.now() };
    const due = host.nextTimer;
    if (due === Infinity) return;
    const realDue = this.#anchor.real + due - this.#anchor.host;
    this.#timer = setTimeout(() => {
      if (!this.#isAttached()) return;
      // A timeout is always a little late. That must not add up over a run of timers.
      if (due > host.now) this.#anchor = { host: due, real: realDue };
      host.advanceTo(due);
      this.scheduleTimer();
    }, Math.min(Math.max(realDue - performance.now(), 0), MAX_DELAY_MS));
  }

  /** Lets the host's clock go on from where it stopped, without catching up on the time for which it was idle. */
  resume(): void {
    if (this.#host.nextTimer === Infinity) return;
    this.#anchor = { host: this.#host.now, real: performance.now() };
    this.#offset = this.#sentUntil = -Infinity;
    this.scheduleTimer();
  }

  stop(): void {
    clearTimeout(this.#timer);
  }
}
