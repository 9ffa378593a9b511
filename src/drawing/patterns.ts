// Ways to cover a shape with lines and dots.
import { PointGrid } from "../geometry/point_grid.ts";
import { boundsOf, crossings, insideTest } from "../geometry/polygon.ts";
import type { Position } from "../geometry/position.ts";
import { checkPositive, InputError, show } from "../input/errors.ts";
import { createRandom, type Random } from "../plugins/random.ts";
import { checkCount, RADIANS, type Shape, toRings, type XY } from "./geometry.ts";
import { checkHand, handRows } from "./hand_hatching.ts";

/** The way to go at each position, in degrees clockwise from the right. */
export type Field = (x: number, y: number) => number;

/** How dark each position is, from 0 to 1. */
export type Tone = (x: number, y: number) => number;

/** What every pattern takes. */
export interface PatternOptions {
  /** The distance between neighbouring lines or dots; 6 by default. */
  gap?: number;
  /** The source of random numbers. Without it, every call gives the same pattern. */
  random?: Random;
}

/** How a shape is hatched. */
export interface HatchOptions extends PatternOptions {
  /** Degrees clockwise from the right; -45 by default. A list gives a set of lines for each: cross-hatching. */
  angle?: number | readonly number[];
  /** How unevenly the lines lie and end, from 0, the default, to 1. */
  jitter?: number;
  /**
   * How much the lines vary as a hand's do, from 0, the default, to 1. Their spacing, slant and curve drift from one to
   * the next, and `draw.hatch` varies their pressure too.
   */
  hand?: number;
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

const DEFAULT_GAP = 6;
const TOUCHING = 1e-4;
/** The plastic number, whose powers spread points evenly however many are taken. */
const PLASTIC = 1.324717957244746;

/** Parallel lines across a shape, which stop at its holes. */
export function hatch(shape: Shape, options: HatchOptions = {}): XY[][] {
  const { gap = DEFAULT_GAP, angle = -45, jitter = 0, random = createRandom("hatch") } = options;
  const hand = checkHand(options.hand);
  const stray = (reach: number) => (random() - 0.5) * jitter * reach;
  return [angle].flat().flatMap((degrees) => {
    if (!Number.isFinite(degrees)) throw new InputError(`"angle" must be degrees, not ${show(degrees)}`);
    const [cos, sin] = [Math.cos(degrees * RADIANS), Math.sin(degrees * RADIANS)];
    // The shape is turned so that the lines are horizontal.
    const turned = toRings(shape).map((ring) =>
      ring.map(({ x, y }) => ({ x: x * cos + y * sin, y: y * cos - x * sin }))
    );
    const turnBack = (x: number, y: number): XY => [x * cos - y * sin, x * sin + y * cos];
    const { y: top, height } = boundsOf(turned);
    const rows = checkCount(Math.round(height / checkPositive("gap", gap)), "widen the gap");
    const byHand = hand ? handRows(top, top + height, gap, hand, random) : undefined;
    const lines = [];
    for (let row = 0; row < (byHand?.length ?? rows); row++) {
      const y = (byHand?.[row].y ?? top + height / 2 + (row - (rows - 1) / 2) * gap) + stray(gap * 0.7);
      // Where two rings touch, the line goes straight on.
      const xs = crossings(turned, y).filter((x, i, all) => !(Math.abs(x - all[i % 2 ? i + 1 : i - 1]) < TOUCHING));
      for (let i = 0; i < xs.length; i += 2) {
        const slack = Math.min(3 * gap, (xs[i + 1] - xs[i]) / 2);
        if (!(slack > 0)) continue;
        const [from, to] = [xs[i], xs[i + 1]].map((x): XY => [x + stray(slack), y + stray(slack / 4)]);
        lines.push((byHand?.[row].stroke(from, to) ?? [from, to]).map((point) => turnBack(...point)));
      }
    }
    return lines;
  });
}

/** Dots over a shape, evenly spread at every tone, and not in rows. */
export function stipple(shape: Shape, options: StippleOptions = {}): XY[] {
  const { gap = DEFAULT_GAP, tone = () => 1, random = createRandom("stipple") } = options;
  const rings = toRings(shape);
  const { x: left, y: top, width, height } = boundsOf(rings);
  const side = Math.max(width, height);
  const count = checkCount(Math.round((side / checkPositive("gap", gap)) ** 2), "widen the gap");
  const isInside = insideTest(rings);
  const [startX, startY] = [random(), random()];
  const dots: XY[] = [];
  for (let i = 0; i < count; i++) {
    // The first dots are those of the lightest tones. They lie furthest apart, so they may stray furthest.
    const reach = 0.45 * Math.min(side / Math.sqrt(i + 1), 4 * gap);
    const x = left + side * ((startX + i / PLASTIC) % 1) + reach * (random() - 0.5);
    const y = top + side * ((startY + i / PLASTIC ** 2) % 1) + reach * (random() - 0.5);
    if (x <= left + width && y <= top + height && isInside(x, y) && tone(x, y) * count > i) dots.push([x, y]);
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
  const path: Position[] = [{ x, y }];
  for (let i = 0; i < steps; i++) path.push(advance(field, path[i], length / steps));
  return path.map(toPair);
}

/** One step along a field, by the midpoint rule. */
function advance(field: Field, { x, y }: Position, step: number): Position {
  const first = field(x, y) * RADIANS;
  const angle = field(x + Math.cos(first) * step / 2, y + Math.sin(first) * step / 2) * RADIANS;
  if (!Number.isFinite(first + angle)) throw new InputError(`A field must give degrees, but gave none at (${x}, ${y})`);
  return { x: x + Math.cos(angle) * step, y: y + Math.sin(angle) * step };
}

/** Lines that follow a field over a shape, about `gap` apart, and never cross. */
export function streamlines(shape: Shape, field: Field, options: StreamlineOptions = {}): XY[][] {
  const { gap = DEFAULT_GAP, length = Infinity, random = createRandom("streamlines") } = options;
  const rings = toRings(shape);
  const isInside = insideTest(rings);
  const step = Math.min(checkPositive("gap", gap) / 3, 3);
  const { width, height } = boundsOf(rings);
  checkCount(width * height / (gap * step), "widen the gap");
  const taken = new PointGrid(gap);
  const lines = [];
  // New lines start one gap to either side of an earlier line where they can, and otherwise at scattered places.
  const starts = stipple(shape, { gap: 2 * gap, random }).map(([x, y]) => ({ x, y })).reverse();
  for (let start = starts.pop(); start; start = starts.pop()) {
    if (taken.isNear(start, 0.98 * gap) || !isInside(start.x, start.y)) continue;
    const own = new PointGrid(gap);
    const [behind, ahead] = [-step, step].map((stride) => {
      const half: Position[] = [];
      // Lengths vary, so that neighbouring lines do not all end in a row.
      const maxLength = length / 2 * (0.4 + 0.6 * random());
      for (let at = advance(field, start, stride); half.length * step < maxLength; at = advance(field, at, stride)) {
        if (!isInside(at.x, at.y) || taken.isNear(at, 0.6 * gap) || own.isNear(at, 0.6 * gap)) break;
        // A line must stop where it meets itself, but not at the points that it has just left.
        const lag = Math.ceil(gap / step);
        if (half.push(at) > 2 * lag) own.add(half[half.length - 1 - lag]);
      }
      return half;
    });
    const line = [...behind.reverse(), start, ...ahead];
    if (line.length * step < Math.min(2 * gap, length / 3)) continue;
    lines.push(line.map(toPair));
    for (const { x, y } of line) {
      const angle = field(x, y) * RADIANS;
      taken.add({ x, y });
      for (const side of [-gap, gap]) starts.push({ x: x - Math.sin(angle) * side, y: y + Math.cos(angle) * side });
    }
  }
  return lines;
}

function toPair({ x, y }: Position): XY {
  return [x, y];
}
