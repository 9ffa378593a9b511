// Mixes two colours as `mixPigments` of nibhost/plugin does, but four bands at a time and without the cost of a call.
import { FROM_SPECTRUM, TO_SPECTRUM } from "./generated";
import { clamp } from "./math";
import { Paint } from "./paint";

/** Each table has 12 bands for red, then for green, then for blue. The last two bands add nothing. */
const CHANNEL: usize = 48;

/** Moves a colour a share of the way to another. */
export function mixPigments(color: Paint, red: f64, green: f64, blue: f64, share: f64): void {
  const r0 = lift(color.r), g0 = lift(color.g), b0 = lift(color.b), r1 = lift(red), g1 = lift(green), b1 = lift(blue);
  let r = all(0), g = all(0), b = all(0);
  for (let band: usize = 0; band < CHANNEL; band += 16) {
    const toR = v128.load(TO_SPECTRUM + band), toG = v128.load(TO_SPECTRUM + band, CHANNEL);
    const toB = v128.load(TO_SPECTRUM + band, CHANNEL * 2);
    const first = add(add(mul(r0, toR), mul(g0, toG)), mul(b0, toB)), second = add(add(mul(r1, toR), mul(g1, toG)), mul(b1, toB));
    const mixed = mul(first, exp2(mul(log2(f32x4.div(second, first)), all(f32(clamp(share))))));
    r = add(r, mul(mixed, v128.load(FROM_SPECTRUM + band)));
    g = add(g, mul(mixed, v128.load(FROM_SPECTRUM + band, CHANNEL)));
    b = add(b, mul(mixed, v128.load(FROM_SPECTRUM + band, CHANNEL * 2)));
  }
  color.set(lower(r), lower(g), lower(b), 1);
}

/** Keeps a part off zero, which has no logarithm. */
@inline function lift(part: f64): v128 { return all(f32(clamp(part) * 0.999 + 0.001)); }

@inline function lower(parts: v128): f64 {
  const pairs = add(parts, v128.shuffle<f32>(parts, parts, 2, 3, 0, 1));
  return clamp((f64(f32x4.extract_lane(pairs, 0)) + f32x4.extract_lane(pairs, 1) - 0.001) * (1 / 0.999));
}

@inline function log2(x: v128): v128 {
  // The mantissa is taken from 0.71 to 1.41, where the series in (m - 1) / (m + 1) is short.
  const exponent = i32x4.shr_s(i32x4.sub(x, i32x4.splat(0x3f3504f3)), 23), m = i32x4.sub(x, i32x4.shl(exponent, 23));
  const s = f32x4.div(f32x4.sub(m, all(1)), add(m, all(1))), q = mul(s, s);
  const series = add(all(2.88539008), mul(q, add(all(0.96179669), mul(q, add(all(0.57707802), mul(q, all(0.42)))))));
  return add(f32x4.convert_i32x4_s(exponent), mul(s, series));
}

@inline function exp2(y: v128): v128 {
  // Adding this number rounds to a whole one, and leaves that in the low bits.
  const shifted = add(y, all(12582912)), r = mul(f32x4.sub(y, f32x4.sub(shifted, all(12582912))), all(f32(Math.LN2)));
  const high = add(all(1.0 / 6), mul(r, add(all(1.0 / 24), mul(r, add(all(1.0 / 120), mul(r, all(1.0 / 720)))))));
  return i32x4.add(add(all(1), mul(r, add(all(1), mul(r, add(all(0.5), mul(r, high)))))), i32x4.shl(shifted, 23));
}

@inline function all(value: f32): v128 { return f32x4.splat(value); }
@inline function add(a: v128, b: v128): v128 { return f32x4.add(a, b); }
@inline function mul(a: v128, b: v128): v128 { return f32x4.mul(a, b); }
