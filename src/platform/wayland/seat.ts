// The mouse, the keyboard and the touchscreen.
import { readFileSync } from "node:fs";
import { buttonBit } from "../../input/contacts.ts";
import { BTN } from "../../input/evdev/codes.ts";
import type { Input, MouseInput, TouchInput, WheelInput } from "../../input/types.ts";
import { Translator } from "../xorg/translator.ts";
import { aimAt } from "./aim.ts";
import type { Resource, Value } from "./client.ts";
import { KEYMAP } from "./relay.ts";
import { nextSerial, type Shell } from "./shell.ts";
import type { Surface } from "./surface.ts";

const POINTER_KEYBOARD_AND_TOUCH = 7;
const XKB_FORMAT = 1;
/** The kernel's code for each button of Pointer Events. */
const BUTTONS = [BTN.LEFT, BTN.MIDDLE, BTN.RIGHT, BTN.SIDE, BTN.EXTRA];
/** The bit of the modifier mask for the X key codes of Shift, Control, Alt and Meta. */
const MODIFIER_BITS = new Map([[50, 1], [37, 4], [64, 8], [133, 64]]);
const X_KEY_OFFSET = 8;
/** A notch of a wheel is 120 of our pixels, and 10 of Wayland's units. */
const SCROLL_UNIT = 12;

/** Sends everything but the pen. */
export class Seat {
  readonly #shell: Shell;
  /** Used only for its keys. */
  readonly #translator = new Translator(1, 1);
  readonly #fingers = new Map<number, Surface>();
  #underMouse: Surface | undefined;
  #mouseButtons = 0;
  #focused: Surface | undefined;
  #modifiers = 0;

  constructor(shell: Shell) {
    this.#shell = shell;
  }

  /** Serves a `wl_seat` that a client has bound. */
  bind(seat: Resource): void {
    seat.send("capabilities", POINTER_KEYBOARD_AND_TOUCH);
    if (seat.version >= 2) seat.send("name", "seat0");
    seat.handlers.get_keyboard = (keyboard: Resource) => {
      keyboard.send("keymap", XKB_FORMAT, undefined, KEYMAP.length);
      if (keyboard.version >= 4) keyboard.send("repeat_info", 0, 0);
    };
  }

  /** Sends the keys to a surface. */
  focus(surface: Surface): void {
    if (surface === this.#focused) return;
    if (this.#focused?.picture) tell(this.#focused, "wl_keyboard", "leave", nextSerial(), this.#focused.resource);
    tell(this.#focused = surface, "wl_keyboard", "enter", nextSerial(), surface.resource, []);
    tell(surface, "wl_keyboard", "modifiers", nextSerial(), this.#modifiers, 0, 0, 0);
    if (this.#fingers.size || !usesQt5(surface.resource.client.pid)) return;
    // Qt 5 opens each menu as a window of its own until the seat has had a press, and it does not count a pen's.
    // It counts a touch that is cancelled before its frame, and passes nothing of that on to the program.
    tell(surface, "wl_touch", "down", nextSerial(), 0, surface.resource, 0, 0, 0);
    tell(surface, "wl_touch", "cancel");
  }

  /** Sends an input. Of a pen's or a pad's, it sends only the modifier keys. */
  send(input: Input, time: number): void {
    const steps = input.kind === "key"
      ? this.#translator.translate(input)
      : this.#translator.hold(input.modifiers ?? []);
    for (const [, event] of steps) if (event.type === "key") this.#key(event.code, event.pressed, time);
    if (input.kind === "touch") this.#touch(input, time);
    if (input.kind === "mouse" || input.kind === "wheel") this.#mouse(input, time);
  }

  #key(code: number, isPressed: boolean, time: number): void {
    tell(this.#focused, "wl_keyboard", "key", nextSerial(), time, code - X_KEY_OFFSET, Number(isPressed));
    const bit = MODIFIER_BITS.get(code);
    if (bit) tell(this.#focused, "wl_keyboard", "modifiers", nextSerial(), this.#modifiers ^= bit, 0, 0, 0);
  }

  #mouse(input: MouseInput | WheelInput, time: number): void {
    const { surface, x, y } = aimAt(this.#shell, input, this.#mouseButtons ? this.#underMouse : undefined) ?? {};
    const send = (event: string, ...values: Value[]) => {
      tell(this.#underMouse, "wl_pointer", event, ...values);
      this.#underMouse?.resource.client.all("wl_pointer").forEach((pointer) =>
        pointer.version >= 5 && pointer.send("frame")
      );
    };
    if (surface !== this.#underMouse) {
      if (this.#underMouse?.picture) send("leave", nextSerial(), this.#underMouse.resource);
      this.#underMouse = surface;
      send("enter", nextSerial(), surface?.resource, x, y);
    }
    send("motion", time, x, y);
    if (input.kind === "wheel") {
      [input.dy, input.dx].forEach((pixels, axis) => pixels && send("axis", time, axis, pixels / SCROLL_UNIT));
    } else if (input.phase !== "move") {
      const [button, isPressed] = [input.button ?? 0, input.phase === "down"];
      this.#mouseButtons = isPressed ? this.#mouseButtons | buttonBit(button) : this.#mouseButtons & ~buttonBit(button);
      send("button", nextSerial(), time, BUTTONS[button] ?? BTN.LEFT, Number(isPressed));
    }
  }

  #touch(input: TouchInput, time: number): void {
    const { id, phase } = input;
    const held = this.#fingers.get(id);
    const { surface, x, y } = aimAt(this.#shell, input, held) ?? {};
    if (!held && (phase !== "down" || !surface)) return;
    if (!held) {
      this.#fingers.set(id, surface!);
      tell(surface, "wl_touch", "down", nextSerial(), time, surface!.resource, id, x, y);
    } else if (phase === "up" || phase === "cancel") {
      this.#fingers.delete(id);
      // The protocol can cancel only all the fingers at once.
      if (phase === "cancel" && !this.#fingers.size) return tell(held, "wl_touch", "cancel");
      tell(held, "wl_touch", "up", nextSerial(), time, id);
    } else if (surface === held) tell(held, "wl_touch", "motion", time, id, x, y);
    tell(held ?? surface, "wl_touch", "frame");
  }
}

function usesQt5(pid: number): boolean {
  try {
    return readFileSync(`/proc/${pid}/maps`, "utf8").includes("libQt5WaylandClient");
  } catch {
    return false;
  }
}

/** Sends an event to each device of one kind that a surface's client has. */
function tell(surface: Surface | undefined, device: string, event: string, ...values: Value[]): void {
  surface?.resource.client.all(device).forEach((resource) => resource.send(event, ...values));
}
