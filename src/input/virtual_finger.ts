import { InputError, show } from "./errors.ts";
import type { Timeline } from "./timeline.ts";
import type { PenAxes, TouchInput } from "./types.ts";
import { type PointerOptions, VirtualPointer } from "./virtual_pointer.ts";

/** A finger that a script moves. Pressure is its only axis. */
export class VirtualFinger extends VirtualPointer {
  readonly #id: number;

  /** @ignore */
  constructor(timeline: Timeline, id: number, options: PointerOptions = {}) {
    super(timeline, options);
    if (!Number.isFinite(id)) throw new InputError(`A finger's id must be a number, not ${show(id)}`);
    this.#id = id;
  }

  /** Touches down at a position; by default, where it last was. A finger that is down lifts first. */
  down(x: number = this.x, y: number = this.y, axes: PenAxes = {}): this {
    this.up().place(x, y, axes);
    this.isDown = true;
    return this.report((t) => [this.#describe("down", t)]);
  }

  /** Lifts. */
  up(): this {
    return this.#lift("up");
  }

  /** Ends the touch as one that should never have counted, which undoes what it painted. */
  cancel(): this {
    return this.#lift("cancel");
  }

  /** The input for a move to where it now is. */
  protected describeMove(t: number): TouchInput {
    if (!this.isDown) throw new InputError("A finger cannot move while it is lifted: start with down(x, y)");
    return this.#describe("move", t);
  }

  #lift(phase: "up" | "cancel"): this {
    if (!this.isDown) return this;
    this.isDown = false;
    return this.report((t) => [this.#describe(phase, t)]);
  }

  #describe(phase: TouchInput["phase"], t: number): TouchInput {
    return { t, kind: "touch", phase, id: this.#id, x: this.x, y: this.y, pressure: this.axes.pressure };
  }
}
