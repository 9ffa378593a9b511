// Helpers for the loops over pixels and cells.
//
// V8 fetches an imported name afresh at each use, which slows such loops. So the files of this folder copy these
// helpers, and the places of fields in arrays, into constants of their own.

/** The lesser of two numbers. It is quicker than `Math.min`, which must allow for NaN and -0. */
export const atMost = (value: number, limit: number): number => value < limit ? value : limit;

/** The greater of two numbers. */
export const atLeast = (value: number, limit: number): number => value > limit ? value : limit;

/** Returns an array of at least a length: the same one if it is long enough, or else a longer copy. */
export function withRoom<T extends Float32Array | Int32Array>(array: T, length: number): T {
  if (array.length >= length) return array;
  const longer = new (array.constructor as new (length: number) => T)(Math.ceil(1.5 * length));
  longer.set(array);
  return longer;
}
