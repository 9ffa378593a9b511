import { InputError } from "../../input/errors.ts";
import type { Pixels } from "../../render/image.ts";
import { type AssertOptions, fail } from "../failure.ts";
import { EXTRA, highlight } from "./highlight.ts";
import { distance, inkOf, type InkOptions } from "./ink.ts";
import { checkPicture } from "./places.ts";

/** How alike two pictures must be. */
export interface AlikeOptions extends AssertOptions {
  /** How far a channel of a pixel may be off, in levels of 255; 2 by default. */
  tolerance?: number;
  /** How many pixels may be further off than that; none by default. */
  maxPixels?: number;
}

/** Where two pictures of one size differ. */
export interface Difference {
  /** The pixels that are further apart than the tolerance. */
  pixels: number[];
  /** The largest difference, 0 to 255. */
  largest: number;
}

/** Compares two pictures of one size. */
export function difference(first: Pixels, second: Pixels, tolerance: number): Difference {
  const found: Difference = { pixels: [], largest: 0 };
  for (let index = 0; index < first.width * first.height; index++) {
    const level = distance(first.data, index, second.data, index);
    found.largest = Math.max(found.largest, level);
    if (level > tolerance) found.pixels.push(index);
  }
  return found;
}

/** The ink that two pictures share over the ink that either has: 1 if they are the same, and 0 if they never meet. */
export function overlap(first: Pixels, second: Pixels, options?: InkOptions): number {
  const [ink, other] = [inkOf(first, options), inkOf(second, options)];
  if (sizeOf(first) !== sizeOf(second)) {
    throw new InputError(`Cannot compare pictures of ${sizeOf(first)} and ${sizeOf(second)}; crop them to one size`);
  }
  const shared = ink.reduce((sum, level, index) => sum + Math.min(level, other[index]), 0);
  const either = ink.reduce((sum, level, index) => sum + Math.max(level, other[index]), 0);
  return either ? shared / either : 1;
}

/** Asserts that two pictures are alike, pixel by pixel. */
export function assertAlike(actual: Pixels, expected: Pixels, options: AlikeOptions = {}): void {
  const found = mismatch(actual, expected, options);
  if (found) fail(`The pictures are not alike: ${found.text}`, options, found.pictures);
}

/** How two pictures fail to be alike, in words and in pictures, if they do. */
export function mismatch(
  actual: Pixels,
  expected: Pixels,
  { tolerance = 2, maxPixels = 0 }: AlikeOptions,
): { text: string; pictures: Record<string, Pixels> } | undefined {
  [actual, expected].forEach(checkPicture);
  if (sizeOf(actual) !== sizeOf(expected)) {
    return { text: `expected ${sizeOf(expected)} pixels, but got ${sizeOf(actual)}`, pictures: { expected, actual } };
  }
  const { pixels, largest } = difference(actual, expected, tolerance);
  if (pixels.length <= maxPixels) return undefined;
  return {
    text: `${pixels.length} of ${actual.width * actual.height} pixels differ, by up to ${largest} of 255`,
    pictures: { expected, actual, difference: highlight(expected, [EXTRA, pixels]) },
  };
}

function sizeOf({ width, height }: Pixels): string {
  return `${width}x${height}`;
}
