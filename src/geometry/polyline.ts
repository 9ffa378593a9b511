// Open lines: lists of positions that are joined by straight segments.
import { between, distance, nearestShare, type Position } from "./position.ts";

/** Positions joined by straight segments. One position alone is a dot. */
export type Polyline = readonly Position[];

/** A bend of more than 25 degrees is a corner. */
const CORNER_COSINE = Math.cos(25 * (Math.PI / 180));

/** The distance along a line to each of its points. */
export function distancesAlong(line: Polyline): number[] {
  let total = 0;
  return line.map((point, i) => total += i && distance(line[i - 1], point));
}

/** The length of a line. */
export function lengthOf(line: Polyline): number {
  return line.reduce((sum, point, i) => i ? sum + distance(line[i - 1], point) : 0, 0);
}

/** The same line with its points evenly spread, about `step` apart. Its ends and its corners stay. */
export function resample(line: Polyline, step: number): Position[] {
  const points = line.filter((point, i) => !i || distance(line[i - 1], point) > 1e-9);
  const reached = distancesAlong(points);
  const spread = points.slice(0, 1);
  for (let start = 0, end = 1; end < points.length; end++) {
    if (end < points.length - 1 && !isCorner(points[end - 1], points[end], points[end + 1])) continue;
    const run = reached[end] - reached[start];
    const pieces = Math.max(Math.round(run / step), 1);
    for (let piece = 1, i = start + 1; piece < pieces; piece++) {
      const goal = reached[start] + run * piece / pieces;
      while (reached[i] < goal) i++;
      spread.push(between(points[i - 1], points[i], (goal - reached[i - 1]) / (reached[i] - reached[i - 1])));
    }
    spread.push(points[start = end]);
  }
  return spread;
}

function isCorner(a: Position, b: Position, c: Position): boolean {
  return (b.x - a.x) * (c.x - b.x) + (b.y - a.y) * (c.y - b.y) < CORNER_COSINE * distance(a, b) * distance(b, c);
}

/**
 * Cuts a line into pieces, and keeps those whose middles pass a test. Neighbours that are both kept stay joined.
 *
 * @param cuts Returns the shares of a segment, in rising order, at which to cut it.
 */
export function keepParts(
  line: Polyline,
  cuts: (a: Position, b: Position) => number[],
  passes: (point: Position) => boolean,
): Polyline[] {
  if (line.length === 1) return passes(line[0]) ? [line] : [];
  const parts: Position[][] = [];
  let open: Position[] | undefined;
  let from = line[0];
  for (let i = 1; i < line.length; i++) {
    const [a, b] = [line[i - 1], line[i]];
    for (const to of [...cuts(a, b).map((share) => between(a, b, share)), b]) {
      if (!passes(between(from, to, 0.5))) open = undefined;
      else if (open) open.push(to);
      else parts.push(open = [from, to]);
      from = to;
    }
  }
  return parts;
}

/** A line is simplified in spans of this many points, which keeps the time linear whatever its shape. */
const MAX_SPAN = 1024;

/**
 * Drops the points that a line can do without (Douglas and Peucker). An error in a radius `r` counts as one in
 * position.
 */
export function simplify<P extends Position & { r?: number }>(points: readonly P[], tolerance: number): P[] {
  const kept = points.slice(0, 1);
  const refine = (first: number, last: number): void => {
    const [a, b] = [points[first], points[last]];
    let [worst, worstError] = [0, tolerance];
    for (let i = first + 1; i < last; i++) {
      const share = nearestShare(a, b, points[i]);
      const radiusError = (points[i].r ?? 0) - (a.r ?? 0) * (1 - share) - (b.r ?? 0) * share;
      const error = distance(points[i], between(a, b, share)) + Math.abs(radiusError);
      if (error > worstError) [worst, worstError] = [i, error];
    }
    if (!worst) return void kept.push(b);
    refine(first, worst);
    refine(worst, last);
  };
  for (let at = 0; at < points.length - 1; at += MAX_SPAN) {
    refine(at, Math.min(at + MAX_SPAN, points.length - 1));
  }
  return kept;
}
