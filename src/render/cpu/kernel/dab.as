// The common case, in one pass: a plain dab that covers, erases or gathers in a wash.
import { MARK_CEILING, MARK_COLOR, MARK_SHAPE, MARK_WEIGHT, ONE } from "../../layout";
import { approachRun, washRun } from "./blend";
import { add, address, all, centres, float, least, most, mul, ROW, RUN, sub, truncate } from "./simd";
import { left, top } from "./state";
import { tinyCore, tinyQ } from "./tiny";

/** Dabs up to this wide paint their whole box: finding each row's ends would cost more than it saves. */
const NARROW = 16;

@inline export function paintDab(
  tile: usize, mark: usize, x0: i32, y0: i32, x1: i32, y1: i32, wash: bool, floors: bool,
): void {
  const shape = mark + address(MARK_SHAPE), color = mark + address(MARK_COLOR);
  const cx = float(shape, 0) - left, cy = float(shape, 1) - top;
  const a = float(shape, 2), shear = float(shape, 3), c = float(shape, 4), reach = float(shape, 8);
  const r = v128.load16_splat(color), g = v128.load16_splat(color, 2), b = v128.load16_splat(color, 4);
  const alpha = wash ? i16x8.splat(i16(float(mark, MARK_CEILING) * f32(ONE) + 0.5)) : v128.load16_splat(color, 6);

  // The two lines give the negated weight directly, with a half for rounding.
  const full = float(mark, MARK_WEIGHT) * 32768, half: f32 = floors ? 0 : 0.5;
  const convex = float(shape, 5) > 1;
  const base1 = all(-full - half), slope1 = all(float(shape, 5) * full);
  const base2 = all(-float(shape, 6) * full - half), slope2 = all(float(shape, 7) * full);
  const wide = x1 - x0 > NARROW;
  const inverseA: f32 = 1 / a;

  for (let y = y0; y < y1; y++) {
    const dy = f32(y) + 0.5 - cy;
    const rowQ = c * dy * dy;
    const centre = cx + shear * dy;
    let start = x0, end = x1;
    if (wide) {
      if (rowQ >= reach) continue;
      const span = sqrt((reach - rowQ) * inverseA);
      if (centre - span > f32(x0)) start = i32(centre - span);
      if (centre + span < f32(x1 - 1)) end = i32(centre + span + 1);
    }
    start &= ~7;
    let run = tile + usize(y) * ROW + usize(start >> 3) * RUN;
    let dx = sub(centres(start), all(centre));
    for (let x = start; x < end; x += 8, run += RUN, dx = add(dx, all(8))) {
      const farDx = add(dx, all(4));
      const near = add(mul(mul(dx, all(a)), dx), all(rowQ)), far = add(mul(mul(farDx, all(a)), farDx), all(rowQ));
      const negated = i16x8.narrow_i32x4_s(
        falloff(near, base1, slope1, base2, slope2, convex),
        falloff(far, base1, slope1, base2, slope2, convex),
      );
      if (wash) washRun(run, r, g, b, alpha, negated);
      else approachRun(run, r, g, b, alpha, negated, floors);
    }
  }
}

/** A tiny dab is at most 8 pixels wide. Each row is worked out once, and then shifted into the one or two runs. */
export function paintTinyDab(tile: usize, mark: usize, x0: i32, y0: i32, x1: i32, y1: i32): void {
  const shape = mark + address(MARK_SHAPE), color = mark + address(MARK_COLOR);
  const cy = float(shape, 1) - top, cos = float(shape, 2), sin = float(shape, 3);
  const inverse = float(shape, 4), squash = float(shape, 8), core = tinyCore(inverse, squash);
  const r = v128.load16_splat(color), g = v128.load16_splat(color, 2);
  const b = v128.load16_splat(color, 4), alpha = v128.load16_splat(color, 6);
  const full = float(mark, MARK_WEIGHT) * 32768;
  const convex = float(shape, 5) > 1;
  const base1 = all(-full), slope1 = all(float(shape, 5) * full);
  const base2 = all(-float(shape, 6) * full), slope2 = all(float(shape, 7) * full);

  const dx = sub(all(float(shape, 0) - left), centres(x0));
  const first = i8x16.sub(i8x16(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15), i8x16.splat(i8(x0 & 7) * 2));
  const second = i8x16.add(first, i8x16.splat(16));
  const spills = x1 > (x0 | 7) + 1;
  let run = tile + usize(y0) * ROW + usize(x0 >> 3) * RUN;
  for (let y = y0; y < y1; y++, run += ROW) {
    const dy = cy - f32(y) - 0.5;
    const near = falloff(tinyQ(dx, dy, cos, sin, inverse, squash, core), base1, slope1, base2, slope2, convex);
    let far = i32x4.splat(0);
    if (x1 - x0 > 4) {
      far = falloff(tinyQ(sub(dx, all(4)), dy, cos, sin, inverse, squash, core), base1, slope1, base2, slope2, convex);
    }
    const negated = i16x8.narrow_i32x4_s(near, far);
    approachRun(run, r, g, b, alpha, i8x16.swizzle(negated, first), true);
    if (spills) approachRun(run + RUN, r, g, b, alpha, i8x16.swizzle(negated, second), true);
  }
}

@inline function falloff(q: v128, base1: v128, slope1: v128, base2: v128, slope2: v128, convex: bool): v128 {
  const first = add(base1, mul(q, slope1)), second = add(base2, mul(q, slope2));
  return truncate(least(convex ? least(first, second) : most(first, second), all(0)));
}
