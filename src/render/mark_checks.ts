import { RenderError } from "./errors.ts";
import type { Point } from "./marks.ts";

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
  const [x, y] = Array.isArray(point) ? point : [(point as { x: number })?.x, (point as { y: number })?.y];
  if (!(Math.abs(x) + Math.abs(y) <= MAX_COORDINATE)) checkNumbers(what, { x, y });
  return { x, y };
}
