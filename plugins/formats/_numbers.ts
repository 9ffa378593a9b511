const DECIMAL = /^[-+]?(\d+([.,]\d*)?|[.,]\d+)(e[-+]?\d+)?$/i;

/** Reads a decimal number, with a point or a comma. Anything else, the empty text included, is NaN. */
export function parseDecimal(text: string): number {
  const value = DECIMAL.test(text) ? Number(text.replace(",", ".")) : NaN;
  return Number.isFinite(value) ? value : NaN;
}

/** Rounds to a number of decimal places, and never gives -0. */
export function round(value: number, places = 0): number {
  const scaled = value * 10 ** places;
  return Number.isFinite(scaled) ? Math.round(scaled) / 10 ** places + 0 : value;
}

/**
 * A finite number as `String` writes it. V8 caches what `String` gives in its long-lived heap, where a million rows of
 * numbers would leave 100 MB of garbage, and it does not cache JSON.
 */
export function numberText(value: number): string {
  return JSON.stringify(value);
}
