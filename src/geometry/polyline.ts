/** A position in canvas pixels. */
export interface XY {
  readonly x: number;
  readonly y: number;
}

/** The distance between two positions. */
export function distance(a: XY, b: XY): number {
  return Math.sqrt((a.x - b.x) ** 2 + (a.y - b.y) ** 2);
}

/** The position a share of the way from one to another. */
export function between(a: XY, b: XY, share: number): XY {
  return { x: a.x + (b.x - a.x) * share, y: a.y + (b.y - a.y) * share };
}

/** How far along a line, from 0 to 1, its nearest point to a position is. */
export function nearestShare(a: XY, b: XY, { x, y }: XY): number {
  const [dx, dy] = [b.x - a.x, b.y - a.y];
  return Math.min(Math.max(((x - a.x) * dx + (y - a.y) * dy) / (dx * dx + dy * dy) || 0, 0), 1);
}

/** Whether a position is inside closed rings, of which one inside another is a hole. */
export function encloses(rings: readonly (readonly XY[])[], { x, y }: XY): boolean {
  let inside = false;
  for (const ring of rings) {
    for (let i = 0, a = ring[ring.length - 1]; i < ring.length; a = ring[i++]) {
      const b = ring[i];
      if (a.y > y !== b.y > y && x < a.x + (y - a.y) * (b.x - a.x) / (b.y - a.y)) inside = !inside;
    }
  }
  return inside;
}

/** Keeps the time taken in proportion to the points, whatever their shape. */
const LONGEST_SPAN = 1024;

/** Drops the points that a line can do without (Douglas and Peucker). A point's radius `r` counts as its place does. */
export function simplify<P extends XY & { r?: number }>(points: readonly P[], tolerance: number): P[] {
  const kept = points.slice(0, 1);
  const refine = (first: number, last: number): void => {
    const [a, b] = [points[first], points[last]];
    let [worst, most] = [0, tolerance];
    for (let i = first + 1; i < last; i++) {
      const share = nearestShare(a, b, points[i]);
      const swell = (points[i].r ?? 0) - (a.r ?? 0) * (1 - share) - (b.r ?? 0) * share;
      const error = distance(points[i], between(a, b, share)) + Math.abs(swell);
      if (error > most) [worst, most] = [i, error];
    }
    if (!worst) return void kept.push(b);
    refine(first, worst);
    refine(worst, last);
  };
  for (let at = 0; at < points.length - 1; at += LONGEST_SPAN) {
    refine(at, Math.min(at + LONGEST_SPAN, points.length - 1));
  }
  return kept;
}
