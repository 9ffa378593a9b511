// The common case, in one pass: a plain dab that covers, erases or gathers in a wash.
import { MARK_CEILING, MARK_COLOR, MARK_SHAPE, MARK_WEIGHT, ONE } from "../../layout";
import { approachRun, washRun } from "./blend";
import { add, address, all, centres, float, least, most, mul, ROW, RUN, sub, truncate } from "./simd";
import { left, top } from "./state";

/** Dabs up to this wide paint their whole box: finding each row's ends would cost more than it saves. */
const NARROW = 16;

@inline export function paintDab(tile: usize, mark: usize, x0: i32, y0: i32, x1: i32, y1: i32, wash: bool): void {
  const shape = mark + address(MARK_SHAPE), color = mark + address(MARK_COLOR);
  const cx = float(shape, 0) - left, cy = float(shape, 1) - top;
  const a = float(shape, 2), shear = float(shape, 3), c = float(shape, 4), reach = float(shape, 8);
  const r = v128.load16_splat(color), g = v128.load16_splat(color, 2), b = v128.load16_splat(color, 4);
  const alpha = wash ? i16x8.splat(i16(float(mark, MARK_CEILING) * f32(ONE) + 0.5)) : v128.load16_splat(color, 6);

  // The two lines give the negated weight directly, with a half for rounding.
  const full = float(mark, MARK_WEIGHT) * 32768;
  const convex = float(shape, 5) > 1;
  const base1 = all(-full - 0.5), slope1 = all(float(shape, 5) * full);
  const base2 = all(-float(shape, 6) * full - 0.5), slope2 = all(float(shape, 7) * full);
  const wide = x1 - x0 > NARROW;
  const inverseA: f32 = 1 / a;

  for (let y = y0; y < y1; y++) {
    const dy = f32(y) + 0.5 - cy;
    const rowQ = c * dy * dy;
    const centre = cx + shear * dy;
    let start = x0, end = x1;
    if (wide) {
      if (rowQ >= reach) continue;
      const half = sqrt((reach - rowQ) * inverseA);
      if (centre - half > f32(x0)) start = i32(centre - half);
      if (centre + half < f32(x1 - 1)) end = i32(centre + half + 1);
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
      else approachRun(run, r, g, b, alpha, negated);
    }
  }
}

@inline function falloff(q: v128, base1: v128, slope1: v128, base2: v128, slope2: v128, convex: bool): v128 {
  const first = add(base1, mul(q, slope1)), second = add(base2, mul(q, slope2));
  return truncate(least(convex ? least(first, second) : most(first, second), all(0)));
}
