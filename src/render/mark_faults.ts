import { RenderError } from "./errors.ts";
import type { Point } from "./marks.ts";

/** The largest position or radius of a mark, in canvas pixels. */
export const FAR = 1e9;

/** The error for a mark whose numbers are not all finite and within `FAR`, naming the first that is not. */
export function badNumbers(shape: string, numbers: Record<string, unknown>): RenderError {
  const [name, value] =
    Object.entries(numbers).find(([, value]) => typeof value !== "number" || !(Math.abs(value) <= FAR)) ??
      ["size", "too large"];
  const shown = typeof value === "string" ? JSON.stringify(value) : String(value);
  return new RenderError(`a ${shape} has ${name} = ${shown}; it must be a finite number, within a billion`);
}

/** Whether a value can be a mark's number. */
export function isSound(value: number): boolean {
  return typeof value === "number" && value >= -FAR && value <= FAR;
}

/** Checks a point of either form. */
export function toPoint(what: string, point: Point): { x: number; y: number } {
  const [x, y] = Array.isArray(point) ? point : [(point as { x: number })?.x, (point as { y: number })?.y];
  if (!(isSound(x) && isSound(y))) throw badNumbers(what, { x, y });
  return { x, y };
}
