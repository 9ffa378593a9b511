// Checks the paths and shapes that users give, and converts them to and from the positions of src/geometry.
import { lengthOf, type Polyline, resample } from "../geometry/polyline.ts";
import type { Position } from "../geometry/position.ts";
import { checkPositive, InputError, show } from "../input/errors.ts";
import type { Point } from "../render/marks.ts";

/** A position. */
export type XY = [x: number, y: number];

/** Points joined by straight lines. */
export type Path = readonly Point[];

/** An area: one ring of points, or several. A ring inside another is a hole. */
export type Shape = Path | readonly Path[];

/** Radians to a degree. */
export const RADIANS = Math.PI / 180;
const MAX_POINTS = 5e6;

/** Checks a path, and returns its positions. */
export function toPositions(path: Path): Position[] {
  if (!Array.isArray(path)) throw new InputError(`A path must be a list of [x, y] or of { x, y }, not ${show(path)}`);
  return path.map((point) => {
    const x = Array.isArray(point) ? point[0] : point?.x, y = Array.isArray(point) ? point[1] : point?.y;
    if (Number.isFinite(x) && Number.isFinite(y)) return { x, y };
    throw new InputError(`A point must be two finite numbers, as [x, y] or { x, y }, not (${show(x)}, ${show(y)})`);
  });
}

/** Checks a path, and returns its points as pairs, which is the form that users get back. */
export function toPairs(path: Path): XY[] {
  return toPositions(path).map(({ x, y }) => [x, y]);
}

/** Checks a shape, and returns its rings. */
export function toRings(shape: Shape): Position[][] {
  const first = shape?.[0];
  const nested = Array.isArray(first) && (first.length === 0 || typeof first[0] === "object");
  return ((nested ? shape : [shape]) as Path[]).map(toPositions);
}

/** Returns a count of points, and throws if it would exhaust the memory. */
export function checkCount(count: number, remedy: string): number {
  if (count <= MAX_POINTS) return count;
  throw new InputError(`That is past the limit of 5 million points in one call; ${remedy}`);
}

/** Spreads a line's points evenly, about `step` apart, unless there would be too many. */
export function spreadEvenly(line: Polyline, step: number): Position[] {
  checkCount(lengthOf(line) / checkPositive("step", step), "shorten the path");
  return resample(line, step);
}
