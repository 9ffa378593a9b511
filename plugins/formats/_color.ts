import { type Color, toColor } from "nibhost/plugin";

/** The colour that a value from a file names in CSS, or `undefined` if it names none. */
export function colorOf(value: unknown): Color | undefined {
  try {
    return typeof value === "string" ? toColor(value) : undefined;
  } catch {
    return undefined;
  }
}
