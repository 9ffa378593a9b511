import { ABS, BTN, PROP, REL } from "./codes.ts";
import { TOOL_KEYS } from "./tools.ts";

/** The range of an absolute axis. */
export interface EvdevAxis {
  /** The least reading. */
  min: number;
  /** The greatest reading. */
  max: number;
  /** Units a millimetre, or a radian for an angle; 0 if the device does not say. */
  resolution: number;
  /** The reading before the first event. It is used for positions and the slot; other axes wait for an event. */
  value?: number;
}

/** What an evdev device says of itself. */
export interface EvdevDevice {
  /** Its name. */
  name?: string;
  /** Its maker's USB id. */
  vendor?: number;
  /** Its `PROP` codes. */
  properties: Set<number>;
  /** The `BTN` codes that it can send. */
  keys: Set<number>;
  /** The `REL` codes that it can send. */
  relative: Set<number>;
  /** Its absolute axes, by `ABS` code. */
  axes: Map<number, EvdevAxis>;
}

/** What a device is used as. One node can be a pen and a touchscreen at once. */
export interface Roles {
  pen: boolean;
  touch?: "screen" | "pad";
  mouse: boolean;
}

/** An empty description of a device, to be filled in from a recording's header or from a node. */
export function blankDevice(): EvdevDevice {
  return { properties: new Set(), keys: new Set(), relative: new Set(), axes: new Map() };
}

/** Tells what a device is from what it can send. A device with no role is a tablet's pad, or of no use here. */
export function rolesOf({ keys, axes, relative, properties }: EvdevDevice): Roles {
  const direct = properties.has(PROP.DIRECT);
  const finger = keys.has(BTN.TOOL_FINGER);
  const multiTouch = axes.has(ABS.MT_POSITION_X);
  const absolute = axes.has(ABS.X) || axes.has(ABS.Y);
  const presses = keys.has(BTN.TOUCH) || axes.has(ABS.PRESSURE);

  // Cheap tablets have no tool key, and pads declare a barrel button and a position that they never send.
  const penLike = keys.has(BTN.STYLUS) || axes.has(ABS.TILT_X) || (axes.has(ABS.PRESSURE) && !direct);
  const pen = TOOL_KEYS.some((key) => keys.has(key)) || (absolute && presses && penLike && !finger && !multiTouch);
  const touches = multiTouch || (absolute && keys.has(BTN.TOUCH) && !pen);
  const indirect = !direct && (properties.has(PROP.POINTER) || (finger && !pen));
  const points = relative.has(REL.X) || relative.has(REL.Y) || relative.has(REL.WHEEL) ||
    (absolute && keys.has(BTN.LEFT) && !keys.has(BTN.STYLUS));
  return { pen, touch: touches ? (indirect ? "pad" : "screen") : undefined, mouse: points && !pen && !touches };
}
