// Adds up the paint in the part of a circle that lies on one tile.
import { ONE, TILE } from "../../layout";
import { BANDS, lift, log2, reflectance } from "./pigment";
import {
  add, address, all, centres, CHANNEL, div, float, int, least, load4, most, mul, pixels, rest, ROW, RUN, sub, truncate,
} from "./simd";
import { pigmentTable, sourceBands, weights } from "./state";
import { roundTinyQ, tinyCore } from "./tiny";

/** Carries out a SHAPE_SUM. */
export function sumMarked(slot: i32, shape: usize, left: i32, top: i32, sums: i32): void {
  const cx = f32(load<f64>(shape) - left), cy = f32(load<f64>(shape, 8) - top), radius = float(shape, 4);
  const columns = min(int(shape, 5) - left, TILE), rows = min(int(shape, 6) - top, TILE);
  if (int(shape, 7)) sumPigment(slot, cx, cy, radius, columns, rows, sums);
  else sum(slot, cx, cy, radius, columns, rows, sums);
}

/** How much each of four pixels counts in a circle's mean. Those past the picture's last column do not count. */
@inline function weigh(x: i32, dy: f32, cx: f32, radius: f32, inverse: f32, core: f32, columns: i32): v128 {
  const dx = sub(all(cx), centres(x));
  const q = radius < 3 ? roundTinyQ(dx, dy, inverse, core) : mul(add(mul(dx, dx), all(dy * dy)), all(inverse));
  return v128.and(most(rest(q), all(0)), f32x4.lt(centres(x), all(f32(columns))));
}

/** Adds a circle's share of a tile to five sums: red, green, blue, alpha and weight. Positions are the tile's own. */
export function sum(slot: i32, cx: f32, cy: f32, radius: f32, columns: i32, rows: i32, sums: i32): void {
  if (radius < 3) return sumTiny(slot, cx, cy, radius, columns, rows, sums);
  const inverse: f32 = 1 / (radius * radius), reach = radius;
  const x0 = i32(max<f32>(cx - reach, 0)) & ~7, x1 = i32(min<f32>(cx + reach + 1, f32(columns)));
  const y0 = i32(max<f32>(cy - reach, 0)), y1 = i32(min<f32>(cy + reach + 1, f32(rows)));
  // A weight is a part for its column less a part for its row, so this goes down each strip of 8 columns.
  for (let y = y0 & ~3; y < y1; y += 4) {
    const dy = sub(all(cy), centres(y)), part = toWhole(mul(mul(dy, dy), all(inverse)));
    v128.store64_lane(weights + usize(y) * 2, i16x8.narrow_i32x4_s(part, part), 0);
  }
  let r = all(0), g = all(0), b = all(0), a = all(0), total = all(0);
  for (let x = x0; x < x1; x += 8) {
    const nearest = max<f32>(abs(f32(x) + 4 - cx) - 4, 0), span = sqrt(max<f32>(reach * reach - nearest * nearest, 0));
    const from = max(i32(max<f32>(cy - span, 0)), y0), to = min(i32(min<f32>(cy + span + 1, f32(TILE))), y1);
    const column = weighRun(x, 0, cx, radius, inverse, 0, columns);
    let sr = all(0), sg = all(0), sb = all(0), sa = all(0), sw = all(0);
    for (let y = from, run = address(slot) + usize(from) * ROW + usize(x >> 3) * RUN; y < to; y++, run += ROW) {
      const weight = i16x8.sub_sat_u(column, v128.load16_splat(weights + usize(y) * 2));
      sr = addProducts(sr, weight, v128.load(run));
      sg = addProducts(sg, weight, v128.load(run + CHANNEL));
      sb = addProducts(sb, weight, v128.load(run + CHANNEL * 2));
      sa = addProducts(sa, weight, v128.load(run + CHANNEL * 3));
      sw = addProducts(sw, weight, i16x8.splat(i16(ONE)));
    }
    r = add(r, f32x4.convert_i32x4_s(sr));
    g = add(g, f32x4.convert_i32x4_s(sg));
    b = add(b, f32x4.convert_i32x4_s(sb));
    a = add(a, f32x4.convert_i32x4_s(sa));
    total = add(total, f32x4.convert_i32x4_s(sw));
  }
  accumulateFour(sums, r, g, b, a);
  accumulate(sums + 4, total);
}

/** A tiny circle is at most 8 pixels wide. Each row's weights are worked out once, and shifted into its one or two runs. */
function sumTiny(slot: i32, cx: f32, cy: f32, radius: f32, columns: i32, rows: i32, sums: i32): void {
  const inverse: f32 = 1 / (radius * radius), core = tinyCore(inverse, 1);
  const x0 = max(i32(floor(cx - radius)), 0), x1 = min(i32(ceil(cx + radius)), columns);
  const y0 = max(i32(floor(cy - radius - 0.01)), 0), y1 = min(i32(ceil(cy + radius + 0.01)), rows);
  if (x0 >= x1) return;
  const first = i8x16.sub(i8x16(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15), i8x16.splat(i8(x0 & 7) * 2));
  const second = i8x16.add(first, i8x16.splat(16)), spills = x1 > (x0 | 7) + 1;
  let r = all(0), g = all(0), b = all(0), a = all(0), total = all(0);
  for (let y = y0, run = address(slot) + usize(y0) * ROW + usize(x0 >> 3) * RUN; y < y1; y++, run += ROW) {
    const dy = cy - f32(y) - 0.5, near = toWhole(weigh(x0, dy, cx, 0, inverse, core, columns));
    const row = i16x8.narrow_i32x4_s(near, x1 - x0 > 4 ? toWhole(weigh(x0 + 4, dy, cx, 0, inverse, core, columns)) : all(0));
    for (let part = 0, at = run, order = first; part <= i32(spills); part++, at += RUN, order = second) {
      const weight = i8x16.swizzle(row, order);
      r = addProducts(r, weight, v128.load(at));
      g = addProducts(g, weight, v128.load(at + CHANNEL));
      b = addProducts(b, weight, v128.load(at + CHANNEL * 2));
      a = addProducts(a, weight, v128.load(at + CHANNEL * 3));
      total = addProducts(total, weight, i16x8.splat(i16(ONE)));
    }
  }
  accumulateFour(sums, f32x4.convert_i32x4_s(r), f32x4.convert_i32x4_s(g), f32x4.convert_i32x4_s(b), f32x4.convert_i32x4_s(a));
  accumulate(sums + 4, f32x4.convert_i32x4_s(total));
}

/** The shift leaves room for a tile's 64 rows. */
@inline function addProducts(sums: v128, a: v128, b: v128): v128 {
  return i32x4.add(sums, i32x4.shr_u(i32x4.dot_i16x8_s(a, b), 6));
}

@inline function toWhole(v: v128): v128 { return truncate(mul(least(v, all(1)), all(f32(ONE)))); }

@inline function weighRun(x: i32, dy: f32, cx: f32, radius: f32, inverse: f32, core: f32, columns: i32): v128 {
  const near = weigh(x, dy, cx, radius, inverse, core, columns), far = weigh(x + 4, dy, cx, radius, inverse, core, columns);
  return i16x8.narrow_i32x4_s(toWhole(near), toWhole(far));
}

/**
 * As `sum`, but its first ten sums are the logarithms of the paint's reflectances; then come alpha and weight. Those
 * are costly, so of a large circle it takes only some rows, and some groups of four pixels in each.
 */
export function sumPigment(slot: i32, cx: f32, cy: f32, radius: f32, columns: i32, rows: i32, sums: i32): void {
  const inverse: f32 = 1 / (radius * radius), reach = radius + 0.5, core = tinyCore(inverse, 1);
  const rowStep = radius < 8 ? 1 : radius < 16 ? 2 : radius < 32 ? 4 : 8, step = max(rowStep * 2, 4);
  const x0 = i32(max<f32>(cx - reach, 0)) & -step, x1 = i32(min<f32>(cx + reach + 1, f32(columns)));
  const y0 = i32(max<f32>(cy - reach, 0)) & -rowStep, y1 = i32(min<f32>(cy + reach + 1, f32(rows)));
  let masses = all(0), total = all(0);
  for (let band: usize = 0; band < BANDS; band++) v128.store(sourceBands + band * 16, all(0));
  for (let y = y0; y < y1; y += rowStep) {
    // Each row starts further in than the last, so that no column is always missed.
    for (let x = x0 + ((y / rowStep * 4) & (step - 1)); x < x1; x += step) {
      const weight = weigh(x, cy - f32(y) - 0.5, cx, radius, inverse, core, columns);
      const at = pixels(address(slot) + usize(y) * ROW, x);
      const alpha = load4(at + CHANNEL * 3), mass = mul(weight, alpha);
      total = add(total, weight);
      if (!v128.any_true(mass)) continue;
      masses = add(masses, mass);
      const unmultiply = div(all(1), most(alpha, all(1e-6)));
      const r = lift(mul(load4(at), unmultiply)), g = lift(mul(load4(at + CHANNEL), unmultiply));
      const b = lift(mul(load4(at + CHANNEL * 2), unmultiply));
      for (let band: usize = 0; band < BANDS; band++) {
        const logarithm = log2(reflectance(pigmentTable + band * 24, r, g, b));
        v128.store(sourceBands + band * 16, add(v128.load(sourceBands + band * 16), mul(mass, logarithm)));
      }
    }
  }
  v128.store(sourceBands + BANDS * 16, masses);
  v128.store(sourceBands + BANDS * 16 + 16, total);
  for (let first = 0; first < 12; first += 4) {
    const at = sourceBands + usize(first) * 16;
    accumulateFour(sums + first, v128.load(at), v128.load(at, 16), v128.load(at, 32), v128.load(at, 48));
  }
}

/** Adds the lanes of each of four vectors to one of four sums. */
@inline function accumulateFour(word: i32, a: v128, b: v128, c: v128, d: v128): void {
  const ab = add(v128.shuffle<f32>(a, b, 0, 4, 1, 5), v128.shuffle<f32>(a, b, 2, 6, 3, 7));
  const cd = add(v128.shuffle<f32>(c, d, 0, 4, 1, 5), v128.shuffle<f32>(c, d, 2, 6, 3, 7));
  const totals = add(v128.shuffle<i64>(ab, cd, 0, 2), v128.shuffle<i64>(ab, cd, 1, 3));
  v128.store(address(word), add(v128.load(address(word)), totals));
}

@inline function accumulate(word: i32, v: v128): void {
  const lanes = f32x4.extract_lane(v, 0) + f32x4.extract_lane(v, 1) + f32x4.extract_lane(v, 2) + f32x4.extract_lane(v, 3);
  store<f32>(address(word), load<f32>(address(word)) + lanes);
}
