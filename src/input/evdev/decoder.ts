import type { Input } from "../types.ts";
import { type Area, fitSurface, type Surface } from "./axes.ts";
import { PadReader } from "./buttons.ts";
import { ABS, BTN, EV, SYN } from "./codes.ts";
import { type EvdevDevice, rolesOf } from "./device.ts";
import { MouseReader } from "./mouse.ts";
import { PenReader, type TouchKeys } from "./pen.ts";
import { DeviceState } from "./state.ts";
import { TouchReader } from "./touch.ts";

/** How an {@linkcode EvdevDecoder} lays out and reads its device. */
export interface EvdevOptions {
  /** The area that the device's surface is fitted into, keeping its shape. By default its long side is 1600 pixels. */
  within?: Area;
  /**
   * Which ends of the pen send `BTN_TOUCH`. By default the tip does if the device declares that key, and the eraser
   * does once it has been seen to.
   */
  touchKeys?: TouchKeys;
  /**
   * Called at the first report after `SYN_DROPPED`. A live source should then feed its node's current state, followed
   * by a report.
   */
  resync?(t: number): void;
}

/** The area of a device with no surface, such as a mouse. */
const DESKTOP: Area = { width: 1600, height: 900 };

/**
 * Turns the events of one Linux input device into inputs, as they come.
 *
 * @example
 * ```ts
 * import { assertEquals } from "@std/assert";
 * import { blankDevice, EVDEV, EvdevDecoder, type Input } from "nibhost/plugin";
 *
 * const { ABS, BTN, EV, SYN } = EVDEV;
 * const device = blankDevice();
 * device.keys.add(BTN.TOOL_PEN).add(BTN.TOUCH);
 * device.axes.set(ABS.X, { min: 0, max: 3200, resolution: 0 }).set(ABS.Y, { min: 0, max: 2000, resolution: 0 });
 *
 * const inputs: Input[] = [];
 * const decoder = new EvdevDecoder(device, (input) => inputs.push(input));
 * decoder.feed(0, EV.KEY, BTN.TOOL_PEN, 1);
 * decoder.feed(0, EV.KEY, BTN.TOUCH, 1);
 * decoder.feed(0, EV.SYN, SYN.REPORT, 0);
 * assertEquals(inputs.map(({ phase }) => phase), ["enter", "down"]);
 * ```
 */
export class EvdevDecoder {
  /** The size in pixels that positions lie in. */
  readonly area: Area;
  /** What the device's fingers touch, if it takes any. */
  readonly touch: "screen" | "pad" | undefined;
  readonly #state: DeviceState;
  readonly #readers: { report(t: number, state: DeviceState): void }[] = [];
  readonly #fingers: TouchReader | undefined;
  readonly #resync: EvdevOptions["resync"];
  #dropping = false;

  /** Makes a decoder that gives each input to `emit`. */
  constructor(device: EvdevDevice, emit: (input: Input) => void, { within, touchKeys, resync }: EvdevOptions = {}) {
    const { pen, touch, mouse } = rolesOf(device);
    const single = surfaceOf(device, ABS.X, ABS.Y, within);
    const multi = surfaceOf(device, ABS.MT_POSITION_X, ABS.MT_POSITION_Y, within);
    const { width, height } = (pen || mouse ? single : touch && (multi ?? single)) ?? within ?? DESKTOP;
    this.area = { width, height };
    this.touch = touch;
    this.#state = new DeviceState(device);
    this.#resync = resync;

    if (pen) {
      const known = { tip: device.keys.has(BTN.TOUCH), eraser: false, ...touchKeys };
      this.#readers.push(new PenReader(device, single ?? fitSurface(NO_AXIS, NO_AXIS), known, emit));
    }
    if (touch) this.#readers.push(this.#fingers = new TouchReader(device, (multi ?? single)!, emit));
    if (mouse) this.#readers.push(new MouseReader(this.area, single, emit));
    this.#readers.push(new PadReader(device.keys, !pen && !touch && !mouse, emit));
  }

  /** Takes one event, with its time in milliseconds. Inputs come at each `SYN_REPORT`, and have its time. */
  feed(t: number, type: number, code: number, value: number): void {
    if (this.#dropping) {
      this.#dropping = type !== EV.SYN || code !== SYN.REPORT;
      if (!this.#dropping) this.#resync?.(t);
    } else if (type === EV.ABS && code >= ABS.MT_SLOT) {
      this.#fingers?.apply(code, value);
    } else if (type !== EV.SYN) {
      this.#state.apply(type, code, value);
    } else if (code === SYN.REPORT) {
      for (const reader of this.#readers) reader.report(t, this.#state);
      this.#state.nextFrame();
    } else if (code === SYN.MT_REPORT) {
      this.#fingers?.endPoint();
    } else if (code === SYN.DROPPED) {
      this.#dropping = true;
      this.#fingers?.discard();
    }
  }
}

const NO_AXIS = { min: 0, max: 1, resolution: 0 };

function surfaceOf({ axes }: EvdevDevice, xCode: number, yCode: number, within?: Area): Surface | undefined {
  const x = axes.get(xCode) ?? axes.get(yCode);
  return x && fitSurface(x, axes.get(yCode) ?? x, within);
}
