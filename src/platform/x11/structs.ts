// Reads the structures of XInput 2 out of memory.
import { memoryAt } from "./xlib.ts";

/** The kinds of XInput 2 event. */
export const XI = {
  DEVICE_CHANGED: 1,
  BUTTON_PRESS: 4,
  BUTTON_RELEASE: 5,
  MOTION: 6,
  LEAVE: 8,
  HIERARCHY_CHANGED: 11,
  PROPERTY: 12,
  TOUCH_BEGIN: 18,
  TOUCH_UPDATE: 19,
  TOUCH_END: 20,
} as const;

/** One axis of a device. */
export interface Valuator {
  readonly number: number;
  readonly min: number;
  readonly max: number;
}

/** What an input device says of itself. */
export interface XDevice {
  readonly id: number;
  readonly name: string;
  /** By label, such as `Abs Pressure`. */
  readonly valuators: ReadonlyMap<string, Valuator>;
  /** What its fingers touch, if it takes any. */
  readonly touch?: "screen" | "pad";
  /** Whether it is known to say when its pen leaves the tablet's range. */
  reportsProximity?: boolean;
  /** Wacom's number for the kind of tool in use, if the driver gives it. */
  toolId?: number;
  /** The serial number of that tool. */
  serial?: number;
}

/** A press, a release, a motion or a touch. */
export interface DeviceEvent {
  readonly type: number;
  readonly time: number;
  /** The physical device. */
  readonly source: number;
  /** The button, or the touch's id. */
  readonly detail: number;
  /** Device pixels from the window's corner, with their fraction. */
  readonly x: number;
  readonly y: number;
  /** Whether the server made it up from a touch or a smooth scroll. */
  readonly emulated: boolean;
  /** The mask of modifier keys. */
  readonly state: number;
  /** The readings that it carries, by valuator number. */
  readonly readings: ReadonlyMap<number, number>;
}

const DEVICE_INFO_BYTES = 40;
const CLASS = { VALUATOR: 2, TOUCH: 8 };
const USE = { SLAVE_POINTER: 3, FLOATING: 5 };
const DEPENDENT_TOUCH = 2;
const EMULATED = 1 << 16;

/** Reads an `XIDeviceEvent`. Its readings are packed: there is one for each bit that is set in its mask. */
export function readDeviceEvent(address: bigint): DeviceEvent {
  const event = memoryAt(address, 184);
  const mask = memoryAt(event.getBigUint64(152, true), event.getInt32(144, true));
  const numbers = [];
  for (let bit = 0; bit < mask.byteLength * 8; bit++) if (mask.getUint8(bit >> 3) >> (bit & 7) & 1) numbers.push(bit);
  const values = memoryAt(event.getBigUint64(160, true), numbers.length * 8);
  return {
    type: event.getInt32(36, true),
    time: event.getUint32(40, true),
    source: event.getInt32(52, true),
    detail: event.getUint32(56, true),
    x: event.getFloat64(104, true),
    y: event.getFloat64(112, true),
    emulated: (event.getInt32(120, true) & EMULATED) !== 0,
    state: event.getInt32(180, true),
    readings: new Map(numbers.map((number, index) => [number, values.getFloat64(index * 8, true)])),
  };
}

/** Reads an array of `XIDeviceInfo`, and returns the physical pointing devices in it. */
export function readDevices(address: bigint, count: number, labelOf: (atom: bigint) => string): XDevice[] {
  const devices = [];
  for (let index = 0; index < count; index++) {
    const info = memoryAt(address + BigInt(index * DEVICE_INFO_BYTES), DEVICE_INFO_BYTES);
    if (!Object.values(USE).includes(info.getInt32(16, true))) continue;
    const classes = memoryAt(info.getBigUint64(32, true), info.getInt32(28, true) * 8);
    const valuators = new Map<string, Valuator>();
    let touch: XDevice["touch"];
    for (let at = 0; at < classes.byteLength; at += 8) {
      const where = classes.getBigUint64(at, true);
      const type = memoryAt(where, 4).getInt32(0, true);
      if (type === CLASS.TOUCH) touch = memoryAt(where, 12).getInt32(8, true) === DEPENDENT_TOUCH ? "pad" : "screen";
      if (type !== CLASS.VALUATOR) continue;
      const axis = memoryAt(where, 40);
      const [number, min, max] = [axis.getInt32(8, true), axis.getFloat64(24, true), axis.getFloat64(32, true)];
      valuators.set(labelOf(axis.getBigUint64(16, true)), { number, min, max });
    }
    const name = Deno.UnsafePointerView.getCString(Deno.UnsafePointer.create(info.getBigUint64(8, true))!);
    devices.push({ id: info.getInt32(0, true), name, valuators, touch });
  }
  return devices;
}
