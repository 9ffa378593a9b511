import { toCss } from "../../render/color.ts";
import type { Pixels } from "../../render/image.ts";
import { inkOf, type InkOptions, totalInk } from "./ink.ts";
import { boundsOf, checkPicture, inkedPixels, pixelsIn, type Place, type Position } from "./places.ts";

/** Which marks count. */
export interface MarkOptions extends InkOptions {
  /** Where to look; by default, everywhere. */
  within?: Place;
  /** The fewest pixels that make a mark; 1 by default. */
  minPixels?: number;
}

const DIRECTIONS = 36;
/** Pixels between the readings along a line across a stroke. */
const STEP = 0.25;

/** The colour of the pixel that holds a position, as `#rrggbb`, or `#rrggbbaa` if it is not opaque. */
export function colorAt(image: Pixels, { x, y }: Position): string {
  checkPicture(image);
  const [index] = pixelsIn(image, { x, y });
  const [r, g, b, a] = [...image.data.subarray(index * 4, index * 4 + 4)].map((byte) => byte / 255);
  return toCss({ r, g, b, a });
}

/** How much ink there is, in pixels at full strength. */
export function inkAmount(image: Pixels, place?: Place, options?: InkOptions): number {
  const ink = inkOf(image, options);
  return totalInk(Uint8Array.from(pixelsIn(image, place), (index) => ink[index]));
}

/**
 * The width of the stroke at a position, to a fraction of a pixel and whichever way it runs; 0 where there is none.
 * It is the shortest way across, with a soft edge counted by its strength.
 */
export function strokeWidthAt(image: Pixels, { x, y }: Position, options?: InkOptions): number {
  const ink = inkOf(image, options);
  boundsOf(image, { x, y });
  const level = (column: number, row: number) =>
    column >= 0 && column < image.width ? ink[row * image.width + column] ?? 0 : 0;
  const read = (x: number, y: number) => {
    const [column, row] = [Math.floor(x - 0.5), Math.floor(y - 0.5)];
    const [right, down] = [x - 0.5 - column, y - 0.5 - row];
    const along = (row: number) => level(column, row) * (1 - right) + level(column + 1, row) * right;
    return along(row) * (1 - down) + along(row + 1) * down;
  };
  if (!read(x, y)) return 0;

  const widths = Array.from({ length: DIRECTIONS }, (_, i) => {
    const [dx, dy] = [Math.cos(Math.PI * i / DIRECTIONS), Math.sin(Math.PI * i / DIRECTIONS)];
    let [sum, peak] = [0, 0];
    for (const step of [STEP, -STEP]) {
      for (let far = step / 2, value; (value = read(x + dx * far, y + dy * far)); far += step) {
        sum += value * STEP;
        peak = Math.max(peak, value, level(Math.floor(x + dx * far), Math.floor(y + dy * far)));
      }
    }
    return { sum, peak };
  });
  const narrowest = widths.reduce((best, other) => other.sum < best.sum ? other : best);
  return narrowest.sum / narrowest.peak || 0;
}

/** The pixels of each patch of ink that touches no other, not even at a corner. */
export function findMarks(image: Pixels, { within, minPixels = 1, ...options }: MarkOptions = {}): number[][] {
  const ink = inkOf(image, options);
  const unseen = new Set(inkedPixels(image, ink, within));
  const marks: number[][] = [];
  for (const first of unseen) {
    const mark = [first];
    unseen.delete(first);
    for (const index of mark) {
      const column = index % image.width;
      for (let dx = column ? -1 : 0; dx <= (column < image.width - 1 ? 1 : 0); dx++) {
        for (const next of [index + dx - image.width, index + dx, index + dx + image.width]) {
          if (unseen.delete(next)) mark.push(next);
        }
      }
    }
    if (mark.length >= minPixels) marks.push(mark);
  }
  return marks;
}

/** The number of separate patches of ink. */
export function countMarks(image: Pixels, options?: MarkOptions): number {
  return findMarks(image, options).length;
}
