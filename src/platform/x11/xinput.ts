import { InputError } from "../../input/errors.ts";
import { roleOf } from "./pens.ts";
import { readDeviceEvent, readDevices, type XDevice, XI } from "./structs.ts";
import type { XInputTranslator } from "./translator.ts";
import { atom, cString, memoryAt, readProperty, type XlibConnection } from "./xlib.ts";

const GENERIC_EVENT = 35;
const [ALL_DEVICES, ALL_MASTERS] = [0, 1];
const PROXIMITY_CLASS = 4;
const POINTER_EVENTS = [XI.BUTTON_PRESS, XI.BUTTON_RELEASE, XI.MOTION, XI.TOUCH_BEGIN, XI.TOUCH_UPDATE, XI.TOUCH_END];

/** Tracks a server's pointing devices as they come and go, and passes a window's events from them to a translator. */
export class XInput {
  readonly #opcode: number;
  /** The type of the event for a pen that leaves. Only the first version of XInput has one. */
  #proximityOut: number | undefined;

  constructor(readonly connection: XlibConnection, readonly window: bigint, readonly translator: XInputTranslator) {
    const { x, display } = connection;
    const [opcode, unused, major, minor] = [0, 0, 2, 2].map((value) => Int32Array.of(value));
    const present = x.XQueryExtension(display, cString("XInputExtension"), opcode, unused, unused);
    if (!present || x.XIQueryVersion(display, major, minor) !== 0 || (major[0] === 2 && minor[0] < 2)) {
      throw new InputError("This X server lacks XInput 2.2, which pens need; use --window browser");
    }
    this.#opcode = opcode[0];
    translator.identify = (device) => this.#identify(device);
    this.#select(window, ALL_MASTERS, [...POINTER_EVENTS, XI.LEAVE]);
    this.#select(x.XDefaultRootWindow(display), ALL_DEVICES, [XI.HIERARCHY_CHANGED, XI.DEVICE_CHANGED, XI.PROPERTY]);
    this.#refreshDevices();
  }

  /** Takes an `XEvent`, and does nothing with one that is not XInput's. */
  feed(event: DataView<ArrayBuffer>): void {
    const { x, display } = this.connection;
    const type = event.getInt32(0, true);
    if (type === this.#proximityOut) return this.translator.leave(event.getInt32(40, true), event.getUint32(64, true));
    if (type !== GENERIC_EVENT || event.getInt32(32, true) !== this.#opcode) return;
    if (!x.XGetEventData(display, event.buffer)) return;
    try {
      this.#handleEvent(event.getInt32(36, true), event.getBigUint64(48, true));
    } finally {
      x.XFreeEventData(display, event.buffer);
    }
  }

  #handleEvent(type: number, data: bigint): void {
    if (POINTER_EVENTS.some((kind) => kind === type)) return this.translator.feed(readDeviceEvent(data));
    const event = memoryAt(data, 60);
    if (type === XI.LEAVE) this.translator.leaveWindow(event.getUint32(40, true));
    else if (type === XI.HIERARCHY_CHANGED) this.#refreshDevices();
    else {
      const device = this.translator.devices.get(event.getInt32(48, true));
      if (device && type === XI.PROPERTY) this.#identify(device);
      else if (device) this.#refreshDevices();
    }
  }

  #select(window: bigint, device: number, types: readonly number[]): void {
    const bits = Uint32Array.of(types.reduce((mask, type) => mask | 1 << type, 0));
    const mask = new DataView(new ArrayBuffer(16));
    mask.setInt32(0, device, true);
    mask.setInt32(4, bits.byteLength, true);
    mask.setBigUint64(8, Deno.UnsafePointer.value(Deno.UnsafePointer.of(bits)), true);
    this.connection.x.XISelectEvents(this.connection.display, window, mask.buffer, 1);
  }

  #refreshDevices(): void {
    const { x, display } = this.connection;
    const count = new Int32Array(1);
    const list = x.XIQueryDevice(display, ALL_DEVICES, count);
    if (!list) return;
    const devices = readDevices(Deno.UnsafePointer.value(list), count[0], (label) => this.#nameOf(label));
    x.XIFreeDeviceInfo(list);
    const known = this.translator.devices;
    this.translator.devices = new Map(devices.map((device) => [device.id, device]));
    for (const id of known.keys()) if (!this.translator.devices.has(id)) this.translator.leave(id);
    for (const pen of devices.filter((device) => roleOf(device) === "pen")) {
      this.#identify(pen);
      this.#watchProximity(pen);
    }
  }

  #nameOf(label: bigint): string {
    const { x, display } = this.connection;
    const pointer = label ? x.XGetAtomName(display, label) : null;
    if (!pointer) return "";
    const name = Deno.UnsafePointerView.getCString(pointer);
    x.XFree(pointer);
    return name;
  }

  /** Reads which tool is in use from the properties of the Wacom driver or of libinput. */
  #identify(device: XDevice): void {
    const { x, display } = this.connection;
    const numbers = (name: string) => {
      const property = atom(this.connection, name);
      const bytes = readProperty(x, (...to) => x.XIGetProperty(display, device.id, property, 0n, 8n, 0, 0n, ...to));
      return new Uint32Array(bytes.buffer, 0, bytes.length >> 2);
    };
    const [, lastSerial, lastTool, serial, tool] = numbers("Wacom Serial IDs");
    device.toolId = tool || lastTool || numbers("libinput Tablet Tool ID")[0];
    device.serial = serial || lastSerial || numbers("libinput Tablet Tool Serial")[0];
  }

  #watchProximity(pen: XDevice): void {
    const { id } = pen;
    const { x, display } = this.connection;
    const opened = x.XOpenDevice(display, BigInt(id));
    if (!opened) return;
    const device = memoryAt(opened, 24);
    const classes = memoryAt(device.getBigUint64(16, true), device.getInt32(8, true) * 2);
    for (let at = 0; at < classes.byteLength; at += 2) {
      if (classes.getUint8(at) !== PROXIMITY_CLASS) continue;
      pen.reportsProximity = true;
      this.#proximityOut = classes.getUint8(at + 1) + 1;
      x.XSelectExtensionEvent(display, this.window, BigUint64Array.of(BigInt(id << 8 | this.#proximityOut)), 1);
    }
    // Closing the device would cancel the event selection, so only Xlib's record of it is freed.
    x.XFree(opened);
  }
}
