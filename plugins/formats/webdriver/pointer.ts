import { buttonBit, type Input, type PenAxes, turn, wrapDegrees } from "nibhost/plugin";
import { CONTACT_BITS, DOM_AXES, ERASER_BUTTON } from "../_dom.ts";

/** The kinds of pointer that WebDriver knows. */
export type PointerType = "pen" | "touch" | "mouse";

/** A WebDriver pointer: where it is, what it holds, and the inputs that its actions make. */
export class WebDriverPointer {
  x = 0;
  y = 0;
  #buttons = 0;
  #axes: PenAxes = {};

  constructor(private readonly kind: PointerType, private readonly id: number, private readonly inputs: Input[]) {}

  /** Moves in a straight line, blending the axes, and reports `steps` times on the way. */
  move(t: number, duration: number, steps: number, x: number, y: number, axes: PenAxes): void {
    const from = { x: this.x, y: this.y, ...this.#axes };
    for (let step = 1; step <= steps; step++) {
      const remaining = 1 - step / steps;
      this.x = x - (x - from.x) * remaining;
      this.y = y - (y - from.y) * remaining;
      for (const axis of DOM_AXES) {
        const to = axes[axis];
        if (to === undefined) continue;
        const start = from[axis] ?? to;
        this.#axes[axis] = axis === "rotation"
          ? wrapDegrees(to - turn(start, to) * remaining)
          : to - (to - start) * remaining;
      }
      // A touch screen does not report a finger that is not touching it.
      if (this.kind !== "touch" || this.#buttons) this.#send(t + duration * step / steps, "move");
    }
  }

  /** Presses or releases a button. It does nothing if the button is already in that state. */
  press(t: number, button: number, down: boolean, axes: PenAxes): void {
    const bit = this.kind === "touch" ? 1 : buttonBit(button);
    if (!bit || Boolean(this.#buttons & bit) === down) return;
    this.#buttons ^= bit;
    const barrel = this.kind === "pen" && !(bit & CONTACT_BITS);
    if (down && !barrel) this.#axes = { ...this.#axes, pressure: undefined, ...axes };
    if (!down && !barrel && this.#axes.pressure !== undefined) this.#axes.pressure = 0;
    this.#send(t, barrel ? "button" : down ? "down" : "up", button);
  }

  cancel(t: number): void {
    if (this.kind === "touch" && this.#buttons) this.#send(t, "cancel");
    else for (let button = 0; button <= ERASER_BUTTON; button++) this.press(t, button, false, {});
    this.#buttons = 0;
  }

  #send(t: number, phase: Input["phase"], button?: number): void {
    const { kind, id, x, y } = this;
    const input: Record<string, unknown> = { t, kind, phase, x, y };
    if (kind !== "mouse") input.id = id;
    for (const axis of kind === "pen" ? DOM_AXES : kind === "touch" ? ["pressure"] as const : []) {
      if (this.#axes[axis] !== undefined) input[axis] = this.#axes[axis];
    }
    if (kind === "pen" && (this.#buttons & 32 || button === ERASER_BUTTON)) input.end = "eraser";
    if (kind !== "touch") Object.assign(input, { buttons: this.#buttons }, button === undefined ? {} : { button });
    this.inputs.push(input as unknown as Input);
  }
}
