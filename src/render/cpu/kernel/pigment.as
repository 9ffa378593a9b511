// Subtractive mixing. The logarithm and the power are MyPaint's approximations, whose bias is part of its look.
import { MODE_PIGMENT_LOCK, MODE_PIGMENT_REPLACE, ONE } from "../../layout";
import {
  add, all, CHANNEL, choose, div, float, lerp, load4, most, mul, rest, store4, sub, truncate, unit,
} from "./simd";
import { amount, floors, pigmentTable, sourceBands } from "./state";

export const BANDS: usize = 10;
/** After the table by band comes the reflectance of red in 12 bands, then that of green, then blue. */
const BY_CHANNEL: usize = 240;

/** Must be called with the source colour before `mixPigment` is. */
export function preparePigment(r: v128, g: v128, b: v128): void {
  for (let band: usize = 0; band < BANDS; band++) {
    v128.store(sourceBands + band * 16, log2(reflectance(pigmentTable + band * 24, lift(r), lift(g), lift(b))));
  }
}

/** As `preparePigment`, for one colour. It takes four bands at a time. */
export function prepareOnePigment(r: v128, g: v128, b: v128): void {
  for (let band: usize = 0; band < BANDS; band += 4) {
    const at = pigmentTable + BY_CHANNEL + band * 4, to = sourceBands + band * 16;
    const logs = log2(add(add(mul(lift(r), v128.load(at)), mul(lift(g), v128.load(at, 48))), mul(lift(b), v128.load(at, 96))));
    v128.store(to, v128.shuffle<f32>(logs, logs, 0, 0, 0, 0));
    v128.store(to, v128.shuffle<f32>(logs, logs, 1, 1, 1, 1), 16);
    v128.store(to, v128.shuffle<f32>(logs, logs, 2, 2, 2, 2), 32);
    v128.store(to, v128.shuffle<f32>(logs, logs, 3, 3, 3, 3), 48);
  }
}

export function mixPigment(at: usize, mode: i32, r: v128, g: v128, b: v128, weight: v128): void {
  if (floors) weight = mul(f32x4.floor(mul(weight, all(32768))), all(1.0 / 32768));
  const painted = f32x4.ge(weight, all(1.0 / 32768));
  if (!v128.any_true(painted)) return;
  const dr = load4(at), dg = load4(at + CHANNEL), db = load4(at + CHANNEL * 2), da = load4(at + CHANNEL * 3);
  const replaces = mode == MODE_PIGMENT_REPLACE;
  const laid = mul(weight, replaces ? all(amount) : mode == MODE_PIGMENT_LOCK ? da : all(1));
  const stays = rest(weight), through = mul(stays, da);
  const alpha = add(laid, through);
  let nr = add(mul(laid, r), mul(stays, dr)), ng = add(mul(laid, g), mul(stays, dg));
  let nb = add(mul(laid, b), mul(stays, db));

  // How far the result is the mixed colour, and not the plain blend. Thin paint that is being replaced hardly mixes.
  let mixes = v128.and(f32x4.gt(da, all(0)), all(1));
  if (replaces) {
    const thickness = sub(mul(da, all(8)), all(3));
    mixes = unit(add(all(0.5), div(thickness, add(all(1), mul(f32x4.abs(thickness), all(1.65))))));
  }
  if (v128.any_true(v128.and(mixes, painted))) {
    const share = div(laid, most(replaces ? add(weight, through) : alpha, all(1e-9)));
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
    nr = lerp(nr, mul(lower(mr), alpha), mixes);
    ng = lerp(ng, mul(lower(mg), alpha), mixes);
    nb = lerp(nb, mul(lower(mb), alpha), mixes);
  }
  // Rounding is to the nearest, so taking off just under half a step makes it round down.
  const down = all(floors ? 0.49 / f32(ONE) : 0), colorDown = replaces ? down : all(0);
  store4(at, choose(painted, sub(nr, colorDown), dr));
  store4(at + CHANNEL, choose(painted, sub(ng, colorDown), dg));
  store4(at + CHANNEL * 2, choose(painted, sub(nb, colorDown), db));
  store4(at + CHANNEL * 3, choose(painted, sub(alpha, down), da));
}

/** Keeps a channel off zero, which has no logarithm. */
@inline export function lift(v: v128): v128 { return add(mul(v, all(0.999)), all(0.001)); }
@inline function lower(v: v128): v128 { return unit(mul(sub(v, all(0.001)), all(1 / 0.999))); }

@inline export function reflectance(row: usize, r: v128, g: v128, b: v128): v128 {
  return add(add(mul(r, all(float(row, 0))), mul(g, all(float(row, 1)))), mul(b, all(float(row, 2))));
}

@inline export function log2(x: v128): v128 {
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
