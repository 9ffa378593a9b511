// MyPaint's antialiasing, for its dabs of under 3 pixels' radius: q is judged at a near and a far point of each pixel.
import { add, all, choose, div, mul, sub, within } from "./simd";

/** 1 / sqrt(pi): from the near point to the far one. */
const STRIDE: f32 = 0.5641895835;

/**
 * @param dx From each pixel's centre to the dab's.
 * @param squash The aspect, squared.
 * @param core The q within which a pixel counts as well inside.
 */
@inline export function tinyQ(dx: v128, dy: f32, cos: f32, sin: f32, inverse: f32, squash: f32, core: f32): v128 {
  const along = add(mul(dx, all(cos)), all(dy * sin));
  let nx = within(mul(along, all(cos)), sub(dx, all(0.5)), add(dx, all(0.5)));
  let ny = within(mul(along, all(sin)), all(dy - 0.5), all(dy + 0.5));
  if (abs(dy) < 0.5) {
    const holdsCentre = f32x4.lt(f32x4.abs(dx), all(0.5));
    nx = v128.andnot(nx, holdsCentre);
    ny = v128.andnot(ny, holdsCentre);
  }
  const u = add(mul(nx, all(cos)), mul(ny, all(sin))), v = sub(mul(ny, all(cos)), mul(nx, all(sin)));
  const backward = f32x4.ge(mul(dx, all(sin)), all(dy * cos + 2 * sin * cos));
  const farV = add(v, v128.xor(all(STRIDE), v128.and(backward, all(-0.0))));
  const lengthwise = mul(mul(u, u), all(inverse));
  const near = add(lengthwise, mul(mul(v, v), all(squash * inverse)));
  const far = add(lengthwise, mul(mul(farV, farV), all(squash * inverse)));
  const q = choose(f32x4.lt(far, all(core)), mul(add(near, far), all(0.5)), div(far, sub(add(far, all(1)), near)));
  return choose(f32x4.gt(near, all(1)), all(2), q);
}

/** As `tinyQ`, for a circle that is not turned. */
@inline export function roundTinyQ(dx: v128, dy: f32, inverse: f32, core: f32): v128 {
  const v: f32 = dy > 0.5 ? dy - 0.5 : dy < -0.5 ? dy + 0.5 : 0, farV = dy > 0 ? v + STRIDE : v - STRIDE;
  const u = abs(dy) < 0.5 ? v128.andnot(dx, f32x4.lt(f32x4.abs(dx), all(0.5))) : dx;
  const lengthwise = mul(mul(u, u), all(inverse));
  const near = add(lengthwise, all(v * v * inverse)), far = add(lengthwise, all(farV * farV * inverse));
  const q = choose(f32x4.lt(far, all(core)), mul(add(near, far), all(0.5)), div(far, sub(add(far, all(1)), near)));
  return v128.bitselect(all(2), q, f32x4.gt(near, all(1)));
}

@inline export function tinyCore(inverse: f32, squash: f32): f32 {
  const inner = max<f32>(<f32>1 - sqrt(inverse), 0);
  return inner * inner / sqrt(squash);
}
