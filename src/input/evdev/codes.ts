/**
 * Linux's event types and codes, by group: `EVDEV.ABS.PRESSURE`.
 *
 * @module
 */

/** The event types of Linux's `input-event-codes.h` that nibhost reads. */
export const EV = { SYN: 0, KEY: 1, REL: 2, ABS: 3, MSC: 4 } as const;

/** The codes of `EV.SYN`. */
export const SYN = { REPORT: 0, MT_REPORT: 2, DROPPED: 3 } as const;

/** The codes of `EV.KEY`. */
export const BTN = {
  PAD_0: 0x100,
  LEFT: 0x110,
  RIGHT: 0x111,
  MIDDLE: 0x112,
  SIDE: 0x113,
  EXTRA: 0x114,
  FORWARD: 0x115,
  BACK: 0x116,
  BASE: 0x126,
  GAMEPAD: 0x130,
  TOOL_PEN: 0x140,
  TOOL_RUBBER: 0x141,
  TOOL_BRUSH: 0x142,
  TOOL_PENCIL: 0x143,
  TOOL_AIRBRUSH: 0x144,
  TOOL_FINGER: 0x145,
  TOOL_MOUSE: 0x146,
  TOOL_LENS: 0x147,
  STYLUS3: 0x149,
  TOUCH: 0x14a,
  STYLUS: 0x14b,
  STYLUS2: 0x14c,
} as const;

/** The codes of `EV.REL`. */
export const REL = { X: 0, Y: 1, HWHEEL: 6, WHEEL: 8, WHEEL_HI_RES: 11, HWHEEL_HI_RES: 12 } as const;

/** The codes of `EV.ABS`. */
export const ABS = {
  X: 0x00,
  Y: 0x01,
  Z: 0x02,
  RX: 0x03,
  WHEEL: 0x08,
  PRESSURE: 0x18,
  DISTANCE: 0x19,
  TILT_X: 0x1a,
  TILT_Y: 0x1b,
  MISC: 0x28,
  MT_SLOT: 0x2f,
  MT_POSITION_X: 0x35,
  MT_POSITION_Y: 0x36,
  MT_TOOL_TYPE: 0x37,
  MT_TRACKING_ID: 0x39,
  MT_PRESSURE: 0x3a,
} as const;

/** The codes of `EV.MSC`. */
export const MSC = { SERIAL: 0, RAW: 3, SCAN: 4 } as const;

/** The properties of a device. */
export const PROP = { POINTER: 0, DIRECT: 1 } as const;

/** One more than the highest key code. */
export const KEY_COUNT = 0x300;

/** One more than the highest axis code. */
export const ABS_COUNT = 0x40;
