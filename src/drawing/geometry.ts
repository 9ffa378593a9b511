// Paths and shapes as plain lists of points, and their measurement.
import { InputError, show } from "../input/errors.ts";
import type { Point } from "../render/marks.ts";

/** A position. */
export type XY = [x: number, y: number];

/** Points joined by straight lines. */
export type Path = readonly Point[];

/** An area: one ring of points, or several. A ring inside another is a hole. */
export type Shape = Path | readonly Path[];

/** An upright rectangle. */
export interface Box {
  /** The left edge. */
  x: number;
  /** The top edge. */
  y: number;
  /** From left to right. */
  width: number;
  /** From top to bottom. */
  height: number;
}

/** Radians to a degree. */
export const RADIANS = Math.PI / 180;
/** A bend of more than 25 degrees is a corner. */
const CORNER = Math.cos(25 * RADIANS);
const MOST_POINTS = 5e6;
const BANDS = 128;

/** Checks a path, and gives its points as pairs. */
export function toPairs(path: Path): XY[] {
  if (!Array.isArray(path)) throw new InputError(`A path must be a list of [x, y] or of { x, y }, not ${show(path)}`);
  return path.map((point) => {
    const [x, y] = Array.isArray(point) ? point : [point?.x, point?.y];
    if (Number.isFinite(x) && Number.isFinite(y)) return [x, y];
    throw new InputError(`A point must be two finite numbers, as [x, y] or { x, y }, not (${show(x)}, ${show(y)})`);
  });
}

/** Checks a shape, and gives its rings. */
export function toRings(shape: Shape): XY[][] {
  const first = shape?.[0];
  const nested = Array.isArray(first) && (first.length === 0 || typeof first[0] === "object");
  return ((nested ? shape : [shape]) as Path[]).map(toPairs);
}

/** Gives a length if it is above 0, and throws if not. */
export function checkLength(name: string, value: number): number {
  if (Number.isFinite(value) && value > 0) return value;
  throw new InputError(`"${name}" must be a number above 0, not ${show(value)}`);
}

/** Gives a count of points, and throws if it would exhaust the memory. */
export function checkCount(count: number, remedy: string): number {
  if (count <= MOST_POINTS) return count;
  throw new InputError(`That is past the limit of 5 million points in one call; ${remedy}`);
}

/** The distance between two positions. */
export function distance([x0, y0]: XY, [x1, y1]: XY): number {
  return Math.sqrt((x1 - x0) ** 2 + (y1 - y0) ** 2);
}

/** The length of a path. */
export function length(path: Path): number {
  return toPairs(path).reduce((sum, point, i, points) => i ? sum + distance(points[i - 1], point) : 0, 0);
}

/** The least upright rectangle that holds a shape. */
export function bounds(shape: Shape): Box {
  let [left, top, right, bottom] = [Infinity, Infinity, -Infinity, -Infinity];
  for (const [x, y] of toRings(shape).flat()) {
    [left, top, right, bottom] = [Math.min(left, x), Math.min(top, y), Math.max(right, x), Math.max(bottom, y)];
  }
  if (left > right) return { x: 0, y: 0, width: 0, height: 0 };
  return { x: left, y: top, width: right - left, height: bottom - top };
}

/** The same path with its points evenly spread, about `step` apart. Its ends and its corners stay. */
export function resample(path: Path, step: number): XY[] {
  const points = toPairs(path).filter((point, i, all) => !i || distance(all[i - 1], point) > 1e-9);
  const reached = [0];
  for (let i = 1; i < points.length; i++) reached.push(reached[i - 1] + distance(points[i - 1], points[i]));
  checkCount(reached[reached.length - 1] / checkLength("step", step), "shorten the path");

  const spread = points.slice(0, 1);
  for (let start = 0, end = 1; end < points.length; end++) {
    if (end < points.length - 1 && !isCorner(points[end - 1], points[end], points[end + 1])) continue;
    const run = reached[end] - reached[start];
    const pieces = Math.max(Math.round(run / step), 1);
    for (let piece = 1, i = start + 1; piece < pieces; piece++) {
      const goal = reached[start] + run * piece / pieces;
      while (reached[i] < goal) i++;
      const share = (goal - reached[i - 1]) / (reached[i] - reached[i - 1]);
      const [[x0, y0], [x1, y1]] = [points[i - 1], points[i]];
      spread.push([x0 + (x1 - x0) * share, y0 + (y1 - y0) * share]);
    }
    spread.push(points[start = end]);
  }
  return spread;
}

function isCorner(a: XY, b: XY, c: XY): boolean {
  return (b[0] - a[0]) * (c[0] - b[0]) + (b[1] - a[1]) * (c[1] - b[1]) < CORNER * distance(a, b) * distance(b, c);
}

/** Where a level line crosses an edge, or NaN if it does not. */
function crossing(from: XY, to: XY, y: number): number {
  return (from[1] <= y) === (to[1] <= y) ? NaN : from[0] + (to[0] - from[0]) * (y - from[1]) / (to[1] - from[1]);
}

/** Where a level line crosses the edges of rings, from left to right. It is inside from the first to the second. */
export function crossings(rings: readonly XY[][], y: number): number[] {
  const xs = [];
  for (const ring of rings) {
    for (let i = 0, before = ring.length - 1; i < ring.length; before = i++) {
      const x = crossing(ring[before], ring[i], y);
      if (!Number.isNaN(x)) xs.push(x);
    }
  }
  return xs.sort((a, b) => a - b);
}

/** Makes a test of whether a position is inside a shape. */
export function inside(shape: Shape): (x: number, y: number) => boolean {
  const rings = toRings(shape);
  const { y: top, height } = bounds(rings);
  // Edges are sorted into level bands, so that a test looks only at those near it.
  const bands = Array.from({ length: BANDS }, (): [XY, XY][] => []);
  const bandAt = (y: number) => Math.min(Math.floor((y - top) / (height || 1) * BANDS), BANDS - 1);
  for (const ring of rings) {
    ring.forEach((from, i) => {
      const to = ring[(i + 1) % ring.length];
      const last = bandAt(Math.max(from[1], to[1]));
      for (let band = bandAt(Math.min(from[1], to[1])); band <= last; band++) bands[band].push([from, to]);
    });
  }
  return (x, y) =>
    bands[bandAt(y)]?.reduce((holds, [from, to]) => holds !== (crossing(from, to, y) > x), false) ?? false;
}

/** The area that two shapes share, as level strips. It serves to clip to or to hatch, but has no outline to draw. */
export function overlap(first: Shape, second: Shape): XY[][] {
  const [a, b] = [toRings(first), toRings(second)];
  const levels = [...new Set([...a, ...b].flat().map(([, y]) => y))].sort((p, q) => p - q);
  return levels.slice(1).flatMap((end, i) => {
    // Between two corners every edge is straight, but two may cross. Thin strips keep that error out of sight.
    const count = checkCount(Math.ceil(end - levels[i]), "make the shapes smaller");
    const height = (end - levels[i]) / count;
    return height < 1e-6 ? [] : Array.from({ length: count }, (_, n) => strips(a, b, levels[i] + n * height, height));
  }).flat();
}

function strips(a: XY[][], b: XY[][], top: number, height: number): XY[][] {
  const bottom = top + height;
  const [upperA, upperB] = [a, b].map((rings) => crossings(rings, top + 1e-7));
  const [lowerA, lowerB] = [a, b].map((rings) => crossings(rings, bottom - 1e-7));
  const found: XY[][] = [];
  for (let i = 0; i < upperA.length; i += 2) {
    for (let j = 0; j < upperB.length; j += 2) {
      const [x0, x1] = [Math.max(upperA[i], upperB[j]), Math.min(upperA[i + 1], upperB[j + 1])];
      const [x2, x3] = [Math.max(lowerA[i], lowerB[j]), Math.min(lowerA[i + 1], lowerB[j + 1])];
      if (x1 <= x0 && x3 <= x2) continue;
      found.push([[x0, top], [Math.max(x0, x1), top], [Math.max(x2, x3), bottom], [x2, bottom]]);
    }
  }
  return found;
}
