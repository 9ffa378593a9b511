// The drawing vocabulary. Lengths are canvas pixels, which are 1/96 inch.
import { PIXELS_PER_INCH } from "../geometry/units.ts";

export { createDice, createNoise, type Dice, type Noise } from "./random.ts";
export { gradient, type Photo, samplePhoto } from "./color.ts";
export { Drawing } from "./drawing.ts";
export type { Box } from "../geometry/polygon.ts";
export type { Path, Shape, XY } from "./geometry.ts";
export type { OffsetOptions, RuleOptions } from "./outlines.ts";
export type { Profile, StrokeStyle, WashStyle } from "./stroke_style.ts";
export * as paths from "./paths.ts";
export type { Field, HatchOptions, PatternOptions, StippleOptions, StreamlineOptions, Tone } from "./patterns.ts";
export { readFont, readSvg } from "./svg/mod.ts";
export type { BrushChoice, SvgStyle } from "./svg/redraw_style.ts";
export type { SvgOptions, SvgPicture, SvgShape } from "./svg/types.ts";
export type { Font, Glyph } from "./text/font.ts";
export type { TextOptions } from "./text/layout.ts";

/** Inches as canvas pixels. */
export function inch(length: number): number {
  return length * PIXELS_PER_INCH;
}

/** Millimetres as canvas pixels. */
export function mm(length: number): number {
  return inch(length / 25.4);
}

/** Centimetres as canvas pixels. */
export function cm(length: number): number {
  return mm(length * 10);
}

/** Points, of which an inch has 72, as canvas pixels. */
export function pt(length: number): number {
  return inch(length / 72);
}
