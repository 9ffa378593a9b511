import type { TouchInput } from "../types.ts";
import { fraction, type Surface } from "./axes.ts";
import type { Emit } from "./buttons.ts";
import { ABS, BTN } from "./codes.ts";
import { AnonymousProtocol, type EvdevContact, SlotProtocol } from "./contacts.ts";
import type { EvdevAxis, EvdevDevice } from "./device.ts";
import type { DeviceState } from "./state.ts";

/** Reads fingers, by either multi-touch protocol or from a device that knows only one finger. */
export class TouchReader {
  readonly #multiTouch: boolean;
  readonly #pressure: EvdevAxis | undefined;
  readonly #slots: SlotProtocol;
  readonly #points = new AnonymousProtocol();
  #protocol: SlotProtocol | AnonymousProtocol;
  /** Each finger that is down, as it was last sent. */
  readonly #down = new Map<number, EvdevContact>();

  constructor(private readonly device: EvdevDevice, private readonly surface: Surface, private readonly emit: Emit) {
    this.#multiTouch = device.axes.has(ABS.MT_POSITION_X);
    this.#pressure = device.axes.get(this.#multiTouch ? ABS.MT_PRESSURE : ABS.PRESSURE);
    this.#protocol = this.#slots = new SlotProtocol(device.axes.get(ABS.MT_SLOT)?.value);
  }

  /** Takes in an `ABS_MT_*` event. */
  apply(code: number, value: number): void {
    this.#slots.apply(code, value);
    this.#points.apply(code, value);
  }

  /** Takes in `SYN_MT_REPORT`, which only protocol A sends. */
  endPoint(): void {
    this.#protocol = this.#points;
    this.#points.endPoint();
  }

  /** Takes in `SYN_DROPPED`. */
  discard(): void {
    this.#points.discard();
  }

  report(t: number, state: DeviceState): void {
    const contacts = this.#multiTouch ? this.#protocol.contacts() : singleContact(state);
    for (const [id, last] of this.#down) {
      if (contacts.some((contact) => contact.id === id)) continue;
      this.#down.delete(id);
      this.#send(t, last.palm ? "cancel" : "up", last);
    }
    for (const contact of contacts) {
      const last = this.#down.get(contact.id);
      const now = { ...contact };
      if (Number.isNaN(now.x)) now.x = last?.x ?? this.#fallbackPosition(state, ABS.X, ABS.MT_POSITION_X);
      if (Number.isNaN(now.y)) now.y = last?.y ?? this.#fallbackPosition(state, ABS.Y, ABS.MT_POSITION_Y);
      this.#down.set(now.id, now);
      if (!last) this.#send(t, "down", now);
      else if (now.x !== last.x || now.y !== last.y || !Object.is(now.pressure, last.pressure)) {
        this.#send(t, "move", now);
      }
    }
  }

  /**
   * The position of a finger that has not reported one. That happens when it lands where its slot already was before
   * the first event. The single-touch axis has the position then.
   */
  #fallbackPosition(state: DeviceState, single: number, multi: number): number {
    return this.device.axes.has(single) ? state.axes[single] : this.device.axes.get(multi)?.value ?? 0;
  }

  #send(t: number, phase: TouchInput["phase"], { id, x, y, pressure }: EvdevContact): void {
    const input: TouchInput = { t, kind: "touch", phase, id, x: this.surface.x(x), y: this.surface.y(y) };
    if (this.#pressure && !Number.isNaN(pressure)) input.pressure = fraction(this.#pressure, pressure);
    this.emit(input);
  }
}

function singleContact({ keys, axes }: DeviceState): EvdevContact[] {
  return keys[BTN.TOUCH] ? [{ id: 0, x: axes[ABS.X], y: axes[ABS.Y], pressure: axes[ABS.PRESSURE], palm: false }] : [];
}
