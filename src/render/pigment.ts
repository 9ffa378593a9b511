// MyPaint's model of pigment. A colour becomes ten reflectances, two paints mix as the weighted geometric mean of
// theirs, and the result becomes a colour again.
import { clamp, type Color, type ColorLike, toColor } from "./color.ts";
import { quickExp, quickLog } from "./quick_math.ts";

/** The reflectance of pure red, green and blue in each band. */
export const TO_SPECTRUM: readonly (readonly [number, number, number])[] = [
  [0.009281363, 0.002854127, 0.537052150],
  [0.009732627, 0.003917590, 0.546646402],
  [0.011254253, 0.012132152, 0.575501819],
  [0.015105579, 0.748259206, 0.258778830],
  [0.024797924, 1, 0.041709924],
  [0.083622586, 0.865695938, 0.012662639],
  [0.977865046, 0.037477469, 0.007485593],
  [1, 0.022816790, 0.006766901],
  [0.999961046, 0.021747419, 0.006699765],
  [0.999999993, 0.021384941, 0.006676220],
];

/** What each band adds to red, green and blue. */
export const FROM_SPECTRUM: readonly (readonly [number, number, number])[] = [
  [0.026595621, -0.032601673, 0.339475473],
  [0.049779426, -0.061021043, 0.635401374],
  [0.022449851, -0.052490001, 0.771520797],
  [-0.218453689, 0.206659098, 0.113222641],
  [-0.256894883, 0.572496335, -0.055251113],
  [0.445881722, 0.317837249, -0.048222578],
  [0.772365886, -0.021216624, -0.012966666],
  [0.194498761, -0.019387669, -0.001523815],
  [0.014038158, -0.001521339, -0.000094719],
  [0.007687264, -0.000835182, -0.000051605],
];

/** Both tables, as the kernel takes them: for each band, its row of the one and then of the other. */
export const PIGMENT_TABLE: Float64Array = Float64Array.from(
  TO_SPECTRUM.flatMap((row, band) => [...row, ...FROM_SPECTRUM[band]]),
);

/** One of the tables, for SIMD: twelve bands for each channel in turn, of which the last two are `filler`. */
export function byChannel(table: typeof TO_SPECTRUM, filler: number): number[] {
  return [0, 1, 2].flatMap((channel) => [...table.map((band) => band[channel]), filler, filler]);
}

const BANDS = TO_SPECTRUM.length;

/** The reflectances of the colour that is being mixed, for `fromSpectrum`. */
const spectrum: Float64Array = new Float64Array(BANDS);

const ratios = new Float64Array(BANDS);

/** The colour of `spectrum`, with an opacity. */
function fromSpectrum(a: number): Color {
  let r = -0.001;
  let g = -0.001;
  let b = -0.001;
  // V8 fetches an exported name afresh at each use.
  const table = PIGMENT_TABLE, bands = spectrum;
  for (let band = 0, at = 3; band < BANDS; band++, at += 6) {
    r += bands[band] * table[at];
    g += bands[band] * table[at + 1];
    b += bands[band] * table[at + 2];
  }
  return { r: clamp(r / 0.999), g: clamp(g / 0.999), b: clamp(b / 0.999), a };
}

/**
 * The colour of two paints mixed, with a `share` of the second, as the `pigment` mode mixes them.
 *
 * @example
 * ```ts
 * import { assert } from "@std/assert";
 * const { r, g, b } = mixPigments("#1450c8", "gold");
 * assert(g > r && g > b);
 * ```
 */
export function mixPigments(from: ColorLike, to: ColorLike, share: number = 0.5): Color {
  const first = toColor(from);
  const second = toColor(to);
  const a = first.a + (second.a - first.a) * clamp(share);
  const weight = a > 0 ? second.a * clamp(share) / a : clamp(share);
  // Each part is kept off zero, which has no logarithm.
  const r0 = first.r * 0.999 + 0.001, g0 = first.g * 0.999 + 0.001, b0 = first.b * 0.999 + 0.001;
  const r1 = second.r * 0.999 + 0.001, g1 = second.g * 0.999 + 0.001, b1 = second.b * 0.999 + 0.001;
  const table = PIGMENT_TABLE, bands = spectrum;
  for (let band = 0, at = 0; band < BANDS; band++, at += 6) {
    const r = table[at], g = table[at + 1], b = table[at + 2];
    bands[band] = r0 * r + g0 * g + b0 * b;
    ratios[band] = (r1 * r + g1 * g + b1 * b) / bands[band];
  }
  if (weight < 1) {
    // Short loops let the processor work on several bands at once.
    for (let band = 0; band < BANDS; band++) ratios[band] = quickLog(ratios[band]) * weight;
    for (let band = 0; band < BANDS; band++) ratios[band] = quickExp(ratios[band]);
  }
  for (let band = 0; band < BANDS; band++) bands[band] *= ratios[band];
  return fromSpectrum(a);
}
