// The common case, in one pass: a plain dab that covers, erases or gathers in a wash.
import { MARK_CEILING, MARK_COLOR, MARK_SHAPE, MARK_WEIGHT, ONE } from "../../layout";
import { approachRun, washRun } from "./blend";
import { add, address, all, centres, float, least, most, mul, ROW, RUN, sub, truncate } from "./simd";
import { ceilings, left, top, weights } from "./state";
import { tinyCore, tinyQ } from "./tiny";

/** Dabs up to this wide paint their whole box: finding each row's ends would cost more than it saves. */
const NARROW = 16;

/**
 * In a round dab, each of the two lines is a part for the column plus a part for the row. So this goes down each
 * strip of 8 columns with the strip's parts in registers, and finds where it ends once a strip instead of once a row.
 */
@inline function paintRoundDab(
  tile: usize, mark: usize, x0: i32, y0: i32, x1: i32, y1: i32, wash: bool, floors: bool, convex: bool,
): void {
  const shape = mark + address(MARK_SHAPE), color = mark + address(MARK_COLOR);
  const cx = float(shape, 0) - left, cy = float(shape, 1) - top, a = float(shape, 2), reach = float(shape, 8);
  const full = float(mark, MARK_WEIGHT) * 32768, half: f32 = floors ? 0 : 0.5;
  const slope1 = float(shape, 5) * full * a, slope2 = float(shape, 7) * full * a;
  // The second table is 256 bytes after the first.
  const rows1 = weights, rows2 = ceilings;
  for (let y = y0 & ~3; y < y1; y += 4) {
    const dy = sub(centres(y), all(cy)), square = mul(dy, dy);
    v128.store(rows1 + address(y), sub(mul(square, all(slope1)), all(full + half)));
    v128.store(rows2 + address(y), sub(mul(square, all(slope2)), all(float(shape, 6) * full + half)));
  }

  const r = v128.load16_splat(color), g = v128.load16_splat(color, 2), b = v128.load16_splat(color, 4);
  const alpha = wash ? i16x8.splat(i16(float(mark, MARK_CEILING) * f32(ONE) + 0.5)) : v128.load16_splat(color, 6);
  for (let x = x0 & ~7; x < x1; x += 8) {
    const nearest = max<f32>(abs(f32(x) + 4 - cx) - 3.5, 0);
    const span = sqrt(max<f32>(reach / a - nearest * nearest, 0));
    const from = cy - span > f32(y0) ? i32(cy - span + 0.5) : y0, to = cy + span < f32(y1 - 1) ? i32(cy + span + 0.5) : y1;
    const dx = sub(centres(x), all(cx)), near = mul(dx, dx), far = mul(add(dx, all(4)), add(dx, all(4)));
    const near1 = mul(near, all(slope1)), near2 = mul(near, all(slope2));
    const far1 = mul(far, all(slope1)), far2 = mul(far, all(slope2));
    let run = tile + usize(from) * ROW + usize(x >> 3) * RUN;
    for (let row = rows1 + address(from), end = rows1 + address(max(to, 0)); row < end; row += 4, run += ROW) {
      const row1 = v128.load32_splat(row), row2 = v128.load32_splat(row, 256);
      const negated = i16x8.min_s(i16x8.narrow_i32x4_s(
        truncate(either(add(near1, row1), add(near2, row2), convex)),
        truncate(either(add(far1, row1), add(far2, row2), convex)),
      ), i16x8.splat(0));
      if (wash) washRun(run, r, g, b, alpha, negated);
      else approachRun(run, r, g, b, alpha, negated, floors);
    }
  }
}

@inline function either(first: v128, second: v128, convex: bool): v128 {
  return convex ? least(first, second) : most(first, second);
}

@inline function paintEllipse(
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
export function paintTinyDab(tile: usize, mark: usize, x0: i32, y0: i32, x1: i32, y1: i32, floors: bool): void {
  const shape = mark + address(MARK_SHAPE), color = mark + address(MARK_COLOR);
  const cy = float(shape, 1) - top, cos = float(shape, 2), sin = float(shape, 3);
  const inverse = float(shape, 4), squash = float(shape, 8), core = tinyCore(inverse, squash);
  const r = v128.load16_splat(color), g = v128.load16_splat(color, 2);
  const b = v128.load16_splat(color, 4), alpha = v128.load16_splat(color, 6);
  const full = float(mark, MARK_WEIGHT) * 32768;
  const convex = float(shape, 5) > 1;
  const half: f32 = floors ? 0 : 0.5;
  const base1 = all(-full - half), slope1 = all(float(shape, 5) * full);
  const base2 = all(-float(shape, 6) * full - half), slope2 = all(float(shape, 7) * full);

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
    approachRun(run, r, g, b, alpha, i8x16.swizzle(negated, first), floors);
    if (spills) approachRun(run + RUN, r, g, b, alpha, i8x16.swizzle(negated, second), floors);
  }
}

@inline function falloff(q: v128, base1: v128, slope1: v128, base2: v128, slope2: v128, convex: bool): v128 {
  return truncate(least(either(add(base1, mul(q, slope1)), add(base2, mul(q, slope2)), convex), all(0)));
}

// One copy of the loops for each way of blending, so that none of them tests for it.
@inline function paintDab(tile: usize, mark: usize, x0: i32, y0: i32, x1: i32, y1: i32, wash: bool, floors: bool): void {
  const shape = mark + address(MARK_SHAPE);
  const round = float(shape, 2) == float(shape, 4) && float(shape, 3) == 0;
  if (!round) paintEllipse(tile, mark, x0, y0, x1, y1, wash, floors);
  else if (float(shape, 5) > 1) paintRoundDab(tile, mark, x0, y0, x1, y1, wash, floors, true);
  else paintRoundDab(tile, mark, x0, y0, x1, y1, wash, floors, false);
}

export function coverDab(tile: usize, mark: usize, x0: i32, y0: i32, x1: i32, y1: i32): void {
  paintDab(tile, mark, x0, y0, x1, y1, false, false);
}

export function floorDab(tile: usize, mark: usize, x0: i32, y0: i32, x1: i32, y1: i32): void {
  paintDab(tile, mark, x0, y0, x1, y1, false, true);
}

export function washDab(tile: usize, mark: usize, x0: i32, y0: i32, x1: i32, y1: i32): void {
  paintDab(tile, mark, x0, y0, x1, y1, true, false);
}
