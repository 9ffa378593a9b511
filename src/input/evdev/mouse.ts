import type { Area, Surface } from "./axes.ts";
import { type Emit, MOUSE_BUTTONS, reportWheel } from "./buttons.ts";
import { ABS, REL } from "./codes.ts";
import type { DeviceState } from "./state.ts";

/**
 * Reads a mouse. A relative one starts in the middle of its area, moves one pixel for each count, and stops at the
 * edges.
 */
export class MouseReader {
  #x: number;
  #y: number;
  #buttons = 0;
  /** Whether it last moved by counts. Some mice declare absolute axes too, and use them seldom or never. */
  #isRelative = false;
  /** Whether the wheel has a high-resolution axis. Such a wheel reports each turn on both axes, so only one is read. */
  #fineWheel = false;

  /** @param surface Where an absolute mouse, such as a virtual machine's, points. */
  constructor(private readonly area: Area, private readonly surface: Surface | undefined, private readonly emit: Emit) {
    this.#x = area.width / 2;
    this.#y = area.height / 2;
  }

  report(t: number, state: DeviceState): void {
    const { axes, relative, keys } = state;
    if (relative[REL.X] || relative[REL.Y]) this.#isRelative = true;
    else if (state.moved) this.#isRelative = false;
    const surface = this.#isRelative ? undefined : this.surface;
    const x = surface?.x(axes[ABS.X]) ?? Math.min(Math.max(this.#x + relative[REL.X], 0), this.area.width);
    const y = surface?.y(axes[ABS.Y]) ?? Math.min(Math.max(this.#y + relative[REL.Y], 0), this.area.height);
    if (x !== this.#x || y !== this.#y) this.emit({ t, kind: "mouse", phase: "move", x, y, buttons: this.#buttons });
    this.#x = x;
    this.#y = y;

    for (const { key, button, bit } of MOUSE_BUTTONS) {
      if (Boolean(keys[key]) === Boolean(this.#buttons & bit)) continue;
      this.#buttons ^= bit;
      this.emit({ t, kind: "mouse", phase: keys[key] ? "down" : "up", x, y, buttons: this.#buttons, button });
    }
    this.#fineWheel ||= relative[REL.WHEEL_HI_RES] !== 0 || relative[REL.HWHEEL_HI_RES] !== 0;
    reportWheel(t, x, y, state, this.emit, this.#fineWheel);
  }
}
