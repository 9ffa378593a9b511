import { type Color, show, toColor } from "nibhost/plugin";

/** The colour that a value from a file names in CSS, or `undefined` if it names none. */
export function colorOf(value: unknown): Color | undefined {
  try {
    return typeof value === "string" ? toColor(value) : undefined;
  } catch {
    return undefined;
  }
}

/** Warns of the values that a file gives as colours and that name none. */
export function warnOfUnknownColors(values: readonly unknown[], warn: (text: string) => void): void {
  const unknown = values.find((value) => value && !colorOf(value));
  if (unknown) warn(`${show(unknown)} is not a CSS colour, so its strokes have no colour of their own`);
}
