// Follows each pen through its strokes, and mends what the evidence shows.
import { PEN_AXES, type PenInput, turn, wrapDegrees } from "nibhost/plugin";
import { type Bench, type Cadence, distance, type Stroke, WAIT, type Wait } from "./bench.ts";
import * as evidence from "./evidence.ts";
import type { Ahead } from "./timing.ts";

/** The milliseconds between reports, until a stroke shows its own. */
const USUAL_BEAT_MS = 8;
/** A longer time between reports is a pause, and says nothing of the rate. */
const LONGEST_BEAT_MS = 50;
/** How many reports on the beat make it the pen's known rate. */
const STEADY_REPORTS = 4;

interface Pen {
  stroke?: Stroke;
  /** Whether it has shown real pressure, or a stroke of zeros; absent until it does either. */
  hasPressure?: boolean;
  /** The last pressure of its last stroke, until a hover move shows that it has let go. */
  stale?: number;
  /** Whether its last stroke was ended for it. Pressure then begins another. */
  wasLifted?: boolean;
  /** Whether an `up` may be on its way that no stroke needs. */
  hasSpareUp?: boolean;
  /** The `down` that ends the dropout which it is in. */
  rejoin?: PenInput;
  /** The faults counted since its last stroke. */
  faults: string[];
}

/** The pens' part of the repair filter. */
export class Pens {
  /** The strokes in progress. */
  readonly strokes: Set<Stroke> = new Set();
  readonly #pens = new Map<number, Pen>();

  /** @param beforeStroke Is told of each `down` before it is passed on. */
  constructor(readonly bench: Bench, readonly beforeStroke: (down: PenInput) => void) {}

  take(input: PenInput, ahead: Ahead): void | Wait {
    let pen = this.#pens.get(input.id ?? 0);
    if (!pen) this.#pens.set(input.id ?? 0, pen = { faults: [] });
    return pen.stroke ? this.#inContact(pen, pen.stroke, input, ahead) : this.#inAir(pen, input, ahead);
  }

  #inAir(pen: Pen, input: PenInput, ahead: Ahead): void | Wait {
    const { phase, pressure } = input;
    if (phase === "down") return this.#begin(pen, input, ahead);
    if (pen.wasLifted && phase === "move" && pressure && evidence.saysContact(input) !== false) {
      return this.#begin(pen, { ...input, phase: "down" }, ahead);
    }
    if (phase === "up" || phase === "leave" || phase === "enter") {
      const isSpare = phase === "up" && pen.hasSpareUp;
      pen.wasLifted = pen.hasSpareUp = false;
      if (isSpare) return;
    }

    // A pen that comes back into range may press before it reports contact.
    if (phase === "enter" ? pressure !== pen.stale : phase === "move" && !pressure) pen.stale = undefined;
    if (pressure && pen.stale !== undefined && (pressure === pen.stale || pressure > this.bench.params.hover)) {
      this.#note(pen, "stale-pressure", input.t);
      input = { ...input, pressure: 0 };
    }
    this.bench.emit(this.#withinTurn(pen, input));
  }

  #begin(pen: Pen, down: PenInput, ahead: Ahead): void | Wait {
    const standIn = evidence.standInFor(down, pen.hasPressure, ahead, this.bench.params);
    if (standIn === WAIT) return WAIT;
    const stroke: Stroke = {
      first: down,
      last: down,
      sent: down,
      reports: 1,
      pressed: 0,
      step: 0,
      gap: 0,
      fall: 0,
      beat: USUAL_BEAT_MS,
      steady: 0,
      cadence: undefined,
      batch: 1,
      standIn: standIn?.pressure,
      faults: [],
    };
    if (standIn) this.#note(stroke, standIn.fault, down.t);
    if (standIn?.fault === "zero-pressure") pen.hasPressure = false;
    pen.stroke = stroke;
    pen.wasLifted = pen.hasSpareUp = false;
    this.strokes.add(stroke);
    this.beforeStroke(down);
    this.#send(pen, stroke, down);
  }

  #inContact(pen: Pen, stroke: Stroke, input: PenInput, ahead: Ahead): void | Wait {
    const { params } = this.bench;
    if (pen.rejoin) {
      if (input !== pen.rejoin) return input.phase === "button" ? this.bench.emit(input) : undefined;
      pen.rejoin = undefined;
      return this.#advance(pen, stroke, { ...input, phase: "move" }, input.t);
    }
    if (input.phase === "button") return this.bench.emit(this.#asBegun(stroke, input));
    if (input.phase === "down" && isOnTheSpot(stroke, input, params.spot, params.echo)) {
      pen.hasSpareUp = true;
      return this.bench.count("double-down", input.t);
    }

    const broken = input.phase === "move" || input.phase === "up"
      ? evidence.breakIn(stroke, input, ahead, params)
      : "lost-up";
    if (broken === WAIT) return WAIT;
    if (broken === "lost-up") {
      this.#lift(pen, stroke);
      // Should this wait, it comes back to a pen that is in the air, and the lift is not made twice.
      return this.#inAir(pen, input, ahead);
    }
    if (broken === "dropout" && params.join) return this.bench.count("dropout", input.t);
    return input.phase === "up" ? this.#up(pen, stroke, input, ahead) : this.#move(pen, stroke, input, ahead);
  }

  #move(pen: Pen, stroke: Stroke, input: PenInput, ahead: Ahead): void | Wait {
    if (evidence.isRepeat(input, stroke.last)) return this.#note(stroke, "coalesce", input.t);
    if (input.t <= stroke.sent.t && (input.t < stroke.sent.t || distance(input, stroke.last) > 0)) {
      const t = evidence.spreadTime(stroke, input, ahead, this.bench.params);
      if (t === WAIT) return WAIT;
      this.#note(stroke, "duplicate-time", input.t);
      return this.#advance(pen, stroke, input, t);
    }

    if (stroke.cadence) this.#fillIn(pen, stroke, stroke.cadence, input);
    this.#advance(pen, stroke, input, input.t);
  }

  /** Puts back the moves before this one, if a steady pen's reports have thinned out. */
  #fillIn(pen: Pen, stroke: Stroke, cadence: Cadence, input: PenInput): void {
    const missing = evidence.missingBefore(stroke.last, input, cadence);
    if (missing && cadence.missed >= evidence.SKIPPED_REPORTS) {
      this.#note(stroke, "coalesce", input.t);
      const from = { ...stroke.last, t: stroke.sent.t };
      for (let i = 1; i <= missing; i++) this.#send(pen, stroke, between(from, input, i / (missing + 1)));
    }
    cadence.missed = missing && cadence.missed + missing;
  }

  /** Takes a move into the stroke, and passes it on at the time `t`. */
  #advance(pen: Pen, stroke: Stroke, input: PenInput, t: number): void {
    const { last } = stroke;
    stroke.step = distance(last, input);
    stroke.gap = input.t - last.t;
    stroke.fall = (last.pressure ?? 0) - (input.pressure ?? 0);
    stroke.last = input;
    stroke.reports++;
    keepBeat(stroke);
    if (!pen.hasPressure && input.pressure === 0 && stroke.reports > evidence.BLANK_REPORTS) {
      this.#note(stroke, "zero-pressure", input.t);
      stroke.standIn = this.bench.params.pressure;
      pen.hasPressure = false;
    }
    this.#send(pen, stroke, t === input.t ? input : { ...input, t });
  }

  #send(pen: Pen, stroke: Stroke, input: PenInput): void {
    const { pressure } = input;
    if (pressure && (pressure < 1 || stroke.standIn === undefined || !stroke.faults.includes("late-pressure"))) {
      stroke.standIn = undefined;
      stroke.pressed++;
      pen.hasPressure = true;
    } else if (stroke.standIn !== undefined) {
      input = { ...input, pressure: stroke.standIn };
    }
    this.bench.emit(stroke.sent = this.#asBegun(stroke, input));
  }

  #up(pen: Pen, stroke: Stroke, up: PenInput, ahead: Ahead): void | Wait {
    const rejoin = evidence.rejoinOf(up, ahead, this.bench.params);
    if (rejoin === WAIT) return WAIT;
    pen.rejoin = rejoin;
    if (rejoin) return this.bench.count("dropout", up.t);
    this.#end(pen, stroke);
    this.bench.emit(this.#asBegun(stroke, up));
  }

  /** Ends a stroke where it was. */
  #lift(pen: Pen, stroke: Stroke): void {
    const up: PenInput = { ...stroke.sent, phase: "up", pressure: 0 };
    if (up.buttons !== undefined) {
      up.buttons &= ~evidence.CONTACT_BITS;
      up.button = up.end === "eraser" ? 5 : 0;
    }
    this.#end(pen, stroke);
    pen.wasLifted = pen.hasSpareUp = true;
    this.bench.count("lost-up", stroke.last.t);
    this.bench.emit(up);
  }

  #end(pen: Pen, stroke: Stroke): void {
    this.strokes.delete(stroke);
    pen.stroke = undefined;
    pen.stale = stroke.last.pressure ?? 0;
    pen.faults = [];
  }

  /** The input, with the end and the tool that its stroke began with. */
  #asBegun(stroke: Stroke, input: PenInput): PenInput {
    const { end = "tip", tool = "stylus" } = stroke.first;
    if ((input.end ?? end) !== end || (input.tool ?? tool) !== tool) {
      this.#note(stroke, "eraser-flip", input.t);
      input = { ...input, end, tool };
      const [bit, button] = end === "eraser" ? [32, 5] : [1, 0];
      if (evidence.saysContact(input)) input.buttons = input.buttons! & ~evidence.CONTACT_BITS | bit;
      if (input.phase === "up" && input.button !== undefined) input.button = button;
    }
    return this.#withinTurn(stroke, input);
  }

  /** The input, with its rotation in 0..360. From there the painter turns the short way. */
  #withinTurn(spell: Pen | Stroke, input: PenInput): PenInput {
    const { rotation } = input;
    if (rotation === undefined || (rotation >= 0 && rotation <= 360)) return input;
    this.#note(spell, "rotation-wrap", input.t);
    return { ...input, rotation: wrapDegrees(rotation) };
  }

  /** Counts a fault once for a stroke, or for the spell in the air between two. */
  #note({ faults }: Pen | Stroke, fault: string, t: number): void {
    if (faults.includes(fault)) return;
    faults.push(fault);
    this.bench.count(fault, t);
  }
}

/** Whether a second `down` is where the pen is, or where it landed a moment ago. */
function isOnTheSpot({ first, last }: Stroke, down: PenInput, spot: number, moment: number): boolean {
  return distance(last, down) <= spot || (distance(first, down) <= spot && down.t - first.t <= moment);
}

/** Learns the pen's rate from the latest move. Moves that share a time share the gap after them. */
function keepBeat(stroke: Stroke): void {
  if (stroke.gap === 0) return void stroke.batch++;
  const beat = stroke.gap / stroke.batch;
  stroke.steady = Math.abs(beat - stroke.beat) < 0.3 * beat && stroke.batch === 1 ? stroke.steady + 1 : 0;
  if (stroke.steady >= STEADY_REPORTS && !stroke.cadence?.missed) {
    stroke.cadence = { beat: (beat + stroke.beat) / 2, step: stroke.step, missed: 0 };
  }
  // A longer gap counts at once only after a batch: before one, it may be the whole batch's.
  if (beat <= LONGEST_BEAT_MS) stroke.beat = stroke.batch > 1 ? beat : Math.min(beat, 1.5 * stroke.beat);
  stroke.batch = 1;
}

/** The move that is a share of the way from one report to the next. */
function between(from: PenInput, to: PenInput, share: number): PenInput {
  const move = { ...to };
  for (const axis of ["t", "x", "y", ...PEN_AXES] as const) {
    const [a, b] = [from[axis], to[axis]];
    if (a === undefined || b === undefined) continue;
    move[axis] = axis === "rotation" ? wrapDegrees(a + turn(a, b) * share) : a + (b - a) * share;
  }
  return move;
}
