// The sheet that a picture is printed on: the canvas, which is what is left after trimming, its bleed and crop marks.
import { PIXELS_PER_INCH } from "../geometry/units.ts";

/** A canvas's size and its bleed, in canvas pixels. */
export interface Trim {
  readonly width: number;
  readonly height: number;
  readonly bleed: number;
  /** Whether the sheet is made larger, to hold crop marks. */
  readonly cropMarks?: boolean;
}

/** A rectangle in canvas pixels, whose origin is the canvas's corner. */
export interface Box {
  readonly x: number;
  readonly y: number;
  readonly width: number;
  readonly height: number;
}

const MILLIMETRE = PIXELS_PER_INCH / 25.4;
/** Crop marks start outside the bleed, and at least this far from the canvas, so that a cut never shows them. */
const MIN_MARK_GAP = 3 * MILLIMETRE;
const MARK_LENGTH = 5 * MILLIMETRE;
/** A quarter of a point. */
const MARK_WIDTH = PIXELS_PER_INCH / 72 / 4;

/** The canvas, with a margin on every side. */
export function boxAround({ width, height }: Pick<Trim, "width" | "height">, margin: number): Box {
  return { x: 0 - margin, y: 0 - margin, width: width + 2 * margin, height: height + 2 * margin };
}

/** How far the sheet reaches past each edge of the canvas. */
export function marginOf({ bleed, cropMarks }: Trim): number {
  return cropMarks ? Math.max(bleed, MIN_MARK_GAP) + MARK_LENGTH : bleed;
}

/** The eight crop marks, as thin rectangles that are centred on the lines to cut along. */
export function cropMarksOf(trim: Trim, thickness: number = MARK_WIDTH): Box[] {
  if (!trim.cropMarks) return [];
  const margin = marginOf(trim);
  const starts = (side: number) => [-margin, side + margin - MARK_LENGTH];
  const cuts = (side: number) => [-thickness / 2, side - thickness / 2];
  const { width, height } = trim;
  return [
    ...starts(width).flatMap((x) => cuts(height).map((y) => ({ x, y, width: MARK_LENGTH, height: thickness }))),
    ...starts(height).flatMap((y) => cuts(width).map((x) => ({ x, y, width: thickness, height: MARK_LENGTH }))),
  ];
}
