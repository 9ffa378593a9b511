// Blends a colour with the pixels under it.
import {
  MODE_ADD, MODE_BEHIND, MODE_COLORIZE, MODE_DARKEN, MODE_DIFFERENCE, MODE_ERASE, MODE_LIGHTEN, MODE_LOCK_ALPHA,
  MODE_MULTIPLY, MODE_OVERLAY, MODE_PIGMENT, MODE_POSTERIZE, MODE_SCREEN,
} from "../../layout";
import { mixPigment } from "./pigment";
import { add, all, CHANNEL, choose, div, least, lerp, load4, most, mul, rest, scale, store4, sub } from "./simd";
import { amount } from "./state";

// The 16-bit functions take their weight negated, as -32768 to 0, because +32768 does not fit. A weight of one then
// lands exactly on the target.
@inline function approach(at: usize, target: v128, negated: v128, floors: bool): void {
  const value = v128.load(at), gap = i16x8.sub(value, target);
  let step = scale(gap, negated);
  // The product was rounded up if its bit 14 is set.
  if (floors) step = i16x8.add(step, i16x8.shr_s(i16x8.mul(gap, i16x8.add(negated, negated)), 15));
  v128.store(at, i16x8.add(value, step));
}

/** Moves a run of 8 pixels toward a premultiplied colour. */
@inline export function approachRun(run: usize, r: v128, g: v128, b: v128, a: v128, negated: v128, floors: bool): void {
  approach(run, r, negated, floors);
  approach(run + CHANNEL, g, negated, floors);
  approach(run + CHANNEL * 2, b, negated, floors);
  approach(run + CHANNEL * 3, a, negated, floors);
}

/** Moves a run of a wash toward a colour, and its opacity up toward the ceiling, never down. */
@inline export function washRun(run: usize, r: v128, g: v128, b: v128, ceiling: v128, negated: v128): void {
  const a = i16x8.max_s(ceiling, v128.load(run + CHANNEL * 3));
  approachRun(run, scale(r, a), scale(g, a), scale(b, a), a, negated, false);
}

/** Blends four pixels with a colour that is not premultiplied, in any mode. */
export function blend4(at: usize, mode: i32, r: v128, g: v128, b: v128, weight: v128): void {
  if (mode >= MODE_PIGMENT) return mixPigment(at, mode, r, g, b, weight);
  const dr = load4(at), dg = load4(at + CHANNEL), db = load4(at + CHANNEL * 2), da = load4(at + CHANNEL * 3);
  if (mode == MODE_COLORIZE) {
    // Give the colour the pixel's lightness, then pull it toward grey until it fits.
    const light = least(div(luma(dr, dg, db), most(da, all(1e-6))), all(1));
    const own = luma(r, g, b);
    const below = most(sub(own, least(r, least(g, b))), all(1e-6));
    const above = most(sub(most(r, most(g, b)), own), all(1e-6));
    const fit = least(all(1), least(div(light, below), div(rest(light), above)));
    r = add(light, mul(sub(r, own), fit));
    g = add(light, mul(sub(g, own), fit));
    b = add(light, mul(sub(b, own), fit));
    mode = MODE_LOCK_ALPHA;
  }
  store4(at, lerp(dr, target(mode, r, dr, da), weight));
  store4(at + CHANNEL, lerp(dg, target(mode, g, dg, da), weight));
  store4(at + CHANNEL * 2, lerp(db, target(mode, b, db, da), weight));
  if (mode == MODE_LOCK_ALPHA || mode == MODE_POSTERIZE) return;
  store4(at + CHANNEL * 3, lerp(da, all(mode == MODE_ERASE ? 0 : 1), weight));
}

@inline function luma(r: v128, g: v128, b: v128): v128 {
  return add(add(mul(r, all(0.2126)), mul(g, all(0.7152))), mul(b, all(0.0722)));
}

/** What one premultiplied channel d, of opacity a, becomes under the full weight of s. */
@inline function target(mode: i32, s: v128, d: v128, a: v128): v128 {
  const over = mul(s, a), bare = sub(s, over);
  switch (mode) {
    case MODE_ERASE: return all(0);
    case MODE_LOCK_ALPHA: return over;
    case MODE_BEHIND: return add(bare, d);
    case MODE_MULTIPLY: return add(bare, mul(s, d));
    case MODE_SCREEN: return sub(add(s, d), mul(s, d));
    case MODE_OVERLAY: {
      const twice = add(d, d);
      return add(bare, choose(f32x4.le(twice, a), mul(s, twice), sub(a, mul(sub(add(a, a), twice), rest(s)))));
    }
    case MODE_DARKEN: return add(bare, least(over, d));
    case MODE_LIGHTEN: return add(bare, most(over, d));
    case MODE_DIFFERENCE: return add(bare, f32x4.abs(sub(over, d)));
    case MODE_ADD: return add(bare, least(add(over, d), a));
    case MODE_POSTERIZE: return least(div(f32x4.floor(add(mul(d, all(amount)), all(0.5))), all(amount)), a);
    default: return s;
  }
}
