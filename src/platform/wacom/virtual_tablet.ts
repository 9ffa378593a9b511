// A made-up Intuos that covers the screen, and the events that make a program see a script's pen on it.
import { wrapDegrees } from "../../input/angles.ts";
import { ABS, BTN, EV, MSC, PROP, SYN } from "../../input/evdev/codes.ts";
import { PAD_ID } from "../../input/evdev/tools.ts";
import type { PadInput, PenInput } from "../../input/types.ts";
import { clamp } from "../clamp.ts";
import type { RawEvent } from "../evdev/queries.ts";
import type { PenTool } from "../pen_tools.ts";
import { PenTracker, type ToolState } from "./pen_tracker.ts";
import type { Frame, NodeDescription } from "./recording.ts";

const UNITS_PER_PIXEL = 32;
const MAX_PRESSURE = 8191;
const MAX_TILT = 64;
const MAX_WHEEL = 1023;
const PAD_BUTTONS = Array.from({ length: 9 }, (_, number) => BTN.PAD_0 + number);
const TOOL_KEYS = {
  "stylus": BTN.TOOL_PEN,
  "art-pen": BTN.TOOL_PEN,
  "airbrush": BTN.TOOL_AIRBRUSH,
  "eraser": BTN.TOOL_RUBBER,
  "mouse-4d": BTN.TOOL_MOUSE,
  "puck": BTN.TOOL_LENS,
} satisfies Record<PenTool["name"], number>;

/** The tablet's two nodes: one for its pens, and one for its buttons. */
export function virtualTablet(width: number, height: number): [pens: NodeDescription, pad: NodeDescription] {
  const buttons = [BTN.TOUCH, BTN.STYLUS, BTN.STYLUS2, BTN.LEFT, BTN.RIGHT, BTN.MIDDLE];
  return [
    describe("Pen", [...Object.values(TOOL_KEYS), ...buttons], [
      [ABS.X, 0, width * UNITS_PER_PIXEL - 1, 200],
      [ABS.Y, 0, height * UNITS_PER_PIXEL - 1, 200],
      [ABS.Z, -900, 899, 287],
      [ABS.WHEEL, 0, MAX_WHEEL, 0],
      [ABS.PRESSURE, 0, MAX_PRESSURE, 0],
      [ABS.DISTANCE, 0, 63, 0],
      [ABS.TILT_X, -MAX_TILT, MAX_TILT - 1, 57],
      [ABS.TILT_Y, -MAX_TILT, MAX_TILT - 1, 57],
      [ABS.MISC, 0, 0, 0],
    ]),
    describe("Pad", [...PAD_BUTTONS, BTN.STYLUS], [[ABS.X, 0, 1, 0], [ABS.Y, 0, 1, 0], [ABS.MISC, 0, 0, 0]]),
  ];
}

/** A frame, and whether a tool comes or goes in it. */
export interface PenFrame extends Frame {
  changesTool: boolean;
}

/** Turns a pen's inputs, in screen pixels, into frames. A tablet reports states, so it cannot lose an up or repeat a down. */
export class PenEncoder {
  readonly #tracker = new PenTracker();

  constructor(readonly width: number, readonly height: number) {}

  encode(input: PenInput): PenFrame[] {
    return this.#tracker.follow(input).map((state) => ({
      t: Math.max(input.t, 0),
      changesTool: state.changesTool,
      events: this.#events(state),
    }));
  }

  #events({ tool, isNear, isDown, input, barrel }: ToolState): RawEvent[] {
    const { x, y, pressure = 0.5, tiltX = 0, tiltY = 0, rotation = 0, tangential = 0 } = input;
    const axis = (code: number, value: number, min: number, max: number): RawEvent => [
      EV.ABS,
      code,
      clamp(Math.round(value), min, max),
    ];
    const key = (code: number, isHeld: unknown): RawEvent => [EV.KEY, code, isHeld ? 1 : 0];
    const isCursor = tool.name === "puck" || tool.name === "mouse-4d";
    const keys = isCursor
      ? [key(BTN.LEFT, isDown), key(BTN.RIGHT, barrel & 2), key(BTN.MIDDLE, barrel & 4)]
      // The driver makes the lower button X's middle one, and a script's button 2 means the right one.
      : [key(BTN.TOUCH, isDown), key(BTN.STYLUS2, barrel & 2), key(BTN.STYLUS, barrel & 4)];
    return [
      axis(ABS.X, x * UNITS_PER_PIXEL, 0, this.width * UNITS_PER_PIXEL - 1),
      axis(ABS.Y, y * UNITS_PER_PIXEL, 0, this.height * UNITS_PER_PIXEL - 1),
      // The driver tells contact from pressure alone.
      axis(ABS.PRESSURE, pressure * MAX_PRESSURE, isDown ? 1 : 0, isDown ? MAX_PRESSURE : 0),
      axis(ABS.TILT_X, tiltX, -MAX_TILT, MAX_TILT - 1),
      axis(ABS.TILT_Y, tiltY, -MAX_TILT, MAX_TILT - 1),
      // The driver has one axis for the wheel and the rotation. Qt spreads it over -180 to 180 degrees.
      tool.name === "airbrush"
        ? axis(ABS.WHEEL, (tangential + 1) / 2 * MAX_WHEEL, 0, MAX_WHEEL)
        : axis(ABS.Z, (wrapDegrees(rotation + 180) - 180) * 5, -900, 899),
      ...keys,
      [EV.ABS, ABS.MISC, isNear ? tool.wacomId : 0],
      key(TOOL_KEYS[tool.name], isNear),
      [EV.MSC, MSC.SERIAL, tool.serial | 0],
      [EV.SYN, SYN.REPORT, 0],
    ];
  }
}

/** The frame for a button of the pad; or nothing, for one past its last. */
export function padFrames({ t, button, phase }: PadInput): Frame[] {
  if (!(button in PAD_BUTTONS)) return [];
  const isHeld = phase === "down" ? 1 : 0;
  const events: RawEvent[] = [[EV.KEY, PAD_BUTTONS[button], isHeld], [EV.ABS, ABS.MISC, isHeld * PAD_ID]];
  return [{ t: Math.max(t, 0), events: [...events, [EV.SYN, SYN.REPORT, 0]] }];
}

function describe(part: string, keys: number[], axes: [number, number, number, number][]): NodeDescription {
  const [usb, wacom, intuos5] = [3, 0x56a, 0x2a];
  return {
    name: `nibhost Wacom ${part}`,
    ids: [usb, wacom, intuos5, 0x100],
    properties: maskOf([PROP.POINTER]),
    masks: new Map([
      [EV.SYN, maskOf([EV.SYN, EV.KEY, EV.ABS, EV.MSC])],
      [EV.KEY, maskOf(keys)],
      [EV.ABS, maskOf(axes.map(([code]) => code))],
      [EV.MSC, maskOf([MSC.SERIAL])],
    ]),
    axes: new Map(axes.map(([code, min, max, resolution]) => [code, [min, max, 0, 0, resolution]])),
  };
}

function maskOf(codes: readonly number[]): number[] {
  const bytes = new Array<number>((Math.max(...codes) >> 3) + 1).fill(0);
  for (const code of codes) bytes[code >> 3] |= 1 << (code & 7);
  return bytes;
}
