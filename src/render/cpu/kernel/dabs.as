// Packs and bins the array of `out.dabs`. Each dab comes out just as `Packer.dab` would make it.
import {
  FLAG_WASH, MARK_CEILING, MARK_COLOR, MARK_STROKE, MARK_TAG, MARK_WEIGHT, MARK_WORDS, MODE_ERASE, MODE_PIGMENT_REPLACE,
  MODE_POSTERIZE, ONE,
} from "../../layout";
import { bin } from "./bin";
import { packEllipse } from "./ellipse";
import { address, all, atLeast, atMost, float, setFloat, setInt, unit } from "./simd";

/** The order of a dab's numbers. */
const enum Field { X, Y, RADIUS, HARDNESS, ALPHA, R, G, B, A, ASPECT, ANGLE, COUNT }

/** How many of some dabs have a size and an opacity; or -1 if any of their numbers is not within `limit`. */
export function countVisible(first: i32, count: i32, limit: f32): i32 {
  let within = i32x4.splat(-1), visible = 0;
  for (let dab = address(first), end = address(first + count * Field.COUNT); dab < end; dab += Field.COUNT * 4) {
    const near = f32x4.le(f32x4.abs(v128.load(dab)), all(limit)), middle = f32x4.le(f32x4.abs(v128.load(dab, 16)), all(limit));
    within = v128.and(v128.and(within, f32x4.le(f32x4.abs(v128.load(dab, 28)), all(limit))), v128.and(near, middle));
    if (float(dab, Field.RADIUS) > 0 && float(dab, Field.ALPHA) > 0 && float(dab, Field.ASPECT) > 0) visible++;
  }
  return i32x4.all_true(within) ? visible : -1;
}

/**
 * Packs some dabs one after another from `mark` on, bins them, and gives how many were on the picture.
 *
 * @param tag Their mode, flags and layer.
 * @param replaces Whether their mode is `replace`.
 * @param amount The levels of `posterize`; or the opacity that a wash stays under, which is -1 for each dab's own.
 */
export function packDabs(
  bins: i32, first: i32, count: i32, mark: i32, tag: i32, stroke: i32, falloff: i32, replaces: bool,
  scale: f64, alpha: f64, amount: f64,
): i32 {
  const mode = (tag >> 8) & 255;
  let packed = 0;
  for (let dab = address(first), end = address(first + count * Field.COUNT); dab < end; dab += Field.COUNT * 4) {
    const flow = atLeast(atMost(alpha * float(dab, Field.ALPHA), 1), 0);
    const color = unit(v128.load(dab + Field.R * 4)), opacity: f64 = f32x4.extract_lane(color, 3);
    let weight = flow, ceiling: f64 = 1, full: f64 = ONE;
    if (replaces) {
      full *= opacity;
    } else if (mode == MODE_PIGMENT_REPLACE) {
      ceiling = opacity;
    } else if (mode == MODE_POSTERIZE) {
      ceiling = amount;
    } else if (tag & FLAG_WASH) {
      if (amount < 0) weight = 1;
      ceiling = opacity * (amount < 0 ? flow : amount);
      if (ceiling == 0) continue;
    } else {
      weight *= opacity;
      if (mode == MODE_ERASE) full = 0;
    }
    if (!(weight > 0 && float(dab, Field.RADIUS) > 0 && float(dab, Field.ASPECT) > 0)) continue;

    const at = address(mark), wide = f64x2.splat(full), half = f64x2.splat(0.5);
    const redGreen = f64x2.add(f64x2.mul(f64x2.promote_low_f32x4(color), wide), half);
    const blue = f64x2.replace_lane(f64x2.splat(1), 0, f32x4.extract_lane(color, 2));
    const blueAlpha = f64x2.add(f64x2.mul(blue, wide), half);
    const whole = v128.shuffle<i64>(i32x4.trunc_sat_f64x2_s_zero(redGreen), i32x4.trunc_sat_f64x2_s_zero(blueAlpha), 0, 2);
    v128.store64_lane(at + address(MARK_COLOR), i16x8.narrow_i32x4_s(whole, whole), 0);
    setInt(at, MARK_TAG, tag);
    setInt(at, MARK_STROKE, stroke);
    setFloat(at, MARK_WEIGHT, weight);
    setFloat(at, MARK_CEILING, ceiling);
    const along = scale * float(dab, Field.RADIUS), aspect = float(dab, Field.ASPECT);
    const x = scale * float(dab, Field.X), y = scale * float(dab, Field.Y), across = aspect == 1 ? along : along / aspect;
    if (!packEllipse(bins, mark, x, y, along, across, float(dab, Field.HARDNESS), float(dab, Field.ANGLE), falloff)) continue;
    bin(bins, mark);
    mark += MARK_WORDS;
    packed++;
  }
  return packed;
}
