import { ABS, ABS_COUNT, EV, KEY_COUNT, MSC, REL } from "./codes.ts";
import type { EvdevDevice } from "./device.ts";

const PAD_SERIAL = -1;

/** A device's current keys and axes, and what has changed since the last report. */
export class DeviceState {
  /** 1 for each key that is held. */
  readonly keys = new Uint8Array(KEY_COUNT);
  /** Each axis's reading, or NaN before its first. */
  readonly axes = new Float64Array(ABS_COUNT).fill(NaN);
  /** Each relative axis's movement in this frame. */
  readonly relative = new Float64Array(REL.HWHEEL_HI_RES + 1);
  /** The keys that had an event in this frame. */
  readonly changedKeys: number[] = [];
  /** Whether a position or another measure had an event in this frame. */
  moved = false;
  /** Whether a relative axis had an event in this frame. */
  hasRelativeMotion = false;
  /** The serial number of the tool, once it has given one. */
  serial: number | undefined;

  constructor({ axes }: EvdevDevice) {
    for (const code of [ABS.X, ABS.Y]) this.axes[code] = axes.get(code)?.value ?? axes.get(code)?.min ?? 0;
  }

  /** Takes in one event. Codes past those that Linux defines are ignored. */
  apply(type: number, code: number, value: number): void {
    if (type === EV.ABS && code < ABS_COUNT) {
      this.axes[code] = value;
      this.moved ||= code < ABS.MISC;
    } else if (type === EV.KEY && code < KEY_COUNT) {
      this.keys[code] = value === 0 ? 0 : 1;
      this.changedKeys.push(code);
    } else if (type === EV.REL && code < this.relative.length) {
      this.relative[code] += value;
      this.hasRelativeMotion = true;
    } else if (type === EV.MSC && code === MSC.SERIAL && value !== 0 && value !== PAD_SERIAL) {
      this.serial = value;
    }
  }

  /** Forgets the changes, once a report has been read. */
  nextFrame(): void {
    if (this.hasRelativeMotion) this.relative.fill(0);
    if (this.changedKeys.length) this.changedKeys.length = 0;
    this.moved = this.hasRelativeMotion = false;
  }
}
