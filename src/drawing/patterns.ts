// Ways to cover a shape with lines and dots.
import { InputError, show } from "../input/errors.ts";
import { createRandom, type Random } from "../plugins/random.ts";
import { bounds, checkCount, checkLength, crossings, distance, inside, RADIANS, toRings } from "./geometry.ts";
import type { Shape, XY } from "./geometry.ts";

/** The way to go at each position, in degrees clockwise from the right. */
export type Field = (x: number, y: number) => number;

/** How dark each position is, from 0 to 1. */
export type Tone = (x: number, y: number) => number;

/** What every pattern takes. */
export interface PatternOptions {
  /** The distance between neighbouring lines or dots; 6 by default. */
  gap?: number;
  /** Where chance comes from. Without it, every call gives the same pattern. */
  random?: Random;
}

/** How a shape is hatched. */
export interface HatchOptions extends PatternOptions {
  /** Degrees clockwise from the right; -45 by default. A list gives a set of lines for each: cross-hatching. */
  angle?: number | readonly number[];
  /** How unevenly the lines lie and end, from 0, the default, to 1. */
  jitter?: number;
}

/** How a shape is stippled. */
export interface StippleOptions extends PatternOptions {
  /** The share of the dots to keep at each position; all by default. */
  tone?: Tone;
}

/** How a shape is filled with lines that follow a field. */
export interface StreamlineOptions extends PatternOptions {
  /** The longest that a line may be; by default it goes on until it meets another or the edge. */
  length?: number;
}

const USUAL_GAP = 6;
const TOUCHING = 1e-4;
/** The plastic number, whose powers spread points evenly however many are taken. */
const PLASTIC = 1.324717957244746;

/** Parallel lines across a shape, which stop at its holes. */
export function hatch(shape: Shape, options: HatchOptions = {}): XY[][] {
  const { gap = USUAL_GAP, angle = -45, jitter = 0, random = createRandom("hatch") } = options;
  const stray = (reach: number) => (random() - 0.5) * jitter * reach;
  return [angle].flat().flatMap((degrees) => {
    if (!Number.isFinite(degrees)) throw new InputError(`"angle" must be degrees, not ${show(degrees)}`);
    const [cos, sin] = [Math.cos(degrees * RADIANS), Math.sin(degrees * RADIANS)];
    const level = toRings(shape).map((ring) => ring.map(([x, y]): XY => [x * cos + y * sin, y * cos - x * sin]));
    const turnBack = (x: number, y: number): XY => [x * cos - y * sin, x * sin + y * cos];
    const { y: top, height } = bounds(level);
    const rows = checkCount(Math.round(height / checkLength("gap", gap)), "widen the gap");
    const lines = [];
    for (let row = 0; row < rows; row++) {
      const y = top + height / 2 + (row - (rows - 1) / 2) * gap + stray(gap * 0.7);
      // Where two rings touch, the line goes straight on.
      const xs = crossings(level, y).filter((x, i, all) => !(Math.abs(x - all[i % 2 ? i + 1 : i - 1]) < TOUCHING));
      for (let i = 0; i < xs.length; i += 2) {
        const slack = Math.min(3 * gap, (xs[i + 1] - xs[i]) / 2);
        if (slack > 0) lines.push([xs[i], xs[i + 1]].map((x) => turnBack(x + stray(slack), y + stray(slack / 4))));
      }
    }
    return lines;
  });
}

/** Dots over a shape, evenly spread at every tone but in no rows. */
export function stipple(shape: Shape, options: StippleOptions = {}): XY[] {
  const { gap = USUAL_GAP, tone = () => 1, random = createRandom("stipple") } = options;
  const { x: left, y: top, width, height } = bounds(shape);
  const side = Math.max(width, height);
  const count = checkCount(Math.round((side / checkLength("gap", gap)) ** 2), "widen the gap");
  const holds = inside(shape);
  const [startX, startY] = [random(), random()];
  const dots: XY[] = [];
  for (let i = 0; i < count; i++) {
    // The first dots are those of the lightest tones. They lie furthest apart, so they may stray furthest.
    const reach = 0.45 * Math.min(side / Math.sqrt(i + 1), 4 * gap);
    const x = left + side * ((startX + i / PLASTIC) % 1) + reach * (random() - 0.5);
    const y = top + side * ((startY + i / PLASTIC ** 2) % 1) + reach * (random() - 0.5);
    if (x <= left + width && y <= top + height && holds(x, y) && tone(x, y) * count > i) dots.push([x, y]);
  }
  return dots;
}

/**
 * The path of something that a field carries from a position, for a length. A negative one goes upstream.
 *
 * @param zoom How much it will be enlarged, and so how much finer its steps must be.
 */
export function flow(field: Field, x: number, y: number, length: number, zoom: number = 1): XY[] {
  if (!Number.isFinite(length)) throw new InputError(`"length" must be a finite number, not ${show(length)}`);
  const steps = checkCount(Math.max(Math.ceil(Math.abs(length) * zoom / 2), 8), "shorten the line");
  const path: XY[] = [[x, y]];
  for (let i = 0; i < steps; i++) path.push(advance(field, path[i], length / steps));
  return path;
}

/** One step along a field, by the midpoint rule. */
function advance(field: Field, [x, y]: XY, step: number): XY {
  const first = field(x, y) * RADIANS;
  const angle = field(x + Math.cos(first) * step / 2, y + Math.sin(first) * step / 2) * RADIANS;
  if (!Number.isFinite(first + angle)) throw new InputError(`A field must give degrees, but gave none at (${x}, ${y})`);
  return [x + Math.cos(angle) * step, y + Math.sin(angle) * step];
}

/** Lines that follow a field over a shape, about `gap` apart, and never cross. */
export function streamlines(shape: Shape, field: Field, options: StreamlineOptions = {}): XY[][] {
  const { gap = USUAL_GAP, length = Infinity, random = createRandom("streamlines") } = options;
  const holds = inside(shape);
  const step = Math.min(checkLength("gap", gap) / 3, 3);
  const { width, height } = bounds(shape);
  checkCount(width * height / (gap * step), "widen the gap");
  const taken = new Crowd(gap);
  const lines = [];
  // Each line offers the places a gap to either side of it, which are tried before any scattered one.
  const starts = stipple(shape, { gap: 2 * gap, random }).reverse();
  for (let start = starts.pop(); start; start = starts.pop()) {
    if (taken.isNear(start, 0.98 * gap) || !holds(...start)) continue;
    const own = new Crowd(gap);
    const [behind, ahead] = [-step, step].map((stride) => {
      const half: XY[] = [];
      // Lines of one length would end in ranks.
      const most = length / 2 * (0.4 + 0.6 * random());
      for (let at = advance(field, start, stride); half.length * step < most; at = advance(field, at, stride)) {
        if (!holds(...at) || taken.isNear(at, 0.6 * gap) || own.isNear(at, 0.6 * gap)) break;
        // A line must stop where it meets itself, but not at the points that it has just left.
        const lag = Math.ceil(gap / step);
        if (half.push(at) > 2 * lag) own.add(half[half.length - 1 - lag]);
      }
      return half;
    });
    const line = [...behind.reverse(), start, ...ahead];
    if (line.length * step < Math.min(2 * gap, length / 3)) continue;
    lines.push(line);
    for (const [x, y] of line) {
      const angle = field(x, y) * RADIANS;
      taken.add([x, y]);
      for (const side of [-gap, gap]) starts.push([x - Math.sin(angle) * side, y + Math.cos(angle) * side]);
    }
  }
  return lines;
}

/** Points in square cells, to find quickly whether any is near a position. */
class Crowd {
  readonly #cells = new Map<number, XY[]>();

  constructor(readonly side: number) {}

  add(point: XY): void {
    const key = this.#key(point, 0, 0);
    if (!this.#cells.get(key)?.push(point)) this.#cells.set(key, [point]);
  }

  /** `reach` is at most a cell's side. */
  isNear(point: XY, reach: number): boolean {
    for (let i = 0; i < 9; i++) {
      const cell = this.#cells.get(this.#key(point, i % 3 - 1, Math.floor(i / 3) - 1));
      if (cell?.some((other) => distance(point, other) < reach)) return true;
    }
    return false;
  }

  #key([x, y]: XY, right: number, down: number): number {
    return (Math.floor(x / this.side) + right) * 32749 + Math.floor(y / this.side) + down;
  }
}
