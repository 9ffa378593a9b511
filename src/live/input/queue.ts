import { setImmediate } from "node:timers";
import type { Input } from "../../input/types.ts";
import type { Host, InputRouter } from "../../runtime/mod.ts";
import type { WindowClock } from "./clock.ts";
import { DoubleClickFilter } from "./double_clicks.ts";
import { PalmRejection } from "./palm_rejection.ts";
import { Signal } from "../signal.ts";

/**
 * Sends the inputs of all the window's sources to its router in order, without palms and stray second clicks. It runs
 * timers while no input comes.
 */
export class InputQueue {
  /** How many inputs it has routed. */
  count = 0;
  /** Is emitted after it has routed some. */
  readonly routed = new Signal();
  /** Is emitted after it has run timers, which may have painted. */
  readonly ranTimers = new Signal();
  /** A `raw` host is given every touch on the canvas, so that it can be recorded as the device sent it. */
  readonly palms: PalmRejection = new PalmRejection(({ x, y }) => {
    const { root, canvas } = this.router;
    return this.getHost().raw && (root.targetAt(x, y) ?? canvas) === canvas;
  });
  readonly doubleClicks = new DoubleClickFilter();
  /** In the window's time. */
  readonly #waiting: Input[] = [];
  #routing = false;
  #pause: Promise<void> | undefined;
  #timer: ReturnType<typeof setTimeout> | undefined;
  #stopped = false;

  /** @param getHost Returns the host that the window shows now. */
  constructor(readonly router: InputRouter, readonly clock: WindowClock, readonly getHost: () => Host) {}

  /** Takes a batch of inputs whose times are those of `source`, and routes it unless the queue is paused. */
  add(source: object, inputs: readonly Input[]): void {
    if (!inputs.length || this.#stopped) return;
    for (const input of this.clock.fromSource(source, inputs)) this.#waiting.push(input);
    this.#route();
  }

  /**
   * Holds later inputs back until the next turn of the event loop. An action or a dialog's answer takes effect through
   * promises, and keys that are typed ahead must find the dialog that it opens.
   *
   * @param until Something to wait for as well, such as the clipboard's text.
   */
  pause(until?: Promise<unknown>): void {
    const turn = new Promise((resolve) => setImmediate(resolve));
    const earlier = this.#pause;
    const pause: Promise<void> = this.#pause = Promise.allSettled([earlier, turn, until]).then(() => {
      if (this.#pause !== pause) return;
      this.#pause = undefined;
      this.#route();
    });
  }

  /** Resolves when every input so far has been routed. */
  async catchUp(): Promise<void> {
    while (this.#pause) await this.#pause;
  }

  /** Sets a real timer for the moment when the next timer of the router or of the host is due. */
  scheduleTimers(): void {
    const { router, clock, getHost } = this;
    clearTimeout(this.#timer);
    if (this.#stopped || getHost().disposed) return;
    const due = Math.min(router.nextTimer, clock.nextTimerOf(getHost()));
    if (due === Infinity) return;
    this.#timer = setTimeout(() => {
      if (getHost().disposed) return;
      router.advanceTo(due);
      clock.advance(getHost(), due);
      this.scheduleTimers();
      this.ranTimers.emit();
    }, Math.min(Math.max(due - clock.now, 0), 2 ** 30));
  }

  stop(): void {
    this.#stopped = true;
    clearTimeout(this.#timer);
  }

  #route(): void {
    if (this.#routing) return;
    const waiting = this.#waiting;
    let [start, end, t] = [0, 0, this.router.now];
    this.#routing = true;
    try {
      while (end < waiting.length && !this.#pause) {
        // Two sources may overlap in time. These inputs are the queue's own copies, so they can be changed.
        const input = waiting[end++];
        t = input.t = Math.max(t, input.t);
        if (end < waiting.length && !mayRunAction(input, waiting[end])) continue;
        const batch = this.palms.filter(waiting.slice(start, start = end));
        this.router.send(batch.filter((input) => this.doubleClicks.admits(input)));
      }
    } finally {
      this.#routing = false;
      waiting.splice(0, end);
    }
    if (!end) return;
    this.count += end;
    this.scheduleTimers();
    this.routed.emit();
  }
}

/**
 * Whether an input is a key or a lift, which may run an action and so pause the queue. A frame of fingers is not split.
 */
function mayRunAction(input: Input, next: Input): boolean {
  if (input.kind === "touch" && next.kind === "touch" && next.t === input.t) return false;
  return input.kind === "key" || input.phase === "up";
}
