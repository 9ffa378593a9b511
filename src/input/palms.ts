import { endsContact, type PointerInput } from "./contacts.ts";
import type { MouseInput, TouchInput } from "./types.ts";

/** A pen in range reports many times a second. After this long without a report it is taken to have gone. */
const PEN_SILENCE_MS = 500;
/** A touch that landed at most this long before the pen arrived is the hand that holds the pen. */
const PALM_LEAD_MS = 500;
/** So is an older touch that has stayed within this many CSS pixels of where it landed. */
const PALM_DRIFT = 24;

interface Finger {
  readonly landedAt: number;
  readonly origin: ScreenPoint;
  hasTravelled: boolean;
  last: TouchInput;
}

interface ScreenPoint {
  readonly clientX: number;
  readonly clientY: number;
}

/**
 * Keeps the hand that holds a pen from painting. The `repair` filter does that only around a stroke, and a `raw` host
 * has no such filter. This also covers a pen that hovers, anywhere on a page or in the window.
 */
export class PalmGuard {
  /** The fingers that the host has been told of. Any other finger is a palm until it lifts. */
  readonly #fingers = new Map<number, Finger>();
  #penSeenAt = -Infinity;
  /** What the press of the mouse is taken for, while there is one. */
  #mousePress: "mouse" | "palm" | undefined;

  /** Notes a pen in range, and gives the inputs that end the touches in progress. Those of a palm take back its ink. */
  notePenNear(t: number): TouchInput[] {
    this.#penSeenAt = t;
    return this.endTouches(t);
  }

  /** Gives the inputs that end the touches in progress because a pen has arrived. They are palms from then on. */
  endTouches(t: number): TouchInput[] {
    if (!this.#fingers.size) return [];
    const endings = [...this.#fingers.values()].map(({ landedAt, hasTravelled, last }): TouchInput => (
      { ...last, t, phase: hasTravelled && t - landedAt > PALM_LEAD_MS ? "up" : "cancel" }
    ));
    this.#fingers.clear();
    return endings;
  }

  notePenGone(): void {
    this.#penSeenAt = -Infinity;
  }

  /** Whether an input should go on to the host. `point` is where it happened, if it has a position of its own. */
  admits(input: PointerInput, isPenDown: boolean, point?: ScreenPoint): boolean {
    if (input.kind === "pen") return true;
    if (input.kind === "mouse") return this.#admitsMouse(input, isPenDown);
    if (input.phase === "down") {
      if (isPenDown || input.t - this.#penSeenAt < PEN_SILENCE_MS) return false;
      const origin = { clientX: point!.clientX, clientY: point!.clientY };
      this.#fingers.set(input.id, { landedAt: input.t, origin, hasTravelled: false, last: input });
      return true;
    }
    const finger = this.#fingers.get(input.id);
    if (!finger) return false;
    if (input.phase !== "move") return this.#fingers.delete(input.id);
    const { origin } = finger;
    finger.hasTravelled ||= Math.hypot(point!.clientX - origin.clientX, point!.clientY - origin.clientY) > PALM_DRIFT;
    finger.last = input;
    return true;
  }

  /** Firefox on X11 can report a finger as the mouse, so a press that begins during a pen's stroke is a palm too. */
  #admitsMouse(input: MouseInput, isPenDown: boolean): boolean {
    if (input.phase === "down") this.#mousePress ??= isPenDown ? "palm" : "mouse";
    const isPalm = this.#mousePress === "palm";
    if (endsContact(input)) this.#mousePress = undefined;
    return !isPalm;
  }
}
