// Cubic Bézier curves, and splines made of them.
import { distance, type Position } from "./position.ts";

/** A cubic Bézier curve: its start, its two handles and its end. */
export type Cubic = readonly [Position, Position, Position, Position];

/** The position on a curve at `t`, from 0 to 1. */
export function cubicAt([a, b, c, d]: Cubic, t: number): Position {
  const s = 1 - t;
  const along = (axis: "x" | "y") => s * s * (s * a[axis] + 3 * t * b[axis]) + t * t * (3 * s * c[axis] + t * d[axis]);
  return { x: along("x"), y: along("y") };
}

/** The curves of a centripetal Catmull-Rom spline through points, of which no two neighbours may be the same. */
export function splineThrough(points: readonly Position[], closed: boolean): Cubic[] {
  const count = points.length;
  const at = (i: number) => closed ? points[(i + count) % count] : points[Math.min(Math.max(i, 0), count - 1)];
  return Array.from({ length: closed ? count : count - 1 }, (_, i) => {
    const [from, to] = [at(i), at(i + 1)];
    return [from, handle(at(i - 1), from, to), handle(at(i + 2), to, from), to];
  });
}

/** The spline's handle at `point`, toward `next`. */
function handle(before: Position, point: Position, next: Position): Position {
  const [a, b] = [Math.sqrt(distance(before, point)), Math.sqrt(distance(point, next))];
  const along = (axis: "x" | "y") => {
    const [behind, ahead] = [point[axis] - before[axis], next[axis] - point[axis]];
    return point[axis] + (a ? (behind * b * b / a + ahead * a) / (a + b) : ahead) / 3;
  };
  return { x: along("x"), y: along("y") };
}
