import { EV, SYN } from "../../input/evdev/codes.ts";
import type { Area } from "../../input/evdev/axes.ts";
import { EvdevDecoder } from "../../input/evdev/decoder.ts";
import type { Input } from "../../input/types.ts";
import type { EventNode } from "./node.ts";
import { describeNode, grabNode, stateOf, useMonotonicClock } from "./queries.ts";

/** The size of a `struct input_event`. */
const EVENT_BYTES = 24;

/** The inputs of a live node, in batches as they come. They end when it is closed or unplugged. */
export class DeviceSource implements AsyncIterable<Input[]>, Disposable {
  /** The device's name. */
  readonly name: string;
  /** The size that positions lie in. */
  readonly area: Area;
  /** What the device's fingers touch, if it takes any. */
  readonly touch: "screen" | "pad" | undefined;
  readonly #node: EventNode;
  readonly #decoder: EvdevDecoder;
  readonly #resync: (t: number) => void;
  readonly #inputs: Input[] = [];

  /** Takes ownership of the node. If the node cannot be used, it is closed and the error is thrown. */
  constructor(node: EventNode, { grab = false }: { grab?: boolean } = {}) {
    try {
      const device = describeNode(node);
      if (grab) grabNode(node);
      useMonotonicClock(node);
      this.#resync = (t) => {
        for (const event of stateOf(node, device)) this.#decoder.feed(t, ...event);
        this.#decoder.feed(t, EV.SYN, SYN.REPORT, 0);
      };
      this.#decoder = new EvdevDecoder(device, (input) => this.#inputs.push(input), { resync: this.#resync });
      this.name = device.name || node.path;
    } catch (error) {
      node.close();
      throw error;
    }
    this.#node = node;
    this.area = this.#decoder.area;
    this.touch = this.#decoder.touch;
  }

  /** Reads the node. Times are the kernel's, in milliseconds. */
  async *[Symbol.asyncIterator](): AsyncIterator<Input[]> {
    let first = true;
    for (let bytes; (bytes = await this.#node.read());) {
      const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
      for (let at = 0; at + EVENT_BYTES <= bytes.length; at += EVENT_BYTES) {
        const t = Number(view.getBigInt64(at, true)) * 1000 + Number(view.getBigInt64(at + 8, true)) / 1000;
        // A pen that was near before the node was opened sends no tool key, so the node's state is read first.
        if (first) this.#resync(t);
        first = false;
        const [type, code] = [view.getUint16(at + 16, true), view.getUint16(at + 18, true)];
        this.#decoder.feed(t, type, code, view.getInt32(at + 20, true));
      }
      if (this.#inputs.length) yield this.#inputs.splice(0);
    }
  }

  /** Closes the node, which ends a grab. */
  [Symbol.dispose](): void {
    this.#node.close();
  }
}
