// Paints the area that a flat, rectangular nib sweeps as it moves.
import type { Marks, MarkStyle } from "nibhost/plugin";

type Corner = [x: number, y: number];

/** A nib's position and shape. `angle` is the direction of its breadth, in degrees clockwise from the right. */
export interface NibPose {
  x: number;
  y: number;
  breadth: number;
  thickness: number;
  angle: number;
}

/** A rectangle's corners, clockwise. */
function corners({ x, y, breadth, thickness, angle }: NibPose): Corner[] {
  const [cos, sin] = [Math.cos(angle * Math.PI / 180) / 2, Math.sin(angle * Math.PI / 180) / 2];
  return [[-1, -1], [1, -1], [1, 1], [-1, 1]].map(([u, v]) => [
    x + u * breadth * cos - v * thickness * sin,
    y + u * breadth * sin + v * thickness * cos,
  ]);
}

/**
 * Makes a function that moves a nib, and paints the area that it newly covers. The brush must be a wash, so that
 * overlaps do not darken.
 */
export function flatNib(): (pose: NibPose, out: Marks, style?: MarkStyle) => void {
  let last: Corner[] | undefined;
  return (pose, out, style) => {
    const nib = corners(pose);
    if (!last) out.quad({ points: nib, ...style });
    last?.forEach((a, i, old) => {
      const [b, c, d] = [old[(i + 1) % 4], nib[(i + 1) % 4], nib[i]];
      // Only an edge that moves outward covers anything new. If it pivots, just one of its ends moves outward.
      const [outwardA, outwardB] = [outwardDistance(a, b, d), outwardDistance(a, b, c)];
      if (outwardA > 0 && outwardB > 0) out.quad({ points: [a, b, c, d], ...style });
      else if (outwardA > 0) out.quad({ points: [a, b, d, d], ...style });
      else if (outwardB > 0) out.quad({ points: [a, b, c, c], ...style });
    });
    last = nib;
  };
}

/** How far a point is outside the edge from `a` to `b`, times the edge's length. It is negative for a point inside. */
function outwardDistance(a: Corner, b: Corner, [x, y]: Corner): number {
  return (b[1] - a[1]) * (x - a[0]) - (b[0] - a[0]) * (y - a[1]);
}
