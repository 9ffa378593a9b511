import type { Timeline } from "./timeline.ts";
import type { Input } from "./types.ts";
import { VirtualFinger } from "./virtual_finger.ts";
import { type PenOptions, VirtualPen } from "./virtual_pen.ts";
import type { PointerOptions } from "./virtual_pointer.ts";

/** What virtual pens and fingers act on, with the clock that they share: a host, or a driver of another program. */
export abstract class Stage {
  readonly #timeline: Timeline;

  /** @ignore */
  constructor(timeline: Timeline) {
    this.#timeline = timeline;
  }

  /** The time on the clock, in milliseconds. */
  get now(): number {
    return this.#timeline.now;
  }

  /** A new virtual pen. */
  pen(options?: PenOptions): VirtualPen {
    return new VirtualPen(this.#timeline, options ?? undefined);
  }

  /** A new virtual finger. */
  touch(id: number = 0, options?: PointerOptions): VirtualFinger {
    return new VirtualFinger(this.#timeline, id, options ?? undefined);
  }

  /** Runs actions that each start now, and merges their inputs by time. */
  together(...actions: (() => unknown)[]): void {
    this.#timeline.together(actions);
  }

  /** Lets time pass with no input. */
  wait(ms: number): void {
    this.#timeline.wait(ms);
  }

  /** Sends an input as it is. Touches of one frame go together, as a list. */
  send(input: Input | readonly Input[]): void {
    this.#timeline.emit([input].flat());
  }
}
