import type { Input } from "../types.ts";
import { BTN, REL } from "./codes.ts";
import type { DeviceState } from "./state.ts";

/** Where decoded inputs go. */
export type Emit = (input: Input) => void;

/** A key, with its number in `button` and its bit in `buttons`, as in Pointer Events. */
export interface Button {
  key: number;
  button: number;
  bit: number;
}

/** The buttons of a mouse or a puck. */
export const MOUSE_BUTTONS: readonly Button[] = [
  { key: BTN.LEFT, button: 0, bit: 1 },
  { key: BTN.RIGHT, button: 2, bit: 2 },
  { key: BTN.MIDDLE, button: 1, bit: 4 },
  { key: BTN.SIDE, button: 3, bit: 8 },
  { key: BTN.EXTRA, button: 4, bit: 16 },
];

/** The buttons on a pen's barrel. */
export const BARREL_BUTTONS: readonly Button[] = [
  { key: BTN.STYLUS, button: 2, bit: 2 },
  { key: BTN.STYLUS2, button: 1, bit: 4 },
  { key: BTN.STYLUS3, button: 3, bit: 8 },
];

const range = (first: number, length: number) => Array.from({ length }, (_, index) => first + index);

/** The keys of a pad's buttons, in the order that Linux's tablet drivers hand them out. */
export const PAD_KEYS: readonly number[] = [...range(BTN.PAD_0, 10), ...range(BTN.GAMEPAD, 6), ...range(BTN.BASE, 2)];

/** Small tablets report their few buttons with a mouse's key codes. */
const SMALL_PAD_KEYS: readonly number[] = [BTN.LEFT, BTN.RIGHT, BTN.MIDDLE, BTN.FORWARD, BTN.BACK];

/** Reads the buttons on the tablet itself. */
export class PadReader {
  readonly #keys: readonly number[];
  readonly #held = new Set<number>();

  /** @param isOnlyPad Whether the device is nothing but a pad, so that no key can be a mouse's. */
  constructor(declared: ReadonlySet<number>, isOnlyPad: boolean, private readonly emit: Emit) {
    const small = isOnlyPad ? SMALL_PAD_KEYS.filter((key) => declared.has(key)) : [];
    this.#keys = declared.has(BTN.PAD_0) ? [...PAD_KEYS, ...small] : [...small, ...PAD_KEYS];
  }

  report(t: number, state: DeviceState): void {
    for (const key of state.changedKeys) {
      const button = this.#keys.indexOf(key);
      const down = state.keys[key] === 1;
      if (button < 0 || down === this.#held.has(key)) continue;
      if (down) this.#held.add(key);
      else this.#held.delete(key);
      this.emit({ t, kind: "pad", phase: down ? "down" : "up", button });
    }
  }
}

/** The pixels that one click of a wheel scrolls. A high-resolution axis also counts 120 for each click. */
const PIXELS_PER_CLICK = 120;

/** Sends the turn of the wheels in this frame, if there was one. */
export function reportWheel(
  t: number,
  x: number,
  y: number,
  { relative, hasRelativeMotion }: DeviceState,
  emit: Emit,
  fine: boolean,
) {
  if (!hasRelativeMotion) return;
  const dx = fine ? relative[REL.HWHEEL_HI_RES] : relative[REL.HWHEEL] * PIXELS_PER_CLICK;
  const up = fine ? relative[REL.WHEEL_HI_RES] : relative[REL.WHEEL] * PIXELS_PER_CLICK;
  if (dx || up) emit({ t, kind: "wheel", phase: "move", x, y, dx, dy: 0 - up });
}
