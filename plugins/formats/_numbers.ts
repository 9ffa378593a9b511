const DECIMAL = /^[-+]?(\d+([.,]\d*)?|[.,]\d+)(e[-+]?\d+)?$/i;

/** Reads a decimal number, with a point or a comma. Anything else, the empty text included, is NaN. */
export function parseDecimal(text: string): number {
  const value = DECIMAL.test(text) ? Number(text.replace(",", ".")) : NaN;
  return Number.isFinite(value) ? value : NaN;
}

/** Rounds to a number of decimal places, and never gives -0. */
export function round(value: number, places = 0): number {
  return Math.round(value * 10 ** places) / 10 ** places + 0;
}
