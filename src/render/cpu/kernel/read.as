// Reads tiles as rows of a picture.
import { TILE } from "../../layout";
import { add, address, all, CHANNEL, div, least, load4, most, mul, pixels, rest, ROW, truncate } from "./simd";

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
