import { buttonBit } from "../../input/contacts.ts";
import { InputError, show } from "../../input/errors.ts";
import type { Input, KeyInput, Modifier, MouseInput, PenInput, TouchInput } from "../../input/types.ts";
import { clamp } from "../clamp.ts";
import type { DeviceName } from "./config.ts";
import type { DeviceEvent, Valuators } from "./device.ts";
import { KEYS, MODIFIER_KEYS } from "./keymap.ts";

/** An event, and the device that makes it. */
export type Step = readonly [device: DeviceName, event: DeviceEvent];

const AXIS_SPAN = 65536;
const FULL_PRESSURE = 1000;
const MAX_FINGERS = 20;
/** Keeps a whole position from landing a hair short, in the pixel before. */
const NUDGE = 1e-4;
/** X's number for each button of Pointer Events: left, middle, right, back, forward, eraser. */
const BUTTONS = [1, 2, 3, 8, 9, 1];

/**
 * Turns inputs into the events of the server's devices. Faulty input is passed on as it is, where the server allows.
 */
export class Translator {
  readonly #width: number;
  readonly #height: number;
  readonly #near = new Set<DeviceName>();
  /** The server's id for each finger that is down. */
  readonly #fingers = new Map<number, number>();
  readonly #keys = new Set<number>();
  /** The modifier keys that are down only because an input listed them. */
  readonly #implied = new Set<Modifier>();
  #touches = 0;

  constructor(width: number, height: number) {
    this.#width = width;
    this.#height = height;
  }

  translate(input: Input): Step[] {
    if (input.kind === "pad") return [];
    if (input.kind === "key") return this.#key(input);
    const held = this.hold(input.modifiers ?? []);
    switch (input.kind) {
      case "pen":
        return [...held, ...this.#pen(input)];
      case "touch":
        return [...held, ...this.#touch(input)];
      case "mouse":
        return [...held, ["mouse", this.#pointer(input, this.#axes(input))]];
      case "wheel":
        return [
          ...held,
          ["mouse", { type: "motion", absolute: true, axes: this.#axes(input) }],
          ["mouse", { type: "motion", absolute: false, axes: [undefined, undefined, input.dx, input.dy] }],
        ];
    }
  }

  #pen(input: PenInput): Step[] {
    const device = input.end === "eraser" ? "eraser" : "stylus";
    const axes = this.#axes(input, input.pressure ?? (input.phase === "down" ? 0.5 : undefined));
    if (input.phase === "leave") {
      return this.#near.delete(device) ? [[device, { type: "proximity", near: false, axes }]] : [];
    }
    const steps: Step[] = this.#near.has(device) ? [] : [[device, { type: "proximity", near: true, axes }]];
    this.#near.add(device);
    return [...steps, [device, this.#pointer(input, axes)]];
  }

  #pointer({ phase, button = 0, buttons = 0 }: PenInput | MouseInput, axes: Valuators): DeviceEvent {
    if (phase !== "down" && phase !== "up" && phase !== "button") return { type: "motion", absolute: true, axes };
    const pressed = phase === "button" ? (buttons & buttonBit(button)) !== 0 : phase === "down";
    return { type: "button", button: BUTTONS[button] ?? 1, pressed, axes };
  }

  /** The server ignores a finger that it does not know, and then never says that it has caught up. */
  #touch(input: TouchInput): Step[] {
    const lands = input.phase === "down" && !this.#fingers.has(input.id) && this.#fingers.size < MAX_FINGERS;
    if (lands) this.#fingers.set(input.id, ++this.#touches);
    const id = this.#fingers.get(input.id);
    if (id === undefined) return [];
    const lifts = input.phase === "up" || input.phase === "cancel";
    if (lifts) this.#fingers.delete(input.id);
    const phase = lands ? "down" : lifts ? "up" : "move";
    return [["touchscreen", { type: "touch", id, phase, axes: this.#axes(input, input.pressure ?? 0.5) }]];
  }

  #key({ key, phase, modifiers = [] }: KeyInput): Step[] {
    const place = KEYS.get(key);
    if (!place) throw new InputError(`Cannot press ${show(key)}: a US keyboard has no such key`);
    const wanted = [...modifiers, ...place.shift ? ["shift" as const] : []].filter((name) =>
      MODIFIER_KEYS[name] !== key
    );
    const steps = [...this.hold(wanted), ...this.#press(place.code, phase === "down")];
    return phase === "up" ? [...steps, ...this.hold([])] : steps;
  }

  /** Presses the modifier keys that are wanted, and releases those that were pressed only for earlier inputs. */
  hold(wanted: readonly Modifier[]): Step[] {
    return (Object.keys(MODIFIER_KEYS) as Modifier[]).flatMap((name) => {
      const { code } = KEYS.get(MODIFIER_KEYS[name])!;
      if (!wanted.includes(name)) return this.#implied.delete(name) ? this.#press(code, false) : [];
      if (!this.#keys.has(code)) this.#implied.add(name);
      return this.#press(code, true);
    });
  }

  #press(code: number, pressed: boolean): Step[] {
    if (this.#keys.has(code) === pressed) return [];
    if (pressed) this.#keys.add(code);
    else this.#keys.delete(code);
    return [["keyboard", { type: "key", code, pressed }]];
  }

  #axes({ x, y }: { x: number; y: number }, pressure?: number): Valuators {
    const along = (position: number, size: number) => clamp((position + NUDGE) / size * AXIS_SPAN, 0, AXIS_SPAN - 1);
    const force = pressure === undefined ? undefined : clamp(pressure, 0, 1) * FULL_PRESSURE;
    return [along(x, this.#width), along(y, this.#height), undefined, undefined, force];
  }
}
