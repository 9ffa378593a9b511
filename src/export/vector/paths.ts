// Builds paths. Every closed one here runs clockwise, so that those in one path add up and never cancel.
import { distance, type Position } from "../../geometry/position.ts";
import { type Box, boxAround, type Trim } from "../trim.ts";
import type { Oval, Step } from "./scene.ts";

/** A place on a line of varying width. */
export interface Disc extends Position {
  readonly r: number;
}

/** A number as a file holds it. */
export function round(value: number, decimals = 2): number {
  return Math.round(value * 10 ** decimals) / 10 ** decimals || 0;
}

/** An open line through points. One point alone is a line of no length, which round caps make a dot. */
export function polyline(points: readonly Position[]): Step[] {
  return (points.length === 1 ? [points[0], points[0]] : points).map(({ x, y }, i) => [i ? "L" : "M", x, y]);
}

/** A closed ring. */
export function polygon(points: readonly Position[]): Step[] {
  if (points.length < 3) return [];
  const twiceArea = points.reduce(
    (sum, a, i) => sum + a.x * points.at(i + 1 - points.length)!.y - a.x * points.at(i - 1)!.y,
    0,
  );
  return [...polyline(twiceArea < 0 ? points.toReversed() : points), ["Z"]];
}

/** A rectangle from the origin. */
export function page(trim: Trim): Step[] {
  return rectangle(boxAround(trim, trim.bleed));
}

/** A rectangle. */
export function rectangle({ x, y, width, height }: Box): Step[] {
  return polygon([{ x, y }, { x: x + width, y }, { x: x + width, y: y + height }, { x, y: y + height }]);
}

/** A circle. */
function circle({ x, y, r }: Disc): Step[] {
  return [["M", x + r, y], ["A", x, y, r, 0, Math.PI], ["A", x, y, r, Math.PI, 2 * Math.PI], ["Z"]];
}

/** The matrix that takes a circle of radius 1 about the origin to an ellipse. */
export function ovalMatrix({ x, y, rx, ry, angle }: Oval): number[] {
  const [cos, sin] = [Math.cos(angle * Math.PI / 180), Math.sin(angle * Math.PI / 180)];
  return [rx * cos, rx * sin, -ry * sin, ry * cos, x, y];
}

/** An ellipse. */
export function ellipse(oval: Oval): Step[] {
  const [xu, yu, xv, yv, x, y] = ovalMatrix(oval);
  const place = (u: number, v: number) => [x + u * xu + v * xv, y + u * yu + v * yv] as const;
  const curves = arcCurves(["A", 0, 0, 1, 0, 2 * Math.PI])
    .map(([, a, b, c, d, e, f]): Step => ["C", ...place(a, b), ...place(c, d), ...place(e, f)]);
  return [["M", ...place(1, 0)], ...curves, ["Z"]];
}

/** What a disc covers as it moves and swells through some places: the first disc, then what each move adds. */
export function sweep(discs: readonly Disc[]): Step[] {
  const moves = discs.slice(1).flatMap((to, i): Step[] => {
    const from = discs[i];
    const length = distance(from, to);
    if (length <= Math.abs(from.r - to.r)) return to.r > from.r ? circle(to) : [];
    const heading = Math.atan2(to.y - from.y, to.x - from.x);
    const spread = Math.acos((from.r - to.r) / length);
    const rim = ({ x, y, r }: Disc, angle: number) => [x + r * Math.cos(angle), y + r * Math.sin(angle)] as const;
    const [left, right] = [heading - spread, heading + spread];
    const cap: Step = ["A", to.x, to.y, to.r, left, right];
    return [["M", ...rim(from, left)], ["L", ...rim(to, left)], cap, ["L", ...rim(from, right)], ["Z"]];
  });
  return [...circle(discs[0]), ...moves];
}

/** What a nib covers between two places. One that turns about its middle crosses itself, and makes two triangles. */
export function quadrangle([a, b, c, d]: readonly Position[]): Step[] {
  for (const [p, q, r, s] of [[a, b, c, d], [b, c, d, a]]) {
    const side = (from: Position, to: Position, { x, y }: Position) =>
      (to.x - from.x) * (y - from.y) - (to.y - from.y) * (x - from.x);
    const [before, after] = [side(r, s, p), side(r, s, q)];
    if (before * after >= 0 || side(p, q, r) * side(p, q, s) >= 0) continue;
    const share = before / (before - after);
    const waist = { x: p.x + (q.x - p.x) * share, y: p.y + (q.y - p.y) * share };
    return [...polygon([waist, q, r]), ...polygon([waist, s, p])];
  }
  return polygon([a, b, c, d]);
}

/** The same path with Bézier curves for its arcs. */
export function withoutArcs(path: readonly Step[]): Step[] {
  return path.flatMap((step): Step[] => step[0] === "A" ? arcCurves(step) : [step]);
}

/** Each curve is a quarter turn or less. */
function arcCurves([, x, y, r, from, to]: Extract<Step, { 0: "A" }>): Extract<Step, { 0: "C" }>[] {
  const count = Math.ceil((to - from) / (Math.PI / 2) - 1e-9);
  const turn = (to - from) / count;
  const arm = 4 / 3 * Math.tan(turn / 4);
  const at = (angle: number, ahead: number) =>
    [x + r * (Math.cos(angle) - ahead * Math.sin(angle)), y + r * (Math.sin(angle) + ahead * Math.cos(angle))] as const;
  return Array.from({ length: count }, (_, i) => {
    const [start, end] = [from + i * turn, from + (i + 1) * turn];
    return ["C", ...at(start, arm), ...at(end, -arm), ...at(end, 0)];
  });
}
