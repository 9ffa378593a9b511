import { RenderError } from "./errors.ts";
import type { Point, Polygon } from "./marks.ts";

/** The largest position or radius of a mark, in canvas pixels. */
export const MAX_COORDINATE = 1e9;

/**
 * Throws unless a mark's numbers are all finite and within `MAX_COORDINATE`, and names the first that is not. Where speed matters,
 * it is called only if the sum of their sizes is not within `MAX_COORDINATE`.
 */
export function checkNumbers(what: string, numbers: Record<string, unknown>): void {
  for (const name in numbers) {
    const value = numbers[name];
    if (typeof value === "number" && Math.abs(value) <= MAX_COORDINATE) continue;
    const shown = typeof value === "string" ? JSON.stringify(value) : String(value);
    throw new RenderError(`a ${what} has ${name} = ${shown}; it must be a finite number, within a billion`);
  }
}

/** Checks a point of either form. */
export function toPoint(what: string, point: Point): { x: number; y: number } {
  const x = Array.isArray(point) ? point[0] : (point as { x: number })?.x;
  const y = Array.isArray(point) ? point[1] : (point as { y: number })?.y;
  if (!(Math.abs(x) + Math.abs(y) <= MAX_COORDINATE)) checkNumbers(what, { x, y });
  return { x, y };
}

/** Checks a polygon's rule and points, and gives its rings. */
export function toRings({ points, rule = "nonzero" }: Polygon): { x: number; y: number }[][] {
  if (rule !== "nonzero" && rule !== "evenodd") {
    throw new RenderError(`a polygon has rule = "${rule}"; use "nonzero" or "evenodd"`);
  }
  const rings: unknown[] = Array.isArray(points) && points.some(isRing) ? points : [points];
  if (!rings.every(isRing)) {
    throw new RenderError("a polygon needs `points`: a list of { x, y } or of [x, y], or a list of such lists");
  }
  return rings.map((ring) => ring.map((point) => toPoint("polygon's point", point)));
}

function isRing(value: unknown): value is Point[] {
  return Array.isArray(value) && (value.length === 0 || typeof value[0] === "object");
}
