import type { CDPSession, Page } from "playwright-core";
import { wrapDegrees } from "../../input/angles.ts";
import type { Input, KeyInput, Modifier, MouseInput, PenInput, TouchInput } from "../../input/types.ts";
import { clamp } from "../clamp.ts";
import { MODIFIER_KEYS } from "../xorg/keymap.ts";

const MODIFIER_BITS: Record<Modifier, number> = { alt: 1, ctrl: 2, meta: 4, shift: 8 };
/** The protocol's name, and the bit of `buttons`, for each value of `button`. The eraser has to go as the tip. */
const BUTTONS = [["left", 1], ["middle", 4], ["right", 2], ["back", 8], ["forward", 16], ["left", 1]] as const;
const ERASER_BIT = 32;

/** Sends inputs to a page as trusted events, by the DevTools protocol. Faulty input is passed on as it is. */
export class PageInput {
  readonly #page: Page;
  readonly #session: CDPSession;
  /** The buttons held, for inputs that do not say. */
  readonly #held = { pen: 0, mouse: 0 };
  /** The protocol's id for each finger that is down. */
  readonly #fingers = new Map<number, number>();
  /** The keys that are down, and why. */
  readonly #keys = new Map<string, "pressed" | "listed">();

  constructor(page: Page, session: CDPSession) {
    this.#page = page;
    this.#session = session;
  }

  /**
   * Sends an input in the viewport's coordinates, and resolves when the page has handled it.
   *
   * @param time The event's time, in milliseconds since 1970.
   */
  async send(input: Input, time: number): Promise<void> {
    const modifiers = (input.modifiers ?? []).reduce((bits, name) => bits | MODIFIER_BITS[name], 0);
    const common = { modifiers, timestamp: time / 1000 };
    if (input.kind === "pen" || input.kind === "mouse") await this.#pointer(input, common);
    if (input.kind === "touch") await this.#touch(input, common);
    if (input.kind === "key") await this.#key(input);
    if (input.kind === "wheel") {
      const { x, y, dx: deltaX, dy: deltaY } = input;
      await this.#session.send("Input.dispatchMouseEvent", { ...common, type: "mouseWheel", x, y, deltaX, deltaY });
    }
  }

  async #pointer(input: PenInput | MouseInput, common: object): Promise<void> {
    const { kind, phase, x, y } = input;
    if (phase === "enter" || phase === "leave") return;
    const [changed, bit] = BUTTONS[input.button ?? 0] ?? BUTTONS[0];
    const reported = input.buttons === undefined
      ? undefined
      : input.buttons & 31 | (input.buttons & ERASER_BIT ? 1 : 0);
    const before = reported ?? this.#held[kind];
    const presses = phase === "down" || (phase === "button" && (before & bit) !== 0);
    const buttons = this.#held[kind] = phase === "move" ? before : presses ? before | bit : before & ~bit;
    const dragged = BUTTONS.find(([, bit]) => buttons & bit)?.[0] ?? "none";
    await this.#session.send("Input.dispatchMouseEvent", {
      ...common,
      ...phase === "move"
        ? { type: "mouseMoved", button: dragged }
        : { type: presses ? "mousePressed" : "mouseReleased", button: changed, clickCount: 1 },
      x,
      y,
      buttons,
      pointerType: kind,
      ...penAxes(kind === "pen" ? input : {}, buttons),
    });
  }

  async #touch({ id: key, phase, x, y, pressure = 0.5 }: TouchInput, common: object): Promise<void> {
    const isNew = phase === "down" && !this.#fingers.has(key);
    if (isNew) this.#fingers.set(key, lowestFree(new Set(this.#fingers.values())));
    const id = this.#fingers.get(key);
    if (id === undefined) return;
    // The protocol can cancel only all the fingers at once.
    const cancels = phase === "cancel" && this.#fingers.size === 1;
    const lifts = phase === "up" || phase === "cancel";
    if (lifts) this.#fingers.delete(key);
    await this.#session.send("Input.dispatchTouchEvent", {
      ...common,
      type: cancels ? "touchCancel" : lifts ? "touchEnd" : isNew ? "touchStart" : "touchMove",
      touchPoints: cancels ? [] : [{ id, x, y, force: clamp(pressure, 0, 1) }],
    });
  }

  async #key({ key, phase, modifiers = [] }: KeyInput): Promise<void> {
    const { keyboard } = this.#page;
    if (/^[^ -~]$/u.test(key)) {
      // Playwright's keyboard has the US layout.
      if (phase === "down") await keyboard.insertText(key);
      return;
    }
    const others = modifiers.map((name) => MODIFIER_KEYS[name]).filter((other) => other !== key);
    // A modifier that is only listed is held from the key's down to its up.
    for (const other of phase === "down" ? others.filter((other) => !this.#keys.has(other)) : []) {
      this.#keys.set(other, "listed");
      await keyboard.down(other);
    }
    await keyboard[phase](key);
    if (phase === "down") return void this.#keys.set(key, "pressed");
    for (const [held, why] of this.#keys) {
      if (held === key || why === "listed") this.#keys.delete(held);
      if (held !== key && why === "listed") await keyboard.up(held);
    }
  }
}

function penAxes(axes: Partial<PenInput>, buttons: number): object {
  const { pressure = buttons ? 0.5 : 0, tiltX = 0, tiltY = 0, tangential = 0, rotation = 0 } = axes;
  return {
    force: clamp(pressure, 0, 1),
    tiltX: clamp(tiltX, -90, 90),
    tiltY: clamp(tiltY, -90, 90),
    tangentialPressure: clamp(tangential, -1, 1),
    twist: wrapDegrees(Math.round(rotation)),
  };
}

function lowestFree(taken: ReadonlySet<number>): number {
  let id = 0;
  while (taken.has(id)) id++;
  return id;
}
