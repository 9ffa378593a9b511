// Measures the paths and shapes that users give.
import { boundsOf, type Box, insideTest } from "../geometry/polygon.ts";
import { lengthOf } from "../geometry/polyline.ts";
import { type Path, type Shape, spreadEvenly, toPairs, toPositions, toRings, type XY } from "./geometry.ts";

/** The length of a path. */
export function length(path: Path): number {
  return lengthOf(toPositions(path));
}

/** The smallest upright rectangle that holds a shape. */
export function bounds(shape: Shape): Box {
  return boundsOf(toRings(shape));
}

/** The same path with its points evenly spread, about `step` apart. Its ends and its corners stay. */
export function resample(path: Path, step: number): XY[] {
  return toPairs(spreadEvenly(toPositions(path), step));
}

/** Makes a test of whether a position is inside a shape. */
export function inside(shape: Shape): (x: number, y: number) => boolean {
  return insideTest(toRings(shape));
}
