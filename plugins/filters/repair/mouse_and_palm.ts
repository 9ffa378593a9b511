// Removes the unwanted inputs that come with a pen: the window system's mouse copies, and touches from the palm.
import { endsContact, type MouseInput, type PenInput, type TouchInput } from "nibhost/plugin";
import { distance, type RepairContext, type Stroke, WAIT, type Wait } from "./context.ts";
import type { Upcoming } from "./timing.ts";

/** How many pen inputs a mouse copy can lag behind. */
const MAX_ECHO_LAG = 8;
/**
 * A pen that has been silent for this long may have lost its lift, so it no longer marks other inputs as palms or
 * copies.
 */
const PEN_TIMEOUT_MS = 5000;

/** Drops mouse inputs that are copies of a pen's. */
export class MouseEchoFilter {
  readonly #recent: PenInput[] = [];
  #newest = 0;
  /**
   * Whether the current mouse press is real or a copy of the pen's. It is decided once, at the `down`, so that no part
   * of a real stroke is dropped.
   */
  #press: "mouse" | "pen" | undefined;

  constructor(readonly context: RepairContext) {}

  remember(input: PenInput): void {
    if (this.#recent[this.#newest] !== input) this.#recent[this.#newest = (this.#newest + 1) % MAX_ECHO_LAG] = input;
  }

  feed(input: MouseInput, upcoming: Upcoming, strokes: ReadonlySet<Stroke>): void | Wait {
    const begins = input.phase === "down" && this.#press !== "mouse";
    const isCopy = this.#press && !begins ? this.#press === "pen" : this.#isCopy(input, upcoming, strokes);
    if (isCopy === WAIT) return WAIT;
    if (begins) this.#press = isCopy ? "pen" : "mouse";
    if (endsContact(input)) this.#press = undefined;
    if (!isCopy) this.context.emit(input);
    else if (begins) this.context.count("mouse-echo", input.t);
  }

  #isCopy(input: MouseInput, upcoming: Upcoming, strokes: ReadonlySet<Stroke>): boolean | Wait {
    const { echo, spot } = this.context.params;
    const isPress = input.phase === "down";
    const copies = (pen: PenInput, ms: number) => Math.abs(pen.t - input.t) <= ms && distance(pen, input) <= spot;
    // Only a pen's contact or button can cause a mouse press. A press where the pen merely hovered is real.
    const isOriginal = (pen: PenInput) =>
      copies(pen, echo) && (!isPress || pen.phase === "down" || pen.phase === "button");

    if (this.#recent.some(isOriginal)) return true;
    for (const { first, last } of strokes) {
      if (copies(first, PEN_TIMEOUT_MS) || copies(last, PEN_TIMEOUT_MS)) return true;
    }
    if (upcoming.inputs.some((later) => later.kind === "pen" && isOriginal(later))) return true;

    // A pen input that this one copies may still arrive. If no pen is near, only a press is held back to wait for it.
    const pen = this.#recent[this.#newest];
    const penIsNear = pen !== undefined && pen.phase !== "leave" && input.t - pen.t < PEN_TIMEOUT_MS;
    const isTooLate = (upcoming.inputs.at(-1)?.t ?? input.t) - input.t > echo;
    return (isPress || penIsNear) && upcoming.open && !isTooLate && WAIT;
  }
}

interface Finger {
  readonly landed: number;
  last: TouchInput;
  isPalm: boolean;
}

/** Keeps palms out, and gives each finger one `down` for each `up`. */
export class PalmFilter {
  readonly #down = new Map<number, Finger>();

  constructor(readonly context: RepairContext) {}

  feed(input: TouchInput, strokes: ReadonlySet<Stroke>): void {
    const finger = this.#down.get(input.id);
    if (input.phase === "down") return this.#land(input, finger, strokes);
    if (input.phase !== "move") this.#down.delete(input.id);
    if (finger) finger.last = input;
    if (!finger?.isPalm) this.context.emit(input);
  }

  /** Cancels the touches that landed just before a pen came down at `t`. */
  cancelPalms(t: number): void {
    for (const finger of this.#down.values()) {
      if (finger.isPalm || t - finger.landed > this.context.params.palm) continue;
      finger.isPalm = true;
      this.context.count("palm", finger.landed);
      this.context.emit({ ...finger.last, t, phase: "cancel" });
    }
  }

  #land(input: TouchInput, earlier: Finger | undefined, strokes: ReadonlySet<Stroke>): void {
    const { context } = this;
    if (earlier && !earlier.isPalm) {
      if (distance(earlier.last, input) <= context.params.spot) return context.count("double-down", input.t);
      context.count("lost-up", earlier.last.t);
      context.emit({ ...earlier.last, phase: "up" });
    }
    const isPalm = strokes.size > 0 && [...strokes].some(({ last }) => input.t - last.t < PEN_TIMEOUT_MS);
    this.#down.set(input.id, { landed: input.t, last: input, isPalm });
    if (isPalm) context.count("palm", input.t);
    else context.emit(input);
  }
}
