// Subtractive mixing. The logarithm and the power are MyPaint's approximations, whose bias is part of its look.
import { add, all, CHANNEL, choose, div, float, lerp, load4, most, mul, rest, store4, sub, truncate, unit } from "./simd";
import { pigmentTable, sourceBands } from "./state";

const BANDS: usize = 10;

/** Must be called with the source colour before `mixPigment` is. */
export function preparePigment(r: v128, g: v128, b: v128): void {
  for (let band: usize = 0; band < BANDS; band++) {
    v128.store(sourceBands + band * 16, log2(reflectance(pigmentTable + band * 24, lift(r), lift(g), lift(b))));
  }
}

export function mixPigment(at: usize, r: v128, g: v128, b: v128, weight: v128): void {
  const painted = f32x4.ge(weight, all(1.0 / 32768));
  if (!v128.any_true(painted)) return;
  const dr = load4(at), dg = load4(at + CHANNEL), db = load4(at + CHANNEL * 2), da = load4(at + CHANNEL * 3);
  const alpha = lerp(da, all(1), weight);
  const wet = f32x4.gt(da, all(0));
  if (v128.any_true(v128.and(wet, painted))) {
    const share = div(weight, most(alpha, all(1e-6)));
    const unmultiply = div(all(1), most(da, all(1e-6)));
    const ur = lift(mul(dr, unmultiply)), ug = lift(mul(dg, unmultiply)), ub = lift(mul(db, unmultiply));
    let mr = all(0), mg = all(0), mb = all(0);
    for (let band: usize = 0; band < BANDS; band++) {
      const row = pigmentTable + band * 24;
      const under = exp2(mul(rest(share), log2(reflectance(row, ur, ug, ub))));
      const mixed = mul(exp2(mul(share, v128.load(sourceBands + band * 16))), under);
      mr = add(mr, mul(mixed, all(float(row, 3))));
      mg = add(mg, mul(mixed, all(float(row, 4))));
      mb = add(mb, mul(mixed, all(float(row, 5))));
    }
    r = choose(wet, lower(mr), r);
    g = choose(wet, lower(mg), g);
    b = choose(wet, lower(mb), b);
  }
  store4(at, choose(painted, mul(r, alpha), dr));
  store4(at + CHANNEL, choose(painted, mul(g, alpha), dg));
  store4(at + CHANNEL * 2, choose(painted, mul(b, alpha), db));
  store4(at + CHANNEL * 3, choose(painted, alpha, da));
}

/** Keeps a channel off zero, which has no logarithm. */
@inline function lift(v: v128): v128 { return add(mul(v, all(0.999)), all(0.001)); }
@inline function lower(v: v128): v128 { return unit(mul(sub(v, all(0.001)), all(1 / 0.999))); }

@inline function reflectance(row: usize, r: v128, g: v128, b: v128): v128 {
  return add(add(mul(r, all(float(row, 0))), mul(g, all(float(row, 1)))), mul(b, all(float(row, 2))));
}

@inline function log2(x: v128): v128 {
  const exponent = f32x4.convert_i32x4_s(i32x4.sub(i32x4.shr_u(x, 23), i32x4.splat(127)));
  const u = v128.or(v128.and(x, i32x4.splat(0x007fffff)), i32x4.splat(0x3f000000));
  const curve = sub(add(all(1.77448501), mul(u, all(0.501969698))), div(all(1.72587999), add(u, all(0.3520887068))));
  return add(exponent, curve);
}

@inline function exp2(y: v128): v128 {
  const v = sub(y, f32x4.floor(y));
  const curve = sub(sub(div(all(27.7280233), sub(all(4.84252568), v)), all(5.7259425)), mul(v, all(1.49012907)));
  return i32x4.add(truncate(mul(add(y, curve), all(8388608))), i32x4.splat(127 << 23));
}
