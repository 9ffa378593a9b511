// A flat nib, dragged.
import type { Marks, MarkStyle } from "nibhost/plugin";

type Corner = [x: number, y: number];

/** Where a nib is. `angle` is of its breadth, in degrees clockwise from the right. */
export interface Pose {
  x: number;
  y: number;
  breadth: number;
  thickness: number;
  angle: number;
}

/** A rectangle's corners, clockwise. */
function corners({ x, y, breadth, thickness, angle }: Pose): Corner[] {
  const [cos, sin] = [Math.cos(angle * Math.PI / 180) / 2, Math.sin(angle * Math.PI / 180) / 2];
  return [[-1, -1], [1, -1], [1, 1], [-1, 1]].map(([u, v]) => [
    x + u * breadth * cos - v * thickness * sin,
    y + u * breadth * sin + v * thickness * cos,
  ]);
}

/** Makes a function that moves a nib, and paints the paper that it newly covers. Use it in a wash. */
export function chisel(): (pose: Pose, out: Marks, style?: MarkStyle) => void {
  let last: Corner[] | undefined;
  return (pose, out, style) => {
    const nib = corners(pose);
    if (!last) out.quad({ points: nib, ...style });
    last?.forEach((a, i, old) => {
      const [b, c, d] = [old[(i + 1) % 4], nib[(i + 1) % 4], nib[i]];
      // Only an edge that leads covers anything new, and one that pivots leads with one end.
      const [leadA, leadB] = [lead(a, b, d), lead(a, b, c)];
      if (leadA > 0 && leadB > 0) out.quad({ points: [a, b, c, d], ...style });
      else if (leadA > 0) out.quad({ points: [a, b, d, d], ...style });
      else if (leadB > 0) out.quad({ points: [a, b, c, c], ...style });
    });
    last = nib;
  };
}

/** Above 0 if a point is outside the edge from `a` to `b`. */
function lead(a: Corner, b: Corner, [x, y]: Corner): number {
  return (b[1] - a[1]) * (x - a[0]) - (b[0] - a[0]) * (y - a[1]);
}
