// Follows each pen through its strokes, and repairs the faults that `detect.ts` finds.
import { type PenInput, wrapDegrees } from "nibhost/plugin";
import { between } from "./between.ts";
import { distance, type RepairContext, type ReportRate, type Stroke, WAIT, type Wait } from "./context.ts";
import * as detect from "./detect.ts";
import * as outliers from "./outliers.ts";
import type { Upcoming } from "./timing.ts";

/** The milliseconds between reports, until a stroke shows its own. */
const DEFAULT_INTERVAL_MS = 8;
/** A longer time between reports is a pause, and says nothing of the rate. */
const MAX_INTERVAL_MS = 50;
/** After this many reports at regular intervals, the pen's rate is taken as known. */
const STEADY_REPORTS = 4;
/** The share of a stroke's `stride` that is left after each move. */
const STRIDE_DECAY = 0.8;

interface Pen {
  stroke?: Stroke;
  /**
   * True once the pen has reported a real pressure, and false after a stroke of only zeros. Until then it is undefined.
   */
  hasPressure?: boolean;
  /**
   * The final pressure of its last stroke. It is cleared once a hover move shows that the pressure has been released.
   */
  stale?: number;
  /** Whether the filter ended its last stroke. If so, a move with pressure begins a new stroke. */
  wasLifted?: boolean;
  /** Whether an extra `up` may still arrive, which belongs to no stroke and must be dropped. */
  expectsExtraUp?: boolean;
  /** While the pen is in a dropout, this is the `down` that ends it. */
  rejoin?: PenInput;
  /** Its latest report since its last stroke. */
  hover?: PenInput;
  /** The faults counted since its last stroke. */
  faults: string[];
}

/** The pens' part of the repair filter. */
export class PenRepairer {
  /** The strokes in progress. */
  readonly strokes: Set<Stroke> = new Set();
  readonly #pens = new Map<number, Pen>();

  /** @param beforeStroke Called with each `down` before it is passed on. */
  constructor(readonly context: RepairContext, readonly beforeStroke: (down: PenInput) => void) {}

  feed(input: PenInput, upcoming: Upcoming): void | Wait {
    let pen = this.#pens.get(input.id ?? 0);
    if (!pen) this.#pens.set(input.id ?? 0, pen = { faults: [] });
    return pen.stroke ? this.#inContact(pen, pen.stroke, input, upcoming) : this.#inAir(pen, input, upcoming);
  }

  /** The pressure with which a pen's last stroke ended, until the pen has shown that it was released. */
  stalePressure({ id = 0 }: PenInput): number | undefined {
    return this.#pens.get(id)?.stale;
  }

  #inAir(pen: Pen, input: PenInput, upcoming: Upcoming): void | Wait {
    const { phase, pressure } = input;
    if (phase === "down") return this.#land(pen, input, upcoming);
    if (pen.wasLifted && phase === "move" && pressure && detect.buttonsShowContact(input) !== false) {
      const waits = this.#begin(pen, { ...input, phase: "down" }, upcoming);
      if (!waits) this.context.tally.removed++;
      return waits;
    }
    if (pen.wasLifted && phase === "move" && pressure === undefined && !pen.hasPressure) {
      if (detect.buttonsShowContact(input) !== false) this.context.tally.removed++;
    }
    pen.hover = input;
    if (phase === "up" || phase === "leave" || phase === "enter") {
      const isExtra = phase === "up" && pen.expectsExtraUp;
      pen.wasLifted = pen.expectsExtraUp = false;
      if (isExtra) return;
    }

    // A pen that comes back into range may press before it reports contact.
    if (phase === "enter" ? pressure !== pen.stale : phase === "move" && !pressure) pen.stale = undefined;
    if (pressure && pen.stale !== undefined && (pressure === pen.stale || pressure > this.context.params.hover)) {
      this.#countOnce(pen, "stale-pressure", input.t);
      input = { ...input, pressure: 0 };
    }
    this.context.emit(this.#wrapRotation(pen, input));
  }

  /** Begins a stroke at its `down`, or where the pen really landed if that is a stray. */
  #land(pen: Pen, down: PenInput, upcoming: Upcoming): void | Wait {
    const landing = outliers.findTrueLanding(down, pen.hover, upcoming, this.context.params);
    if (landing === WAIT) return WAIT;
    if (this.#begin(pen, landing ? { ...down, x: landing.x, y: landing.y } : down, upcoming) === WAIT) return WAIT;
    if (landing) this.context.count("stray-sample", down.t);
  }

  #begin(pen: Pen, down: PenInput, upcoming: Upcoming): void | Wait {
    const substitute = detect.substitutePressure(down, pen.hasPressure, upcoming, this.context.params);
    if (substitute === WAIT) return WAIT;
    const stroke: Stroke = {
      first: down,
      last: down,
      sent: down,
      reports: 1,
      pressed: 0,
      step: 0,
      stride: 0,
      gap: 0,
      fall: 0,
      interval: DEFAULT_INTERVAL_MS,
      steady: 0,
      rate: undefined,
      batch: 1,
      substitute: substitute?.pressure,
      faults: [],
    };
    if (substitute) this.#countOnce(stroke, substitute.fault, down.t);
    if (substitute?.fault === "zero-pressure") pen.hasPressure = false;
    pen.stroke = stroke;
    pen.hover = undefined;
    pen.wasLifted = pen.expectsExtraUp = false;
    this.strokes.add(stroke);
    this.beforeStroke(down);
    this.#send(pen, stroke, down);
  }

  #inContact(pen: Pen, stroke: Stroke, input: PenInput, upcoming: Upcoming): void | Wait {
    const { params } = this.context;
    if (pen.rejoin) {
      if (input !== pen.rejoin) return input.phase === "button" ? this.context.emit(input) : undefined;
      pen.rejoin = undefined;
      return this.#advance(pen, stroke, { ...input, phase: "move" }, input.t);
    }
    if (input.phase === "button") return this.context.emit(this.#withStrokeTool(stroke, input));
    if (input.phase === "down" && isRepeatedDown(stroke, input, params.spot, params.echo)) {
      pen.expectsExtraUp = true;
      return this.context.count("double-down", input.t);
    }

    if (input.phase !== "move" && input.phase !== "up") return this.#liftBefore(pen, stroke, input, upcoming);
    const returned = outliers.findReturn(stroke, input, upcoming, params);
    if (returned === WAIT) return WAIT;
    if (returned) return this.#mendStray(pen, stroke, input, returned);
    const isSpike = outliers.isEndSpike(stroke, input, upcoming, params);
    if (isSpike === WAIT) return WAIT;
    if (isSpike) return this.#mendSpike(pen, stroke, input);

    const broken = detect.findBreak(stroke, input, upcoming, params);
    if (broken === WAIT) return WAIT;
    if (broken === "lost-up") return this.#liftBefore(pen, stroke, input, upcoming);
    if (broken === "dropout" && params.join) return this.context.count("dropout", input.t);
    return input.phase === "up" ? this.#up(pen, stroke, input, upcoming) : this.#move(pen, stroke, input, upcoming);
  }

  /** Ends a stroke whose `up` was lost, and handles the input that showed it. */
  #liftBefore(pen: Pen, stroke: Stroke, input: PenInput, upcoming: Upcoming): void | Wait {
    this.#lift(pen, stroke);
    // If this returns WAIT, the retry finds the pen already in the air, so the stroke is not ended twice.
    return this.#inAir(pen, input, upcoming);
  }

  /** Puts a stray report back on its stroke, between the report before it and the one with which the pen `returned`. */
  #mendStray(pen: Pen, stroke: Stroke, stray: PenInput, returned: PenInput): void {
    const { last } = stroke;
    this.context.count("stray-sample", stray.t);
    if (stray.phase === "up") return this.#passUp(pen, stroke, { ...stray, x: last.x, y: last.y });
    if (stray.t <= stroke.sent.t || distance(stray, returned) === 0) return;
    if (returned.phase === "up") return this.#advance(pen, stroke, { ...stray, x: returned.x, y: returned.y }, stray.t);
    if (stray.t >= returned.t) return;
    this.#advance(pen, stroke, between(last, returned, (stray.t - last.t) / (returned.t - last.t)), stray.t);
  }

  /** Gives a report of full pressure at the lift the pressure that came before it. */
  #mendSpike(pen: Pen, stroke: Stroke, spike: PenInput): void {
    this.#countOnce(stroke, "end-spike", spike.t);
    const mended = { ...spike, pressure: stroke.last.pressure };
    if (spike.phase === "up") this.#passUp(pen, stroke, mended);
    else if (distance(stroke.last, spike) > 0) this.#advance(pen, stroke, mended, spike.t);
  }

  #move(pen: Pen, stroke: Stroke, input: PenInput, upcoming: Upcoming): void | Wait {
    if (detect.isRepeat(input, stroke.last)) return this.#countOnce(stroke, "coalesce", input.t);
    if (input.t <= stroke.sent.t && (input.t < stroke.sent.t || distance(input, stroke.last) > 0)) {
      const t = detect.spreadTime(stroke, input, upcoming, this.context.params);
      if (t === WAIT) return WAIT;
      this.#countOnce(stroke, "duplicate-time", input.t);
      return this.#advance(pen, stroke, input, t);
    }

    if (stroke.rate) this.#fillIn(pen, stroke, stroke.rate, input);
    this.#advance(pen, stroke, input, input.t);
  }

  /** Adds the moves that are missing before this one, if a pen with a steady rate has been skipping reports. */
  #fillIn(pen: Pen, stroke: Stroke, rate: ReportRate, input: PenInput): void {
    const missing = detect.missingBefore(stroke.last, input, rate);
    if (missing && rate.missed >= detect.SKIPPED_REPORTS) {
      this.#countOnce(stroke, "coalesce", input.t);
      const from = { ...stroke.last, t: stroke.sent.t };
      for (let i = 1; i <= missing; i++) this.#send(pen, stroke, between(from, input, i / (missing + 1)));
    }
    rate.missed = missing && rate.missed + missing;
  }

  /** Records a move in the stroke, and emits it with the time `t`. */
  #advance(pen: Pen, stroke: Stroke, input: PenInput, t: number): void {
    const { last } = stroke;
    stroke.step = distance(last, input);
    if (stroke.step > 0) {
      stroke.stride = Math.max(stroke.step, STRIDE_DECAY * stroke.stride);
      this.context.tally.kept++;
    }
    stroke.gap = input.t - last.t;
    stroke.fall = (last.pressure ?? 0) - (input.pressure ?? 0);
    stroke.last = input;
    stroke.reports++;
    updateRate(stroke);
    if (!pen.hasPressure && input.pressure === 0 && stroke.reports > detect.ZERO_PRESSURE_REPORTS) {
      this.#countOnce(stroke, "zero-pressure", input.t);
      stroke.substitute = this.context.params.pressure;
      pen.hasPressure = false;
    }
    this.#send(pen, stroke, t === input.t ? input : { ...input, t });
  }

  #send(pen: Pen, stroke: Stroke, input: PenInput): void {
    const { pressure } = input;
    if (pressure && (pressure < 1 || stroke.substitute === undefined || !stroke.faults.includes("late-pressure"))) {
      stroke.substitute = undefined;
      stroke.pressed++;
      pen.hasPressure = true;
    } else if (stroke.substitute !== undefined) {
      input = { ...input, pressure: stroke.substitute };
    }
    this.context.emit(stroke.sent = this.#withStrokeTool(stroke, input));
  }

  #up(pen: Pen, stroke: Stroke, up: PenInput, upcoming: Upcoming): void | Wait {
    const rejoin = detect.findRejoin(up, upcoming, this.context.params);
    if (rejoin === WAIT) return WAIT;
    pen.rejoin = rejoin;
    if (rejoin) return this.context.count("dropout", up.t);
    this.#passUp(pen, stroke, up);
  }

  #passUp(pen: Pen, stroke: Stroke, up: PenInput): void {
    this.#end(pen, stroke);
    this.context.emit(this.#withStrokeTool(stroke, up));
  }

  /** Ends a stroke whose `up` was lost, by emitting one at its last position. */
  #lift(pen: Pen, stroke: Stroke): void {
    const up: PenInput = { ...stroke.sent, phase: "up", pressure: 0 };
    if (up.buttons !== undefined) {
      up.buttons &= ~detect.CONTACT_BITS;
      up.button = up.end === "eraser" ? 5 : 0;
    }
    this.#end(pen, stroke);
    pen.wasLifted = pen.expectsExtraUp = true;
    this.context.count("lost-up", stroke.last.t);
    this.context.emit(up);
  }

  #end(pen: Pen, stroke: Stroke): void {
    this.strokes.delete(stroke);
    pen.stroke = undefined;
    pen.stale = stroke.last.pressure ?? 0;
    pen.faults = [];
  }

  /** The input, with the end and the tool that its stroke began with. */
  #withStrokeTool(stroke: Stroke, input: PenInput): PenInput {
    const { end = "tip", tool = "stylus" } = stroke.first;
    if ((input.end ?? end) !== end || (input.tool ?? tool) !== tool) {
      this.#countOnce(stroke, "eraser-flip", input.t);
      input = { ...input, end, tool };
      const [bit, button] = end === "eraser" ? [32, 5] : [1, 0];
      if (detect.buttonsShowContact(input)) input.buttons = input.buttons! & ~detect.CONTACT_BITS | bit;
      if (input.phase === "up" && input.button !== undefined) input.button = button;
    }
    return this.#wrapRotation(stroke, input);
  }

  /** The input, with its rotation wrapped to 0..360. The painter then interpolates rotation the short way round. */
  #wrapRotation(owner: Pen | Stroke, input: PenInput): PenInput {
    const { rotation } = input;
    if (rotation === undefined || (rotation >= 0 && rotation <= 360)) return input;
    this.#countOnce(owner, "rotation-wrap", input.t);
    return { ...input, rotation: wrapDegrees(rotation) };
  }

  /** Counts a fault at most once for each stroke, and once for each hover between strokes. */
  #countOnce({ faults }: Pen | Stroke, fault: string, t: number): void {
    if (faults.includes(fault)) return;
    faults.push(fault);
    this.context.count(fault, t);
  }
}

/** Whether a second `down` is where the pen is, or where it landed a moment ago. */
function isRepeatedDown({ first, last }: Stroke, down: PenInput, spot: number, moment: number): boolean {
  return distance(last, down) <= spot || (distance(first, down) <= spot && down.t - first.t <= moment);
}

/** Learns the pen's rate from the latest move. Moves that share a time share the gap after them. */
function updateRate(stroke: Stroke): void {
  if (stroke.gap === 0) return void stroke.batch++;
  const interval = stroke.gap / stroke.batch;
  stroke.steady = Math.abs(interval - stroke.interval) < 0.3 * interval && stroke.batch === 1 ? stroke.steady + 1 : 0;
  if (stroke.steady >= STEADY_REPORTS && !stroke.rate?.missed) {
    stroke.rate = { interval: (interval + stroke.interval) / 2, step: stroke.step, missed: 0 };
  }
  // After a batch the new interval is trusted. Otherwise it may only grow slowly, because a long gap may belong to a
  // batch that is just starting.
  if (interval <= MAX_INTERVAL_MS) {
    stroke.interval = stroke.batch > 1 ? interval : Math.min(interval, 1.5 * stroke.interval);
  }
  stroke.batch = 1;
}
