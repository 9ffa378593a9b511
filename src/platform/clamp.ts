/** Limits a value to a range. The platform may not import the one in src/render. */
export function clamp(value: number, min: number, max: number): number {
  return Math.min(Math.max(value, min), max);
}
