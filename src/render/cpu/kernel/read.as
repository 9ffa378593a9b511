// Reading tiles: means for `pick`, and rows for pictures.
import { ONE, TILE } from "../../layout";
import { BANDS, lift, log2, reflectance } from "./pigment";
import {
  add, address, all, centres, CHANNEL, div, least, load4, most, mul, pixels, rest, ROW, RUN, sub, truncate,
} from "./simd";
import { pigmentTable, sourceBands, weights } from "./state";
import { tinyCore, tinyQ } from "./tiny";

/** How much each of four pixels counts in a circle's mean. Those past the picture's last column do not count. */
@inline function weigh(x: i32, dy: f32, cx: f32, radius: f32, inverse: f32, columns: i32): v128 {
  const dx = sub(all(cx), centres(x));
  const q = radius < 3
    ? tinyQ(dx, dy, 1, 0, inverse, 1, tinyCore(inverse, 1))
    : mul(add(mul(dx, dx), all(dy * dy)), all(inverse));
  return v128.and(most(rest(q), all(0)), f32x4.lt(centres(x), all(f32(columns))));
}

/** Adds a circle's share of a tile to five sums: red, green, blue, alpha and weight. Positions are the tile's own. */
export function sum(slot: i32, cx: f32, cy: f32, radius: f32, columns: i32, rows: i32, sums: i32): void {
  const inverse: f32 = 1 / (radius * radius), reach = radius < 3 ? radius + 0.5 : radius;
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
    const column = radius < 3 ? all(0) : weighRun(x, 0, cx, radius, inverse, columns);
    let sr = all(0), sg = all(0), sb = all(0), sa = all(0), sw = all(0);
    for (let y = from, run = address(slot) + usize(from) * ROW + usize(x >> 3) * RUN; y < to; y++, run += ROW) {
      const weight = radius < 3
        ? weighRun(x, cy - f32(y) - 0.5, cx, radius, inverse, columns)
        : i16x8.sub_sat_u(column, v128.load16_splat(weights + usize(y) * 2));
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
  accumulate(sums, r);
  accumulate(sums + 1, g);
  accumulate(sums + 2, b);
  accumulate(sums + 3, a);
  accumulate(sums + 4, total);
}

/** The shift leaves room for a tile's 64 rows. */
@inline function addProducts(sums: v128, a: v128, b: v128): v128 {
  return i32x4.add(sums, i32x4.shr_u(i32x4.dot_i16x8_s(a, b), 6));
}

@inline function toWhole(v: v128): v128 { return truncate(mul(least(v, all(1)), all(f32(ONE)))); }

@inline function weighRun(x: i32, dy: f32, cx: f32, radius: f32, inverse: f32, columns: i32): v128 {
  const near = weigh(x, dy, cx, radius, inverse, columns), far = weigh(x + 4, dy, cx, radius, inverse, columns);
  return i16x8.narrow_i32x4_s(toWhole(near), toWhole(far));
}

/**
 * As `sum`, but its first ten sums are the logarithms of the paint's reflectances; then come alpha and weight. Those
 * are costly, so of a large circle it takes only some rows, and some groups of four pixels in each.
 */
export function sumPigment(slot: i32, cx: f32, cy: f32, radius: f32, columns: i32, rows: i32, sums: i32): void {
  const inverse: f32 = 1 / (radius * radius), reach = radius + 0.5;
  const rowStep = radius < 8 ? 1 : radius < 16 ? 2 : radius < 32 ? 4 : 8, step = max(rowStep * 2, 4);
  const x0 = i32(max<f32>(cx - reach, 0)) & -step, x1 = i32(min<f32>(cx + reach + 1, f32(columns)));
  const y0 = i32(max<f32>(cy - reach, 0)) & -rowStep, y1 = i32(min<f32>(cy + reach + 1, f32(rows)));
  let masses = all(0), total = all(0);
  for (let band: usize = 0; band < BANDS; band++) v128.store(sourceBands + band * 16, all(0));
  for (let y = y0; y < y1; y += rowStep) {
    // Each row starts further in than the last, so that no column is always missed.
    for (let x = x0 + ((y / rowStep * 4) & (step - 1)); x < x1; x += step) {
      const weight = weigh(x, cy - f32(y) - 0.5, cx, radius, inverse, columns);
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
  for (let band: usize = 0; band < BANDS; band++) accumulate(sums + i32(band), v128.load(sourceBands + band * 16));
  accumulate(sums + i32(BANDS), masses);
  accumulate(sums + i32(BANDS) + 1, total);
}

@inline function accumulate(word: i32, v: v128): void {
  const lanes = f32x4.extract_lane(v, 0) + f32x4.extract_lane(v, 1) + f32x4.extract_lane(v, 2) + f32x4.extract_lane(v, 3);
  store<f32>(address(word), load<f32>(address(word)) + lanes);
}

/** Writes a tile over a premultiplied background as 8-bit RGBA that is not premultiplied, `stride` words to a row. */
export function flatten(slot: i32, out: i32, stride: i32, r: f32, g: f32, b: f32, a: f32): void {
  for (let y = 0; y < TILE; y++) {
    for (let x = 0; x < TILE; x += 4) {
      const at = pixels(address(slot) + usize(y) * ROW, x);
      const paint = load4(at + CHANNEL * 3);
      const through = rest(paint);
      const alpha = add(paint, mul(all(a), through));
      const factor = div(all(255), most(alpha, all(1e-6)));
      const red = toByte(add(load4(at), mul(all(r), through)), factor);
      const green = i32x4.shl(toByte(add(load4(at + CHANNEL), mul(all(g), through)), factor), 8);
      const blue = i32x4.shl(toByte(add(load4(at + CHANNEL * 2), mul(all(b), through)), factor), 16);
      const opacity = i32x4.shl(toByte(alpha, all(255)), 24);
      // What is too faint to show has no colour worth keeping.
      const shows = i32x4.ne(opacity, i32x4.splat(0));
      v128.store(address(out + y * stride + x), v128.and(v128.or(v128.or(red, green), v128.or(blue, opacity)), shows));
    }
  }
}

@inline function toByte(v: v128, factor: v128): v128 {
  return truncate(least(add(mul(v, factor), all(0.5)), all(255)));
}
