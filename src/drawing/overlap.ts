// `paths.overlap`. Its strips only come near the true area, and hatching is centred on their bounds, so pictures that were
// drawn with it would change if it gave the outline that `paths.intersect` gives.
import { boundsOf, crossings, type Rings } from "../geometry/polygon.ts";
import type { Position } from "../geometry/position.ts";
import { checkCount, type Shape, toRings, type XY } from "./geometry.ts";

/**
 * The area that two shapes share, as horizontal strips at most a pixel high. It serves to clip to or to hatch. Prefer
 * `intersect`, which is exact and faster, and returns an outline to draw.
 */
export function overlap(first: Shape, second: Shape): XY[][] {
  const [a, b] = [toRings(first), toRings(second)];
  checkCount(boundsOf([...a, ...b]).height, "make the shapes smaller");
  return overlapStrips(a, b).map((strip) => strip.map(({ x, y }) => [x, y]));
}

function overlapStrips(a: Rings, b: Rings): Position[][] {
  const levels = [...new Set([...a, ...b].flat().map(({ y }) => y))].sort((p, q) => p - q);
  return levels.slice(1).flatMap((end, i) => {
    // Between two corners every edge is straight, but two may cross. Thin strips keep that error too small to see.
    const count = Math.ceil(end - levels[i]);
    const height = (end - levels[i]) / count;
    return height < 1e-6 ? [] : Array.from({ length: count }, (_, n) => strips(a, b, levels[i] + n * height, height));
  }).flat();
}

function strips(a: Rings, b: Rings, top: number, height: number): Position[][] {
  const bottom = top + height;
  const [upperA, upperB] = [a, b].map((rings) => crossings(rings, top + 1e-7));
  const [lowerA, lowerB] = [a, b].map((rings) => crossings(rings, bottom - 1e-7));
  const found: Position[][] = [];
  for (let i = 0; i < upperA.length; i += 2) {
    for (let j = 0; j < upperB.length; j += 2) {
      const [x0, x1] = [Math.max(upperA[i], upperB[j]), Math.min(upperA[i + 1], upperB[j + 1])];
      const [x2, x3] = [Math.max(lowerA[i], lowerB[j]), Math.min(lowerA[i + 1], lowerB[j + 1])];
      if (x1 <= x0 && x3 <= x2) continue;
      found.push([
        { x: x0, y: top },
        { x: Math.max(x0, x1), y: top },
        { x: Math.max(x2, x3), y: bottom },
        { x: x2, y: bottom },
      ]);
    }
  }
  return found;
}
