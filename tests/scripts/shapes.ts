// Random shapes, and slow, plain measures of them that share no code with nibhost's own.
import * as fc from "fast-check";

/** Coarse coordinates make edges and corners that coincide; fine ones make every other case. */
const coordinate = fc.oneof(fc.nat(5).map((step) => 20 * step), fc.nat(9973).map((step) => step / 99.73));

export const points = fc.tuple(coordinate, coordinate);

/** Up to three rings, which may cross themselves and each other. */
export const shapes = fc.array(fc.array(points, { minLength: 3, maxLength: 7 }), { minLength: 1, maxLength: 3 });

const edgesOf = (rings) => rings.flatMap((ring) => ring.map((from, i) => [from, ring[(i + 1) % ring.length]]));

/** Whether a point is inside, by adding up the angles that the edges span as seen from it. */
export function isInside(rings, [x, y], rule = "evenodd") {
  let angle = 0;
  for (const [[x0, y0], [x1, y1]] of edgesOf(rings)) {
    angle += Math.atan2((x0 - x) * (y1 - y) - (y0 - y) * (x1 - x), (x0 - x) * (x1 - x) + (y0 - y) * (y1 - y));
  }
  const turns = Math.round(angle / (2 * Math.PI));
  return (rule === "evenodd" ? turns % 2 : turns) !== 0;
}

function distanceToSegment([[x0, y0], [x1, y1]], [x, y]) {
  const along = ((x - x0) * (x1 - x0) + (y - y0) * (y1 - y0)) / ((x1 - x0) ** 2 + (y1 - y0) ** 2) || 0;
  const share = Math.min(Math.max(along, 0), 1);
  return Math.hypot(x0 + share * (x1 - x0) - x, y0 + share * (y1 - y0) - y);
}

/** The distance from a point to the nearest edge of some rings. */
export function distanceToEdge(rings, point) {
  return Math.min(...edgesOf(rings).map((edge) => distanceToSegment(edge, point)));
}

/** The distance from a point to the nearest of some open lines. */
export function distanceToLines(lines, point) {
  return distanceToEdge(lines.map((line) => [...line, ...line.toReversed()]), point);
}
