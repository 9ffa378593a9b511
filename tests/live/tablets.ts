// Made-up tablets, as evemu text.
import { EVDEV } from "nibhost";
import { parseEvemu } from "../../src/platform/wacom/mod.ts";

const { ABS, BTN, EV, MSC, PROP, SYN } = EVDEV;
const GROUPS = { ABS: [EV.ABS, ABS], BTN: [EV.KEY, BTN], MSC: [EV.MSC, MSC], SYN: [EV.SYN, SYN] };
const hex = (number, digits = 2) => number.toString(16).padStart(digits, "0");

/** An Intuos, whose pens have every axis and an id. Its surface is 64000 by 40000. */
export const INTUOS = {
  name: "Wacom Intuos5 M Pen",
  product: 0x2a,
  property: PROP.POINTER,
  keys: "TOOL_PEN TOOL_RUBBER TOOL_AIRBRUSH TOUCH STYLUS STYLUS2",
  axes: {
    X: [0, 64000, 200],
    Y: [0, 40000, 200],
    Z: [-900, 899, 287],
    WHEEL: [0, 1023, 0],
    PRESSURE: [0, 2047, 0],
    DISTANCE: [0, 63, 0],
    TILT_X: [-64, 63, 57],
    TILT_Y: [-64, 63, 57],
    MISC: [0, 0, 0],
  },
};

/** The pen of a laptop's screen. */
export const LAPTOP = {
  name: "Wacom HID 5218 Pen",
  product: 0x5218,
  property: PROP.DIRECT,
  keys: "TOOL_PEN TOOL_RUBBER TOUCH STYLUS STYLUS2",
  axes: { X: [0, 64000, 200], Y: [0, 40000, 200], PRESSURE: [0, 2047, 0], MISC: [-(2 ** 31), 2 ** 31 - 1, 0] },
};

/** The buttons on a tablet. */
export const PAD = {
  name: "Wacom Intuos5 M Pad",
  product: 0x2a,
  property: PROP.POINTER,
  keys: "PAD_0 STYLUS",
  axes: { X: [0, 1, 0], Y: [0, 1, 0], WHEEL: [0, 71, 0], MISC: [0, 0, 0] },
};

/** A tablet's surface for fingers, which works as a touchpad. */
export const TOUCHPAD = {
  name: "Wacom Intuos5 touch M Finger",
  product: 0x27,
  property: PROP.POINTER,
  keys: "TOOL_FINGER TOUCH",
  axes: {
    X: [0, 4096, 18],
    Y: [0, 4096, 29],
    MT_SLOT: [0, 15, 0],
    MT_POSITION_X: [0, 4096, 18],
    MT_POSITION_Y: [0, 4096, 29],
    MT_TRACKING_ID: [0, 65535, 0],
  },
};

/** The text of a recording, from frames such as `"BTN.TOUCH=1 ABS.X=20"`, which are 5 ms apart. */
export function evemu({ name, product, property, keys, axes }, frames = []) {
  const mask = (tag, codes, length) => {
    const bytes = new Array(length).fill(0);
    for (const code of codes) bytes[code >> 3] |= 1 << (code & 7);
    return `${tag} ${bytes.map((byte) => hex(byte)).join(" ")}`;
  };
  const events = frames.flatMap((frame, index) =>
    `${frame} SYN.REPORT`.trim().split(/\s+/).map((word) => {
      const [group, code, value = 0] = word.split(/[.=]/);
      const [type, codes] = GROUPS[group];
      return `E: ${(index * 0.005).toFixed(6)} ${hex(type, 4)} ${hex(codes[code], 4)} ${Number(value)}`;
    })
  );
  return [
    "# EVEMU 1.3",
    `N: ${name}`,
    `I: 0003 056a ${hex(product, 4)} 0100`,
    mask("P:", [property], 8),
    mask("B: 00", [EV.SYN, EV.KEY, EV.ABS, EV.MSC], 8),
    mask("B: 01", keys.split(" ").map((key) => BTN[key]), 96),
    mask("B: 03", Object.keys(axes).map((axis) => ABS[axis]), 8),
    mask("B: 04", [MSC.SERIAL], 8),
    ...Object.entries(axes).map(([axis, [min, max, unit]]) => `A: ${hex(ABS[axis])} ${min} ${max} 0 0 ${unit}`),
    ...events,
    "",
  ].join("\n");
}

/** As `evemu`, ready for a mock node. */
export function recordingOf(device, frames) {
  return parseEvemu(evemu(device, frames));
}

/**
 * The frames of a tool that comes near, draws from x = 10000 to 50000 at a height, and leaves. `axes` gives more events
 * for each step from 0 to 20.
 */
export function visit({ key = "TOOL_PEN", id = 0x802, serial = 1234, y = 20000, axes = () => "" } = {}) {
  const at = (step) => `ABS.X=${10000 + step * 2000} ABS.Y=${y} ${axes(step)}`;
  return [
    `${at(0)} ABS.MISC=${id} BTN.${key}=1`,
    ...[1, 2].map(at),
    `${at(3)} ABS.PRESSURE=2047 BTN.TOUCH=1`,
    ...Array.from({ length: 15 }, (_, step) => at(step + 4)),
    `${at(19)} ABS.PRESSURE=0 BTN.TOUCH=0`,
    at(20),
    `BTN.${key}=0 ABS.MISC=0`,
  ].map((frame) => `${frame} MSC.SERIAL=${serial}`);
}
