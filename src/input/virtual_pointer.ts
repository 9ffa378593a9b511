import { levenshteinDistance } from "@std/text/levenshtein-distance";
import { checkPositive, InputError, show } from "./errors.ts";
import { markScriptedJump } from "./scripted_jumps.ts";
import type { Timeline } from "./timeline.ts";
import { type Input, type Modifier, PEN_AXES, type PenAxes } from "./types.ts";

/** How a virtual pen or finger reports and moves. */
export interface PointerOptions {
  /** Reports a second; 200 by default. */
  rate?: number;
  /** Pixels a millisecond; 0.5 by default. */
  speed?: number;
  /** The modifier keys held throughout. */
  modifiers?: readonly Modifier[];
}

/** How one move is made. The axes are those to arrive with; each is blended along the way. */
export interface MoveOptions extends PenAxes {
  /** Milliseconds that it takes, in place of a speed. */
  duration?: number;
  /** Pixels a millisecond, for this move. */
  speed?: number;
}

/** A point of a path, with any axes to arrive at it with. */
export type PathPoint = readonly [x: number, y: number] | ({ readonly x: number; readonly y: number } & PenAxes);

type Stop = { readonly x: number; readonly y: number } & PenAxes;

const MAX_REPORTS_PER_MOVE = 1e6;
/** A move of more reports than this changes too evenly to look like a fault. */
const MAX_JUMP_REPORTS = 4;
/** Nor does a move that goes no more pixels than this, and gains no more pressure than this. */
const [MAX_SMOOTH_LENGTH, MAX_SMOOTH_RISE] = [10, 0.1];
const CURVE_PIECES = 64;
const KNOWN_OPTIONS = new Set<string>([...PEN_AXES, "duration", "speed"]);

/** What virtual pens and fingers share: moving along lines and curves, with a report at each tick of a steady clock. */
export abstract class VirtualPointer {
  /** Where it is, in canvas pixels; NaN until it is first placed. */
  x: number = NaN;
  /** Where it is, in canvas pixels; NaN until it is first placed. */
  y: number = NaN;
  /** Whether it is touching. */
  isDown = false;
  /** The axes as last set. */
  protected axes: PenAxes = { pressure: 0.5 };
  readonly #timeline: Timeline;
  readonly #interval: number;
  readonly #speed: number;
  readonly #modifiers: PointerOptions["modifiers"];

  /** @ignore */
  constructor(timeline: Timeline, { rate = 200, speed = 0.5, modifiers }: PointerOptions) {
    this.#timeline = timeline;
    this.#interval = 1000 / checkPositive("rate", rate);
    this.#speed = checkPositive("speed", speed);
    this.#modifiers = modifiers;
  }

  /** Moves in a straight line. */
  lineTo(x: number, y: number, options: MoveOptions = {}): this {
    return this.#travel([this.x, x], [this.y, y], options);
  }

  /** Moves along a Bézier curve: quadratic with one control point, or cubic with two, as on a 2D canvas. */
  curveTo(cx: number, cy: number, x: number, y: number, options?: MoveOptions): this;
  /** Moves along a cubic Bézier curve. */
  curveTo(c1x: number, c1y: number, c2x: number, c2y: number, x: number, y: number, options?: MoveOptions): this;
  curveTo(...given: (number | MoveOptions | undefined)[]): this {
    const options = given.length % 2 ? given.pop() as MoveOptions | undefined : undefined;
    if (given.length !== 4 && given.length !== 6) {
      throw new InputError("curveTo takes one or two control points and an end: 4 or 6 numbers");
    }
    const xs = [this.x, ...given.filter((_, index) => index % 2 === 0) as number[]];
    const ys = [this.y, ...given.filter((_, index) => index % 2 === 1) as number[]];
    const along = (values: number[]) =>
      Array.from({ length: CURVE_PIECES + 1 }, (_, i) => bezier(values, i / CURVE_PIECES));
    return this.#travel(along(xs), along(ys), options ?? {});
  }

  /**
   * Moves through points in straight lines, with a report at each. If it is not down, this is a whole stroke: it comes
   * down at the first point and lifts at the last.
   */
  path(points: Iterable<PathPoint>, options: MoveOptions = {}): this {
    const stops = [...points].map((point) => "x" in point ? point : { x: point[0], y: point[1] });
    if (!stops.length) return this;
    const isWholeStroke = !this.isDown;
    if (isWholeStroke) {
      const { x, y, ...axes } = stops.shift()!;
      this.down(x, y, axes);
    }
    const sharedAxes = PEN_AXES.filter((axis) => options[axis] !== undefined);
    if (sharedAxes.length || options.duration !== undefined) this.#shareOut(stops, sharedAxes, options);
    else {for (const stop of stops) {
        this.#move([this.x, stop.x], [this.y, stop.y], ownFields(stop), undefined, options.speed);
      }}
    return isWholeStroke && this.isDown ? this.up() : this;
  }

  /** Stays still, and sends nothing. */
  wait(ms: number): this {
    this.#timeline.wait(ms);
    return this;
  }

  /** Touches down at a position; by default, where it is. */
  abstract down(x?: number, y?: number, axes?: PenAxes): this;

  /** Lifts. */
  abstract up(): this;

  /** The input for a move to where it now is. */
  protected abstract describeMove(t: number): Input;

  /** Goes to a position at once, with no report. */
  protected place(x: number, y: number, axes: PenAxes): void {
    if (!Number.isFinite(x) || !Number.isFinite(y)) {
      throw new InputError(`A position must be two finite numbers, not (${show(x)}, ${show(y)})`);
    }
    checkAxisNames(axes);
    this.x = x;
    this.y = y;
    this.axes = blendAxes(this.axes, axes, 1);
  }

  /** Sends what `describe` gives for the next tick of the clock. */
  protected report(describe: (t: number) => Input[]): this {
    const inputs = describe(this.#timeline.now + this.#interval);
    inputs.forEach(markScriptedJump);
    this.#emit(inputs);
    return this;
  }

  #emit(inputs: Input[]): void {
    if (this.#modifiers) { for (const input of inputs) input.modifiers = this.#modifiers; }
    this.#timeline.emit(inputs);
  }

  /** Moves through stops, and shares a duration and the change in some axes among them by length. */
  #shareOut(stops: readonly Stop[], axes: readonly (keyof PenAxes)[], options: MoveOptions): void {
    const lengths = stops.map(({ x, y }, i) => Math.hypot(x - (stops[i - 1] ?? this).x, y - (stops[i - 1] ?? this).y));
    const total = lengths.reduce((sum, length) => sum + length, 0);
    const from = this.axes;
    let travelled = 0;
    stops.forEach((stop, i) => {
      travelled += lengths[i];
      const duration = options.duration === undefined ? undefined : options.duration * (lengths[i] / total || 0);
      const goal: PenAxes = { ...stop };
      for (const axis of axes) {
        const value = blend(axis, from[axis], options[axis]!, total ? travelled / total : 1);
        if (!(axis in goal)) goal[axis] = value;
      }
      this.#move([this.x, stop.x], [this.y, stop.y], goal, duration, options.speed);
    });
  }

  #travel(xs: readonly number[], ys: readonly number[], options: MoveOptions): this {
    return this.#move(xs, ys, options, options?.duration, options?.speed);
  }

  /** Moves through the points that `xs` and `ys` give, and arrives with the axes of `goal`. */
  #move(xs: readonly number[], ys: readonly number[], goal: PenAxes, duration?: number, speed?: number): this {
    if (Number.isNaN(this.x)) throw new InputError("It has no position yet: start with down(x, y) or hover(x, y)");
    const from = this.axes;
    const last = xs.length - 1;
    this.place(xs[last], ys[last], goal);
    const arrival = this.axes;

    const reached = [0];
    for (let i = 1; i <= last; i++) reached.push(reached[i - 1] + Math.hypot(xs[i] - xs[i - 1], ys[i] - ys[i - 1]));
    const length = reached[last];
    duration ??= length / checkPositive("speed", speed ?? this.#speed);
    const steps = Math.max(Math.round(duration / this.#interval), 1);
    if (!(duration >= 0 && steps <= MAX_REPORTS_PER_MOVE)) {
      throw new InputError(`Cannot move for ${show(duration)} ms: it takes 0 or more, and a million reports at most`);
    }

    const start = this.#timeline.now;
    const inputs = [];
    for (let step = 1, piece = 1; step < steps; step++) {
      const distance = length * step / steps;
      while (piece < last && reached[piece] < distance) piece++;
      const share = (distance - reached[piece - 1]) / (reached[piece] - reached[piece - 1]) || 0;
      this.x = xs[piece - 1] + (xs[piece] - xs[piece - 1]) * share;
      this.y = ys[piece - 1] + (ys[piece] - ys[piece - 1]) * share;
      this.axes = blendAxes(from, goal, step / steps);
      inputs.push(this.describeMove(start + step * this.#interval));
    }
    this.x = xs[last];
    this.y = ys[last];
    this.axes = arrival;
    inputs.push(this.describeMove(start + steps * this.#interval));
    const isSmooth = length <= MAX_SMOOTH_LENGTH && this.axes.pressure! - from.pressure! <= MAX_SMOOTH_RISE;
    if (steps <= MAX_JUMP_REPORTS && !isSmooth) inputs.forEach(markScriptedJump);
    this.#emit(inputs);
    return this;
  }
}

/** Only a point's own fields are axes, and not those of its class, such as the `z` of a DOMPoint. */
function ownFields(stop: Stop): PenAxes {
  return stop.constructor === Object ? stop : { ...stop };
}

/**
 * Throws if a field's name looks like a misspelled axis. Other fields are allowed, so that a sample can be passed as
 * the axes.
 */
function checkAxisNames(axes: PenAxes): void {
  if (typeof axes !== "object") throw new InputError(`Axes are an object such as { pressure: 0.8 }, not ${show(axes)}`);
  for (const name in axes) {
    if (name === "x" || name === "y" || name === "pressure" || KNOWN_OPTIONS.has(name)) continue;
    const meant = PEN_AXES.find((axis) =>
      axis.length > 1 && levenshteinDistance(name.toLowerCase(), axis.toLowerCase()) < 2
    );
    if (meant) throw new InputError(`A pen has no axis "${name}": did you mean "${meant}"?`);
  }
}

/**
 * A copy of `from`, in which each axis that `to` has is interpolated. Rotation is not wrapped, so going from 0 to 720 makes
 * two turns. The axes are named one by one, since a loop over their names is several times as slow.
 */
function blendAxes(from: PenAxes, to: PenAxes, share: number): PenAxes {
  const { pressure, tiltX, tiltY, tangential, rotation, z } = to;
  return {
    pressure: pressure === undefined ? from.pressure : blend("pressure", from.pressure, pressure, share),
    tiltX: tiltX === undefined ? from.tiltX : blend("tiltX", from.tiltX, tiltX, share),
    tiltY: tiltY === undefined ? from.tiltY : blend("tiltY", from.tiltY, tiltY, share),
    tangential: tangential === undefined ? from.tangential : blend("tangential", from.tangential, tangential, share),
    rotation: rotation === undefined ? from.rotation : blend("rotation", from.rotation, rotation, share),
    z: z === undefined ? from.z : blend("z", from.z, z, share),
  };
}

function blend(axis: string, start = 0, goal: number, share: number): number {
  if (!Number.isFinite(goal)) throw new InputError(`"${axis}" must be a finite number, not ${show(goal)}`);
  return share === 1 ? goal : start + (goal - start) * share;
}

function bezier(values: number[], share: number): number {
  if (values.length === 1) return values[0];
  return bezier(values.slice(1).map((value, i) => values[i] * (1 - share) + value * share), share);
}
