// What comes along with a pen and should not: the window system's mouse copies, and the hand that holds it.
import { endsContact, type MouseInput, type PenInput, type TouchInput } from "nibhost/plugin";
import { type Bench, distance, type Stroke, WAIT, type Wait } from "./bench.ts";
import type { Ahead } from "./timing.ts";

/** How many pen inputs a mouse copy can lag behind. */
const MOST_LAG = 8;
/** A pen that has been silent for this long makes no palms and no copies: its lift may have been lost. */
const PEN_GONE_MS = 5000;

/** Drops mouse inputs that are copies of a pen's. */
export class Echoes {
  readonly #recent: PenInput[] = [];
  #newest = 0;
  /** Whose the mouse's press is. That is settled at the `down`, so a real stroke never loses a part. */
  #press: "mouse" | "pen" | undefined;

  constructor(readonly bench: Bench) {}

  remember(input: PenInput): void {
    if (this.#recent[this.#newest] !== input) this.#recent[this.#newest = (this.#newest + 1) % MOST_LAG] = input;
  }

  take(input: MouseInput, ahead: Ahead, strokes: ReadonlySet<Stroke>): void | Wait {
    const begins = input.phase === "down" && this.#press !== "mouse";
    const isCopy = this.#press && !begins ? this.#press === "pen" : this.#isCopy(input, ahead, strokes);
    if (isCopy === WAIT) return WAIT;
    if (begins) this.#press = isCopy ? "pen" : "mouse";
    if (endsContact(input)) this.#press = undefined;
    if (!isCopy) this.bench.emit(input);
    else if (begins) this.bench.count("mouse-echo", input.t);
  }

  #isCopy(input: MouseInput, ahead: Ahead, strokes: ReadonlySet<Stroke>): boolean | Wait {
    const { echo, spot } = this.bench.params;
    const isPress = input.phase === "down";
    const copies = (pen: PenInput, ms: number) => Math.abs(pen.t - input.t) <= ms && distance(pen, input) <= spot;
    // A press copies a contact or a button; it is real if a pen only hovered there.
    const isOriginal = (pen: PenInput) =>
      copies(pen, echo) && (!isPress || pen.phase === "down" || pen.phase === "button");

    if (this.#recent.some(isOriginal)) return true;
    for (const { first, last } of strokes) if (copies(first, PEN_GONE_MS) || copies(last, PEN_GONE_MS)) return true;
    if (ahead.inputs.some((later) => later.kind === "pen" && isOriginal(later))) return true;

    // With no pen about, only a press is worth a wait.
    const pen = this.#recent[this.#newest];
    const penIsNear = pen !== undefined && pen.phase !== "leave" && input.t - pen.t < PEN_GONE_MS;
    const isTooLate = (ahead.inputs.at(-1)?.t ?? input.t) - input.t > echo;
    return (isPress || penIsNear) && ahead.open && !isTooLate && WAIT;
  }
}

interface Finger {
  readonly landed: number;
  last: TouchInput;
  isPalm: boolean;
}

/** Keeps palms out, and gives each finger one `down` for each `up`. */
export class Fingers {
  readonly #down = new Map<number, Finger>();

  constructor(readonly bench: Bench) {}

  take(input: TouchInput, strokes: ReadonlySet<Stroke>): void {
    const finger = this.#down.get(input.id);
    if (input.phase === "down") return this.#land(input, finger, strokes);
    if (input.phase !== "move") this.#down.delete(input.id);
    if (finger) finger.last = input;
    if (!finger?.isPalm) this.bench.emit(input);
  }

  /** Takes back the touches that landed just before a pen came down at `t`. */
  cancelPalms(t: number): void {
    for (const finger of this.#down.values()) {
      if (finger.isPalm || t - finger.landed > this.bench.params.palm) continue;
      finger.isPalm = true;
      this.bench.count("palm", finger.landed);
      this.bench.emit({ ...finger.last, t, phase: "cancel" });
    }
  }

  #land(input: TouchInput, earlier: Finger | undefined, strokes: ReadonlySet<Stroke>): void {
    const { bench } = this;
    if (earlier && !earlier.isPalm) {
      if (distance(earlier.last, input) <= bench.params.spot) return bench.count("double-down", input.t);
      bench.count("lost-up", earlier.last.t);
      bench.emit({ ...earlier.last, phase: "up" });
    }
    const isPalm = strokes.size > 0 && [...strokes].some(({ last }) => input.t - last.t < PEN_GONE_MS);
    this.#down.set(input.id, { landed: input.t, last: input, isPalm });
    if (isPalm) bench.count("palm", input.t);
    else bench.emit(input);
  }
}
