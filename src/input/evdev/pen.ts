import type { PenInput } from "../types.ts";
import { fraction, rotationDegrees, type Surface, tiltDegrees } from "./axes.ts";
import { BARREL_BUTTONS, type Emit, MOUSE_BUTTONS, reportWheel } from "./buttons.ts";
import { ABS, ABS_COUNT, BTN } from "./codes.ts";
import type { EvdevAxis, EvdevDevice } from "./device.ts";
import type { DeviceState } from "./state.ts";
import { identify, PAD_ID, TOOL_KEYS, type ToolEnd } from "./tools.ts";

/** Which ends of a pen are known to send `BTN_TOUCH`. For an end that is not, contact is inferred from pressure. */
export interface TouchKeys {
  /** The writing end. */
  tip: boolean;
  /** The other end. */
  eraser: boolean;
}

const CONTACT_START_PRESSURE = 0.05;
const CONTACT_END_PRESSURE = 0.01;
const WACOM = 0x56a;

/**
 * Whether `ABS_MISC` holds a tool's id, as it does for Wacom. Other makers put readings there, and then declare a range
 * for them.
 */
export function hasToolIds({ vendor, axes }: EvdevDevice): boolean {
  const misc = axes.get(ABS.MISC);
  return !vendor || vendor === WACOM || !misc || misc.max <= misc.min;
}

/** Reads a pen or a puck: proximity, contact, buttons and axes. */
export class PenReader {
  readonly #ranges: (EvdevAxis | undefined)[];
  readonly #hasToolIds: boolean;
  /**
   * The readings of the last frame in which the tool was near. They are kept because the frame in which it leaves may
   * set them all to 0.
   */
  readonly #axes = new Float64Array(ABS_COUNT);
  #currentTool: ToolEnd | undefined;
  #id: number | undefined;
  #wacomId = 0;
  #contact = false;
  #buttons = 0;
  /**
   * True until a tool key is seen. Until then, movement alone shows that a pen is near, because the pen may have no
   * such key, or may have been near before the first event.
   */
  #hasNoToolKey = true;
  readonly #sharesNode: boolean;

  constructor(
    device: EvdevDevice,
    private readonly surface: Surface,
    private readonly touchKeys: TouchKeys,
    private readonly emit: Emit,
  ) {
    this.#ranges = Array.from({ length: ABS_COUNT }, (_, code) => device.axes.get(code));
    this.#hasToolIds = hasToolIds(device);
    this.#sharesNode = device.axes.has(ABS.MT_POSITION_X);
  }

  report(t: number, state: DeviceState): void {
    const toolEnd = this.#findTool(state);
    if (!toolEnd) return this.#leave(t);
    // If the tool changes in mid-stroke, the stroke continues, so that the repair filter can see the fault.
    if (!this.#contact && (toolEnd !== this.#currentTool || state.serial !== this.#id)) this.#leave(t);

    const entering = !this.#currentTool;
    this.#currentTool = toolEnd;
    if (!this.#contact) this.#id = state.serial;
    this.#axes.set(state.axes);
    const contact = this.#touches(toolEnd, state);

    if (entering) this.#send(t, "enter");
    else if (state.moved && contact === this.#contact) this.#send(t, "move");
    // A button that changes with the contact counts as held for the whole stroke.
    if (!contact) this.#setContact(t, false);
    if (entering || state.changedKeys.length) this.#readButtons(t, toolEnd, state);
    if (contact) this.#setContact(t, true);
    if (state.hasRelativeMotion) {
      reportWheel(t, this.surface.x(this.#axes[ABS.X]), this.surface.y(this.#axes[ABS.Y]), state, this.emit, false);
    }
  }

  #findTool({ keys, axes, changedKeys, moved }: DeviceState): ToolEnd | undefined {
    const key = TOOL_KEYS.find((key) => keys[key]);
    const toolChanged = changedKeys.some((key) => TOOL_KEYS.includes(key));
    if (toolChanged) {
      this.#hasNoToolKey = false;
      this.#wacomId = 0;
    }
    const misc = axes[ABS.MISC];
    if (this.#hasToolIds && misc && misc !== PAD_ID) this.#wacomId = misc;
    if (key !== undefined) return identify(key, this.#wacomId);

    // If the node also reports fingers, then position and contact without a tool key belong to the fingers.
    if (toolChanged || this.#sharesNode) return undefined;
    const pressed = keys[BTN.TOUCH] === 1 && changedKeys.includes(BTN.TOUCH);
    const near = this.#currentTool || pressed || (this.#hasNoToolKey && moved && misc !== PAD_ID);
    return near ? identify(undefined, this.#wacomId) : undefined;
  }

  #touches({ end }: ToolEnd, { keys }: DeviceState): boolean {
    const side = end === "eraser" ? "eraser" : "tip";
    if (keys[BTN.TOUCH]) return this.touchKeys[side] = true;
    if (this.touchKeys[side] || end === "cursor") return false;
    const pressure = this.#read(ABS.PRESSURE, fraction) ?? 0;
    return this.#contact ? pressure >= CONTACT_END_PRESSURE : pressure > CONTACT_START_PRESSURE;
  }

  #setContact(t: number, contact: boolean): void {
    if (contact === this.#contact) return;
    this.#contact = contact;
    this.#send(t, contact ? "down" : "up", this.#currentTool?.end === "eraser" ? 5 : 0);
  }

  #readButtons(t: number, { end }: ToolEnd, { keys }: DeviceState): void {
    for (const { key, button, bit } of end === "cursor" ? MOUSE_BUTTONS : BARREL_BUTTONS) {
      if (Boolean(keys[key]) === Boolean(this.#buttons & bit)) continue;
      this.#buttons ^= bit;
      this.#send(t, "button", button);
    }
  }

  #leave(t: number): void {
    if (!this.#currentTool) return;
    if (!Number.isNaN(this.#axes[ABS.PRESSURE])) this.#axes[ABS.PRESSURE] = this.#ranges[ABS.PRESSURE]?.min ?? 0;
    this.#setContact(t, false);
    this.#buttons = 0;
    this.#send(t, "leave");
    this.#currentTool = undefined;
  }

  #send(t: number, phase: PenInput["phase"], button?: number): void {
    const { tool, end } = this.#currentTool!;
    const x = this.surface.x(this.#axes[ABS.X]);
    const y = this.surface.y(this.#axes[ABS.Y]);
    const buttons = this.#buttons | (this.#contact ? (end === "eraser" ? 32 : 1) : 0);
    const input: PenInput = { t, kind: "pen", phase, x, y, tool, end, buttons };
    let value;
    if (end !== "cursor") {
      if ((value = this.#read(ABS.PRESSURE, fraction)) !== undefined) input.pressure = value;
      if ((value = this.#read(ABS.TILT_X, tiltDegrees)) !== undefined) input.tiltX = value;
      if ((value = this.#read(ABS.TILT_Y, tiltDegrees)) !== undefined) input.tiltY = value;
    }
    if (tool === "art-pen" && (value = this.#read(ABS.Z, rotationDegrees)) !== undefined) input.rotation = value;
    if (tool === "airbrush" && (value = this.#read(ABS.WHEEL, fraction)) !== undefined) {
      input.tangential = 2 * value - 1;
    }
    if ((value = this.#read(ABS.DISTANCE, fraction)) !== undefined) input.z = value;
    if (this.#id !== undefined) input.id = this.#id;
    if (button !== undefined) input.button = button;
    this.emit(input);
  }

  #read(code: number, convert: (axis: EvdevAxis, reading: number) => number): number | undefined {
    const range = this.#ranges[code];
    return range && !Number.isNaN(this.#axes[code]) ? convert(range, this.#axes[code]) : undefined;
  }
}
