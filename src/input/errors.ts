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
