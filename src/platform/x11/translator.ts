import type { Input, PenInput } from "../../input/types.ts";
import { modifiersOf } from "./keys.ts";
import { axesOf, isXWayland, roleOf, toolOf } from "./pens.ts";
import { type DeviceEvent, type XDevice, XI } from "./structs.ts";

/** What every input of one event has. */
type CommonFields = Pick<PenInput, "t" | "x" | "y" | "modifiers">;

/** For each of X's buttons: its number and its bit in Pointer Events. */
const BUTTONS: Record<number, [number, number]> = { 1: [0, 1], 2: [1, 4], 3: [2, 2], 8: [3, 8], 9: [4, 16] };
const ERASER_BUTTON = [5, 32];
const CONTACT_BITS = 1 | 32;
const PIXELS_PER_NOTCH = 48;
const WHEEL: Record<number, [number, number]> = {
  4: [0, -PIXELS_PER_NOTCH],
  5: [0, PIXELS_PER_NOTCH],
  6: [-PIXELS_PER_NOTCH, 0],
  7: [PIXELS_PER_NOTCH, 0],
};
const TOUCH_PHASES: Record<number, "down" | "move" | "up"> = {
  [XI.TOUCH_BEGIN]: "down",
  [XI.TOUCH_UPDATE]: "move",
  [XI.TOUCH_END]: "up",
};

/**
 * Turns XInput 2 events into inputs. Each event is classified by the device that sent it, so a pen makes no mouse copy.
 */
export class XInputTranslator {
  /** The pointing devices, by id. */
  devices: ReadonlyMap<number, XDevice> = new Map();
  /** Device pixels to a logical pixel. */
  scale = 1;
  /**
   * The pen that is near: its device, its latest input, and all its readings. These are kept because an event carries
   * only the readings that changed.
   */
  #pen: { source: number; last: PenInput; readings: Map<number, number> } | undefined;
  #mouseButtons = 0;
  /**
   * The pens that left in mid-stroke. The server still takes their tips to be down, so it will not report their next
   * press.
   */
  readonly #leftPressed = new Set<number>();
  /** When the latest event of a pen came, on the clock of `performance.now()`. */
  lastPenEventAt = 0;

  /** Is called as a pen comes near, to bring its device's `toolId` and `serial` up to date. */
  identify: (device: XDevice) => void = () => {};

  constructor(readonly emit: (input: Input) => void) {}

  /** Whether a pen hovers whose device will not say when it leaves. */
  get mayLeaveUnannounced(): boolean {
    const device = this.#pen && this.devices.get(this.#pen.source);
    return Boolean(device && (isXWayland(device) || !device.reportsProximity) && !this.#isInStroke);
  }

  get #isInStroke(): boolean {
    return Boolean(this.#pen && this.#pen.last.buttons! & CONTACT_BITS);
  }

  /** Takes a press, a release, a motion or a touch. */
  feed(event: DeviceEvent): void {
    const { type, detail, time: t } = event;
    const place = { t, x: event.x / this.scale, y: event.y / this.scale, ...modifiersOf(event.state) };
    const device = this.devices.get(event.source);
    const role = device ? roleOf(device) : "mouse";
    if (type in TOUCH_PHASES) {
      // A touchpad's fingers are all reported at the cursor, which the same device moves as a mouse does.
      if (device?.touch !== "pad") this.emit({ ...place, kind: "touch", phase: TOUCH_PHASES[type], id: detail });
    } else if (type !== XI.MOTION && detail in WHEEL) {
      const [dx, dy] = WHEEL[detail];
      if (type === XI.BUTTON_PRESS) this.emit({ ...place, kind: "wheel", phase: "move", dx, dy });
    } else if (role === "pad") {
      // X keeps the numbers 4 to 7 for the wheel.
      const button = detail - (detail > 7 ? 5 : 1);
      if (type !== XI.MOTION) this.emit({ t, kind: "pad", phase: type === XI.BUTTON_PRESS ? "down" : "up", button });
    } else if (role === "pen") this.#feedPen(event, device!, place);
    else if (!event.emulated) this.#feedMouse(event, place);
  }

  /** A pen has left the tablet's range or has been unplugged. */
  leave(source: number, t?: number): void {
    if (this.#pen?.source !== source) return;
    if (this.#isInStroke) this.#leftPressed.add(source);
    const { last } = this.#pen;
    this.#pen = undefined;
    const { x, y, tool, end, id } = last;
    this.emit({ t: t ?? last.t, kind: "pen", phase: "leave", x, y, tool, end, ...id && { id }, buttons: 0 });
  }

  /** Call this when the cursor leaves the window. A pen then leaves too, unless it is in a stroke. */
  leaveWindow(t: number): void {
    if (this.#pen && !this.#isInStroke) this.leave(this.#pen.source, t);
  }

  /** Call this when no event has come for a while. A pen that cannot say that it has left is then taken to have. */
  silenceFor(milliseconds: number): void {
    if (this.mayLeaveUnannounced) this.leave(this.#pen!.source, this.#pen!.last.t + milliseconds);
  }

  #feedPen({ type, detail, source, readings: fresh }: DeviceEvent, device: XDevice, place: CommonFields): void {
    if (this.#pen && this.#pen.source !== source) this.leave(this.#pen.source, place.t);
    // The Wacom driver announces a new tool only after that tool's first events.
    if (!this.#pen) this.identify(device);
    this.lastPenEventAt = performance.now();
    const readings = this.#pen?.readings ?? new Map<number, number>();
    for (const [number, reading] of fresh) readings.set(number, reading);
    const held = toolOf(device, readings, this.#pen?.last);
    const input: PenInput = {
      ...place,
      kind: "pen",
      phase: "move",
      ...held,
      ...device.serial && { id: device.serial },
      ...axesOf(device, held, readings),
      buttons: this.#pen?.last.buttons ?? 0,
    };
    if (!this.#pen) this.emit({ ...input, phase: "enter" });
    this.#pen = { source, last: input, readings };
    if (type === XI.MOTION && input.pressure && this.#leftPressed.has(source)) [type, detail] = [XI.BUTTON_PRESS, 1];
    if (type !== XI.MOTION) {
      if (!(detail in BUTTONS)) return;
      if (detail === 1) this.#leftPressed.delete(source);
      const pressed = type === XI.BUTTON_PRESS;
      const [button, bit] = detail === 1 && held.end === "eraser" ? ERASER_BUTTON : BUTTONS[detail];
      input.phase = detail !== 1 ? "button" : pressed ? "down" : "up";
      input.button = button;
      input.buttons = pressed ? input.buttons! | bit : input.buttons! & ~bit;
    }
    this.emit(input);
  }

  #feedMouse({ type, detail }: DeviceEvent, place: CommonFields): void {
    if (type === XI.MOTION) return this.emit({ ...place, kind: "mouse", phase: "move", buttons: this.#mouseButtons });
    if (!(detail in BUTTONS)) return;
    const [button, bit] = BUTTONS[detail];
    const pressed = type === XI.BUTTON_PRESS;
    this.#mouseButtons = pressed ? this.#mouseButtons | bit : this.#mouseButtons & ~bit;
    this.emit({ ...place, kind: "mouse", phase: pressed ? "down" : "up", button, buttons: this.#mouseButtons });
  }
}
