// Reading tiles: means for `pick`, and rows for pictures.
import { TILE } from "../../layout";
import { add, address, all, centres, CHANNEL, div, least, load4, most, mul, pixels, rest, ROW, sub, truncate } from "./simd";

/** Adds a circle's share of a tile to five sums: red, green, blue, alpha and weight. Positions are the tile's own. */
export function sum(slot: i32, cx: f32, cy: f32, radius: f32, columns: i32, rows: i32, sums: i32): void {
  const inverse: f32 = 1 / (radius * radius);
  const x0 = i32(max<f32>(cx - radius, 0)) & ~3, x1 = i32(min<f32>(cx + radius + 1, f32(columns)));
  const y0 = i32(max<f32>(cy - radius, 0)), y1 = i32(min<f32>(cy + radius + 1, f32(rows)));
  let r = all(0), g = all(0), b = all(0), a = all(0), total = all(0);
  for (let y = y0; y < y1; y++) {
    const dy = f32(y) + 0.5 - cy;
    const peak = all(1 - dy * dy * inverse);
    for (let x = x0; x < x1; x += 4) {
      const dx = sub(centres(x), all(cx));
      const inside = f32x4.lt(centres(x), all(f32(columns)));
      const weight = v128.and(most(sub(peak, mul(mul(dx, dx), all(inverse))), all(0)), inside);
      const at = pixels(address(slot) + usize(y) * ROW, x);
      r = add(r, mul(weight, load4(at)));
      g = add(g, mul(weight, load4(at + CHANNEL)));
      b = add(b, mul(weight, load4(at + CHANNEL * 2)));
      a = add(a, mul(weight, load4(at + CHANNEL * 3)));
      total = add(total, weight);
    }
  }
  accumulate(sums, r);
  accumulate(sums + 1, g);
  accumulate(sums + 2, b);
  accumulate(sums + 3, a);
  accumulate(sums + 4, total);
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
