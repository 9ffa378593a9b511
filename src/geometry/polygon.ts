// Areas: closed rings of positions, filled by the even-odd rule, so that a ring inside another is a hole.
import type { Polyline } from "./polyline.ts";
import type { Position } from "./position.ts";

/** The rings of an area. Each joins its last point to its first. */
export type Rings = readonly Polyline[];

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

/** How many horizontal bands `insideTest` sorts edges into. */
const BANDS = 128;

/** The smallest upright rectangle that holds an area. */
export function boundsOf(rings: Rings): Box {
  let [left, top, right, bottom] = [Infinity, Infinity, -Infinity, -Infinity];
  for (const { x, y } of rings.flat()) {
    [left, top, right, bottom] = [Math.min(left, x), Math.min(top, y), Math.max(right, x), Math.max(bottom, y)];
  }
  if (left > right) return { x: 0, y: 0, width: 0, height: 0 };
  return { x: left, y: top, width: right - left, height: bottom - top };
}

/** The x at which a horizontal line crosses an edge, or NaN if it does not. */
export function crossing(from: Position, to: Position, y: number): number {
  return (from.y <= y) === (to.y <= y) ? NaN : from.x + (to.x - from.x) * (y - from.y) / (to.y - from.y);
}

/** Where a horizontal line crosses an area's edges, from left to right. It is inside from the first to the second. */
export function crossings(rings: Rings, y: number): number[] {
  const xs = [];
  for (const ring of rings) {
    for (let i = 0, before = ring.length - 1; i < ring.length; before = i++) {
      const x = crossing(ring[before], ring[i], y);
      if (!Number.isNaN(x)) xs.push(x);
    }
  }
  return xs.sort((a, b) => a - b);
}

/** Whether a position is inside an area. For many positions, `insideTest` is faster. */
export function encloses(rings: Rings, { x, y }: Position): boolean {
  let inside = false;
  for (const ring of rings) {
    for (let i = 0, before = ring.length - 1; i < ring.length; before = i++) {
      if (crossing(ring[before], ring[i], y) > x) inside = !inside;
    }
  }
  return inside;
}

/** Makes a test of whether a position is inside an area. Each test looks only at the edges near its row. */
export function insideTest(rings: Rings): (x: number, y: number) => boolean {
  const { y: top, height } = boundsOf(rings);
  const bands = Array.from({ length: BANDS }, (): [Position, Position][] => []);
  const bandAt = (y: number) => Math.min(Math.floor((y - top) / (height || 1) * BANDS), BANDS - 1);
  for (const ring of rings) {
    ring.forEach((from, i) => {
      const to = ring[(i + 1) % ring.length];
      const last = bandAt(Math.max(from.y, to.y));
      for (let band = bandAt(Math.min(from.y, to.y)); band <= last; band++) bands[band].push([from, to]);
    });
  }
  return (x, y) =>
    bands[bandAt(y)]?.reduce((inside, [from, to]) => inside !== (crossing(from, to, y) > x), false) ?? false;
}
