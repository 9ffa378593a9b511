// The wire format of Xorg's inputtest driver: see inputtestdrv(4) and xf86-input-inputtest-protocol.h.
import { concat } from "../../environment/streams.ts";
import { pair, type Socket, words } from "./socket.ts";

const TYPES = { version: 0, sync: 1, motion: 2, proximity: 3, button: 4, key: 5, touch: 6 };
const TOUCH_TYPES = { down: 18, move: 19, up: 20 };
const VALUATOR_BYTES = 1040;

/** Values by axis number. A hole leaves its axis as it was. */
export type Valuators = readonly (number | undefined)[];

/** Something that a device does. */
export type DeviceEvent =
  | { type: "motion"; absolute: boolean; axes: Valuators }
  | { type: "proximity"; near: boolean; axes: Valuators }
  | { type: "button"; button: number; pressed: boolean; axes: Valuators }
  | { type: "key"; code: number; pressed: boolean }
  | { type: "touch"; id: number; phase: keyof typeof TOUCH_TYPES; axes: Valuators };

/** One input device of the server. Its socket takes one connection in the server's life. */
export class Device {
  readonly #socket: Socket;

  constructor(socket: Socket) {
    this.#socket = socket;
  }

  /** Agrees on version 1.0 of the protocol. The server answers once it has turned the device on. */
  async greet(): Promise<void> {
    await this.#socket.write(message("version", words(pair(1, 0))));
    await this.#socket.read(12);
  }

  /** Sends one or more events, and waits until the server has passed them on to its clients. */
  async send(events: readonly DeviceEvent[]): Promise<void> {
    await this.#socket.write(concat([...events.map(encode), message("sync")]));
    await this.#socket.read(8);
  }
}

function encode(event: DeviceEvent): Uint8Array {
  switch (event.type) {
    case "motion":
      return message("motion", words(+event.absolute, 0), valuators(event.axes));
    case "proximity":
      return message("proximity", words(+event.near, 0), valuators(event.axes));
    case "button":
      return message("button", words(1, event.button, +event.pressed, 0), valuators(event.axes));
    case "key":
      return message("key", words(event.code, +event.pressed));
    case "touch":
      return message("touch", words(event.id, TOUCH_TYPES[event.phase]), valuators(event.axes));
  }
}

function message(type: keyof typeof TYPES, ...parts: Uint8Array[]): Uint8Array {
  const body = concat(parts);
  return concat([words(8 + body.length, TYPES[type]), body]);
}

function valuators(axes: Valuators): Uint8Array {
  const bytes = new Uint8Array(VALUATOR_BYTES);
  const values = new Float64Array(bytes.buffer, 16);
  axes.forEach((value, axis) => {
    if (value === undefined) return;
    bytes[4] |= 1 << axis;
    values[axis] = value;
  });
  return bytes;
}
