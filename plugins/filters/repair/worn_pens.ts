// Repairs a worn pen, whose pressure does not return to zero. Its tablet often takes that resting pressure for contact,
// and so reports one stroke for as long as the pen is in range.
import { clamp, type FilterContext, type FilterOut, type Input, type PenInput } from "nibhost/plugin";
import { inPhase } from "../_phase.ts";
import { type RepairContext, WAIT, type Wait } from "./context.ts";
import { following } from "./detect.ts";
import { LookaheadQueue, type Upcoming } from "./timing.ts";

/** Working pens report up to about this much pressure without touching. */
const MIN_RESTING_PRESSURE = 0.03;
/** A resting pressure varies by up to this much. A stroke ends within it, and begins at twice as much. */
const NOISE = 0.015;
/** A pen whose `z` is this or more is in the air. Many pens report up to a third of their range while they touch. */
const MIN_HOVER_HEIGHT = 0.4;
/** The pressure must stay level for this many moves. A pen that lands fast also enters with pressure, but it rises. */
const LEVEL_MOVES = 2;
/** A pressure that is this far above the resting one is a real press. */
const FIRM_PRESS = 0.1;

/** A pen that came into range with a light, level pressure. */
interface Suspect {
  /** Its resting pressure. */
  rest: number;
  /** Whether it is known to be worn. Until then, its inputs pass unchanged. */
  isWorn: boolean;
  /** Whether its `z` shows when it hovers. */
  readonly hasHeight: boolean;
  /** How many moves in a row have been back at the resting pressure. It is undefined until the first real press. */
  movesAtRest?: number;
  /** Whether the source says that it touches. */
  reportsContact: boolean;
  /** The latest report that was passed on as part of a stroke. It is undefined between strokes. */
  contact?: PenInput;
}

/** Finds worn pens, takes their resting pressure as zero, and passes all inputs on to the rest of the filter. */
export class WornPens {
  readonly #suspects = new Map<number, Suspect>();
  readonly #queue: LookaheadQueue;
  /** Whether the next pen report is judged as an `enter` is. That is so at first, and after an `enter` with no pressure. */
  #judgesNext = true;

  /** @param stalePressure Gives the pressure that a pen may have kept from its last stroke, which is another fault. */
  constructor(
    readonly context: RepairContext,
    after: FilterContext<unknown>["after"],
    readonly next: LookaheadQueue,
    readonly stalePressure: (input: PenInput) => number | undefined,
  ) {
    this.#queue = new LookaheadQueue(after, (input, upcoming, out) => this.#handle(input, upcoming, out));
  }

  feed(input: Input, out: FilterOut): void {
    const isOrdinary = this.#suspects.size === 0 && this.#queue.inputs.length === 0 && !this.#comesIntoRange(input);
    (isOrdinary ? this.next : this.#queue).feed(input, out);
  }

  /** Passes on whatever is held. */
  release(out: FilterOut): void {
    this.#queue.release(out);
  }

  #comesIntoRange(input: Input): boolean {
    return input.kind === "pen" && (input.phase === "enter" || this.#judgesNext);
  }

  #handle(input: Input, upcoming: Upcoming, out: FilterOut): void | Wait {
    if (input.kind !== "pen") return this.next.feed(input, out);
    const id = input.id ?? 0;
    if (this.#comesIntoRange(input)) {
      const suspect = this.#examine(input, upcoming);
      if (suspect === WAIT) return WAIT;
      this.#judgesNext = input.phase === "enter" && input.pressure === undefined;
      if (suspect) this.#suspects.set(id, suspect);
      else this.#suspects.delete(id);
      if (suspect?.isWorn) this.context.count("resting-pressure", input.t);
    }
    const pen = this.#suspects.get(id);
    if (pen && input.phase !== "move" && input.phase !== "button") pen.reportsContact = input.phase === "down";
    if (pen && !pen.isWorn) this.#watch(pen, input);
    if (pen?.isWorn) this.#mend(pen, input, out);
    else this.next.feed(input, out);
    if (input.phase === "leave") this.#suspects.delete(id);
  }

  /** Judges a pen by the reports with which it comes into range. */
  #examine(first: PenInput, upcoming: Upcoming): Suspect | undefined | Wait {
    const { pressure: rest = 0, z = 0 } = first;
    if (rest < MIN_RESTING_PRESSURE || rest > this.context.params.rest || rest === this.stalePressure(first)) return;
    const hasHeight = z >= MIN_HOVER_HEIGHT && z <= 1;
    // A recording that begins with a light stroke, and does not say where the pen was before, shows no sign of wear.
    if (first.phase === "down" && !hasHeight) return;
    let levelMoves = 0;
    let touches = first.phase === "down";
    for (const { phase, pressure = 0 } of following(first, upcoming)) {
      if (Math.abs(pressure - rest) > NOISE || (phase !== "move" && phase !== "down")) break;
      touches ||= phase === "down";
      if (phase === "move" && ++levelMoves === LEVEL_MOVES) {
        // A recording may also begin in mid-stroke, with a move.
        const isWorn = hasHeight || (!touches && first.phase === "enter");
        return { rest, isWorn, hasHeight, reportsContact: false };
      }
    }
    const isLevelSoFar = following(first, upcoming).every(({ pressure = 0 }) => Math.abs(pressure - rest) <= NOISE);
    if (isLevelSoFar && upcoming.open) return WAIT;
    return hasHeight || isLevelSoFar ? { rest, isWorn: false, hasHeight, reportsContact: false } : undefined;
  }

  /**
   * Follows a pen that may be drawing lightly. It is worn if, after a real press, it comes back to just the pressure
   * that it entered with and stays there.
   */
  #watch(pen: Suspect, input: PenInput): void {
    const { phase, pressure = 0 } = input;
    if (phase === "up" || pressure < pen.rest - NOISE) return void this.#suspects.delete(input.id ?? 0);
    if (phase !== "move" && phase !== "down") return;
    if (pressure > pen.rest + FIRM_PRESS) pen.movesAtRest = 0;
    else if (pen.movesAtRest !== undefined) pen.movesAtRest = pressure <= pen.rest + NOISE ? pen.movesAtRest + 1 : 0;
    pen.isWorn = (pen.movesAtRest ?? 0) > LEVEL_MOVES;
    if (pen.isWorn) this.context.count("resting-pressure", input.t);
    else if (pen.reportsContact) pen.contact = input;
  }

  /** Passes on a worn pen's input, with contact decided by the pressure above the resting one. */
  #mend(pen: Suspect, input: PenInput, out: FilterOut): void {
    const { phase, pressure = pen.rest } = input;
    if (phase === "move" && pressure < pen.rest - NOISE) pen.rest = Math.max(pressure, 0);
    const isPressed = pressure - pen.rest > (pen.contact ? NOISE : 2 * NOISE) || (pen.hasHeight && input.z === 0);
    const touches = phase === "button" ? pen.contact !== undefined : pen.reportsContact && isPressed;
    const mended = { ...input, pressure: touches ? clamp((pressure - pen.rest) / (1 - pen.rest)) : 0 };
    const { contact } = pen;
    if (phase === "button") return this.next.feed({ ...inPhase(mended, phase, touches), button: input.button }, out);

    pen.contact = touches ? mended : undefined;
    if (touches) return this.next.feed(inPhase(mended, contact ? "move" : "down", true), out);
    if (contact) {
      const lift = phase === "up" && input.pressure ? mended : { ...contact, t: input.t, pressure: 0 };
      this.next.feed(inPhase(lift, "up", false), out);
      if (phase === "up") return;
    }
    if (phase === "move" && pen.reportsContact) this.context.tally.resting++;
    this.next.feed(inPhase(mended, phase === "down" || phase === "up" ? "move" : phase, false), out);
  }
}
