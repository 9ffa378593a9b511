// Lights a tile's paint by the slopes of its `height` plane.
import { TILE } from "../../layout";
import { add, address, all, CHANNEL, choose, div, least, lerp, load4, most, mul, pixels, ROW, store4, sub } from "./simd";

/** Toward the light, which is above and to the left; and halfway between that and the viewer. Both have length 1. */
const LIGHT_X: f32 = -0.42, LIGHT_Y: f32 = -0.56, LIGHT_Z: f32 = 0.714;
const HALF_X: f32 = -0.2268, HALF_Y: f32 = -0.3025, HALF_Z: f32 = 0.9258;
/** The share of the light that comes from the lamp. The rest comes from all round, so no slope is black. */
const DIRECT: f32 = 0.5;
/** How far the brightest glint moves the paint toward white. */
const GLOSS: f32 = 0.3;

/**
 * Writes a lit copy of a tile. Level paint keeps its colour exactly.
 *
 * @param heights 66 rows of 66 floats: the tile's heights, with a border of its neighbours'.
 * @param scale Output pixels to a canvas pixel, which is the unit of height.
 */
export function light(out: i32, slot: i32, heights: i32, scale: f32): void {
  const stride = address(TILE + 2), toSlope = all(scale / 2), levelGlint = glint(all(HALF_Z));
  for (let y = 0; y < TILE; y++) {
    for (let x = 0; x < TILE; x += 4) {
      const at = address(heights) + usize(y + 1) * stride + address(x + 1);
      // The normal is (nx, ny, 1) / length.
      const nx = mul(sub(v128.load(at - 4), v128.load(at + 4)), toSlope);
      const ny = mul(sub(v128.load(at - stride), v128.load(at + stride)), toSlope);
      const length = f32x4.sqrt(add(add(mul(nx, nx), mul(ny, ny)), all(1)));
      const facing = most(div(dot(nx, ny, LIGHT_X, LIGHT_Y, LIGHT_Z), length), all(0));
      const gain = mul(sub(facing, all(LIGHT_Z)), all(DIRECT / LIGHT_Z));
      const mirrored = most(div(dot(nx, ny, HALF_X, HALF_Y, HALF_Z), length), all(0));
      const white = mul(most(sub(glint(mirrored), levelGlint), all(0)), all(GLOSS));

      const offset = pixels(usize(y) * ROW, x), from = address(slot) + offset, to = address(out) + offset;
      const alpha = load4(from + CHANNEL * 3);
      for (let channel: usize = 0; channel < CHANNEL * 3; channel += CHANNEL) {
        // Light bounces about in a furrow, and what the paint reflects best is dimmed least. So shadows keep their hue.
        const paint = load4(from + channel), absorbed = sub(all(1.3), mul(div(paint, most(alpha, all(1e-6))), all(0.55)));
        const lit = mul(paint, add(all(1), choose(f32x4.lt(gain, all(0)), mul(gain, absorbed), gain)));
        store4(to + channel, lerp(least(lit, alpha), alpha, white));
      }
      store<u64>(to + CHANNEL * 3, load<u64>(from + CHANNEL * 3));
    }
  }
}

@inline function dot(nx: v128, ny: v128, x: f32, y: f32, z: f32): v128 {
  return add(add(mul(nx, all(x)), mul(ny, all(y))), all(z));
}

/** The 64th power, which is near 0 unless the surface mirrors the light toward the viewer. */
@inline function glint(v: v128): v128 {
  for (let i = 0; i < 6; i++) v = mul(v, v);
  return v;
}
