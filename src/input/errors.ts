/** A wrong call or a bad file: something that the user can put right. The command exits with code 2 on one. */
export class InputError extends Error {
  /** Always `"InputError"`. */
  override name = "InputError";
}

/** A value as a user would have typed it, cut short, for an error message. */
export function show(value: unknown): string {
  const text = typeof value === "string" || (typeof value === "object" && value !== null)
    ? stringify(value)
    : String(value);
  return text.length > 60 ? `${text.slice(0, 57)}...` : text;
}

/** Returns a value if it is a finite number above 0, and otherwise throws an error that names it. */
export function checkPositive(name: string, value: number): number {
  if (Number.isFinite(value) && value > 0) return value;
  throw new InputError(`"${name}" must be a number above 0, not ${show(value)}`);
}

/** A count and its noun, such as `1 stroke` or `2 strokes`. */
export function counted(count: number, noun: string): string {
  return `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;
}

function stringify(value: unknown): string {
  try {
    return JSON.stringify(value);
  } catch {
    return "an object";
  }
}
