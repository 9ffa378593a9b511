import { EV, SYN } from "../../input/evdev/codes.ts";
import type { Area } from "../../input/evdev/axes.ts";
import { EvdevDecoder } from "../../input/evdev/decoder.ts";
import { type EvdevDevice, rolesOf } from "../../input/evdev/device.ts";
import type { Input } from "../../input/types.ts";
import type { EventNode } from "./node.ts";
import { describeNode, EVENT_BYTES, grabNode, type RawEvent, stateOf, useMonotonicClock } from "./queries.ts";

/** An event, after its time in milliseconds. */
type TimedEvent = [t: number, ...RawEvent];

/** The kernel's queue is emptied by far fewer reads than this. A device that never pauses must not hold up the rest. */
const MAX_DISCARDED_READS = 64;

/** The inputs of a live node, in batches as they come. They end when it is closed or unplugged. */
export class DeviceSource implements AsyncIterable<Input[]>, Disposable {
  /** The device's name. */
  readonly name: string;
  /** The size that positions lie in. */
  readonly area: Area;
  /** What the device's fingers touch, if it takes any. */
  readonly touch: "screen" | "pad" | undefined;
  /** Whether the device has a pen. */
  readonly hasPen: boolean;
  readonly #node: EventNode;
  readonly #device: EvdevDevice;
  readonly #decoder: EvdevDecoder;
  readonly #inputs: Input[] = [];
  /** The state when the node was opened, until the first event gives it a time. A pen may be near already. */
  #firstState: RawEvent[] | undefined;
  /** The start of an event whose end has not come. The kernel never splits one, but a stand-in for it may. */
  #partial = new Uint8Array();

  /** Takes ownership of the node. If the node cannot be used, it is closed and the error is thrown. */
  constructor(node: EventNode, { grab = false }: { grab?: boolean } = {}) {
    try {
      const device = this.#device = describeNode(node);
      if (grab) grabNode(node);
      useMonotonicClock(node);
      this.#firstState = stateOf(node, device);
      this.#decoder = new EvdevDecoder(device, (input) => this.#inputs.push(input));
      this.hasPen = rolesOf(device).pen;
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
    for (let bytes; (bytes = await this.#node.read());) {
      const events = this.#decode(bytes);
      for (const [t, type, code, value] of events) {
        if (this.#firstState) this.#feedState(t, this.#firstState);
        this.#firstState = undefined;
        this.#decoder.feed(t, type, code, value);
        if (type !== EV.SYN || code !== SYN.DROPPED) continue;
        this.#resync(events.at(-1)![0]);
        break;
      }
      if (this.#inputs.length) yield this.#inputs.splice(0);
    }
  }

  /** Closes the node, which ends a grab. */
  [Symbol.dispose](): void {
    this.#node.close();
  }

  /**
   * Catches up after the kernel has dropped events. Those that are still queued are older than the state that the node
   * reports, and would pull the pen back, so they are discarded first.
   */
  #resync(t: number): void {
    for (let reads = 0, bytes; reads < MAX_DISCARDED_READS && (bytes = this.#node.readQueued()).length; reads++) {
      t = this.#decode(bytes).at(-1)?.[0] ?? t;
    }
    // The decoder ignores everything up to the next report.
    this.#decoder.feed(t, EV.SYN, SYN.REPORT, 0);
    this.#feedState(t, stateOf(this.#node, this.#device));
  }

  #feedState(t: number, state: readonly RawEvent[]): void {
    for (const event of state) this.#decoder.feed(t, ...event);
    this.#decoder.feed(t, EV.SYN, SYN.REPORT, 0);
  }

  #decode(fresh: Uint8Array): TimedEvent[] {
    const bytes = this.#partial.length ? Uint8Array.of(...this.#partial, ...fresh) : fresh;
    const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    const events: TimedEvent[] = [];
    for (let at = 0; at + EVENT_BYTES <= bytes.length; at += EVENT_BYTES) {
      const t = Number(view.getBigInt64(at, true)) * 1000 + Number(view.getBigInt64(at + 8, true)) / 1000;
      events.push([t, view.getUint16(at + 16, true), view.getUint16(at + 18, true), view.getInt32(at + 20, true)]);
    }
    this.#partial = bytes.slice(events.length * EVENT_BYTES);
    return events;
  }
}
