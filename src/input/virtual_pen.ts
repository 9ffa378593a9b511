import { buttonBit } from "./contacts.ts";
import { wrapDegrees } from "./angles.ts";
import { inputFault } from "./check.ts";
import { InputError, show } from "./errors.ts";
import type { Timeline } from "./timeline.ts";
import type { End, PenAxes, PenInput, Tool } from "./types.ts";
import { type PointerOptions, VirtualPointer } from "./virtual_pointer.ts";

/** Which pen it is. */
export interface PenOptions extends PointerOptions {
  /** `stylus` by default. */
  tool?: Tool;
  /** `tip` by default. */
  end?: End;
  /** By default, one that no pen drawing at the same time has. */
  id?: number;
}

const TIP = 0;
const ERASER = 5;

/** A pen that a script moves. Each call acts at once on the virtual clock, and gives the pen back. */
export class VirtualPen extends VirtualPointer {
  readonly #timeline: Timeline;
  readonly #tool: Tool;
  readonly #end: End;
  readonly #givenId: number | undefined;
  #id = 0;
  #buttons = 0;

  /** @ignore */
  constructor(timeline: Timeline, options: PenOptions = {}) {
    super(timeline, options);
    const { tool = "stylus", end = "tip", id } = options;
    const problem = inputFault({ t: 0, kind: "pen", phase: "enter", x: 0, y: 0, tool, end, id });
    if (problem) throw new InputError(`Cannot make that pen: ${problem}`);
    this.#timeline = timeline;
    this.#tool = tool;
    this.#end = end;
    this.#givenId = id;
  }

  /** Touches down at a position; by default, where it is. A pen that is down lifts first. */
  down(x: number = this.x, y: number = this.y, axes: PenAxes = {}): this {
    this.up().place(x, y, axes);
    return this.report((t) => {
      const entering = this.#approach(t);
      this.isDown = true;
      this.#timeline.touching.add(this.#id);
      return [...entering, this.#change("down", t, this.#contactButton, true)];
    });
  }

  /** Lifts, and stays near. */
  up(): this {
    if (!this.isDown) return this;
    this.isDown = false;
    this.#timeline.touching.delete(this.#id);
    return this.report((t) => [this.#change("up", t, this.#contactButton, false)]);
  }

  /** Goes to a position above the tablet, in one report. From there `lineTo` moves it without touching. */
  hover(x: number, y: number, axes: PenAxes = {}): this {
    this.up().place(x, y, axes);
    return this.report((t) => [...this.#approach(t), this.describeMove(t)]);
  }

  /** Presses a barrel button: 2, the lower one and the default, or 1, the upper, as Pointer Events number them. */
  press(button: number = 2): this {
    return this.#button(button, true);
  }

  /** Releases a barrel button. */
  release(button: number = 2): this {
    return this.#button(button, false);
  }

  /** Lifts, and goes out of the tablet's range. */
  leave(): this {
    this.up();
    if (Number.isNaN(this.x) || !this.#timeline.near.delete(this.#id)) return this;
    this.#buttons = 0;
    return this.report((t) => [this.#describe("leave", t)]);
  }

  /** The input for a move to where it now is. */
  protected describeMove(t: number): PenInput {
    return this.#describe("move", t);
  }

  get #contactButton(): number {
    return this.#end === "eraser" ? ERASER : TIP;
  }

  #button(button: number, pressed: boolean): this {
    if (![1, 2, 3, 4].includes(button)) throw new InputError(`A barrel button is 1 to 4, not ${show(button)}`);
    if (Number.isNaN(this.x)) throw new InputError("It has no position yet: start with down(x, y) or hover(x, y)");
    return this.report((t) => [this.#change("button", t, button, pressed)]);
  }

  /** Brings the pen into range. Returns its `enter` input, or nothing if it was in range already. */
  #approach(t: number): PenInput[] {
    const { near } = this.#timeline;
    this.#id = this.#givenId ?? this.#timeline.freeId();
    const identity = `${this.#tool} ${this.#end}`;
    if (near.get(this.#id) === identity) return [];
    near.set(this.#id, identity);
    return [this.#describe("enter", t)];
  }

  #change(phase: PenInput["phase"], t: number, button: number, pressed: boolean): PenInput {
    this.#buttons = pressed ? this.#buttons | buttonBit(button) : this.#buttons & ~buttonBit(button);
    const input = this.#describe(phase, t);
    input.button = button;
    return input;
  }

  #describe(phase: PenInput["phase"], t: number): PenInput {
    const { x, y, axes: { tiltX, tiltY, tangential, rotation, z } } = this;
    const pressure = this.isDown ? this.axes.pressure : 0;
    const input: PenInput = { t, kind: "pen", phase, x, y, tool: this.#tool, end: this.#end, id: this.#id, pressure };
    if (tiltX !== undefined) input.tiltX = tiltX;
    if (tiltY !== undefined) input.tiltY = tiltY;
    if (tangential !== undefined) input.tangential = tangential;
    if (rotation !== undefined) input.rotation = wrapDegrees(rotation);
    if (z !== undefined) input.z = z;
    input.buttons = this.#buttons;
    return input;
  }
}
