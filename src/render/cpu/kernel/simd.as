// Short names for the vector operations, and for finding things in memory.
import { ONE } from "../../layout";

/** Bytes in a run of 8 pixels, in one channel of it, and in a row of a tile. */
export const RUN: usize = 64;
export const CHANNEL: usize = 16;
export const ROW: usize = 512;

@inline export function all(value: f32): v128 { return f32x4.splat(value); }
@inline export function add(a: v128, b: v128): v128 { return f32x4.add(a, b); }
@inline export function sub(a: v128, b: v128): v128 { return f32x4.sub(a, b); }
@inline export function mul(a: v128, b: v128): v128 { return f32x4.mul(a, b); }
@inline export function div(a: v128, b: v128): v128 { return f32x4.div(a, b); }
@inline export function least(a: v128, b: v128): v128 { return f32x4.pmin(a, b); }
@inline export function most(a: v128, b: v128): v128 { return f32x4.pmax(a, b); }
@inline export function within(v: v128, low: v128, high: v128): v128 { return least(most(v, low), high); }
@inline export function unit(v: v128): v128 { return within(v, all(0), all(1)); }
@inline export function rest(v: v128): v128 { return sub(all(1), v); }
@inline export function lerp(from: v128, to: v128, share: v128): v128 { return add(from, mul(sub(to, from), share)); }
@inline export function choose(test: v128, yes: v128, no: v128): v128 { return v128.bitselect(yes, no, test); }

// The two relaxed operations are faster than the standard ones. They differ from those, and between processors, only for
// values that the kernel never gives them: numbers past 32 bits, and -32768 times itself. So both builds, on every
// machine, paint the same bytes.
@inline export function truncate(v: v128): v128 {
  return ASC_FEATURE_RELAXED_SIMD ? i32x4.relaxed_trunc_f32x4_s(v) : i32x4.trunc_sat_f32x4_s(v);
}
/** a * b / 32768, rounded, for 8 numbers of 16 bits. */
@inline export function scale(a: v128, b: v128): v128 {
  return ASC_FEATURE_RELAXED_SIMD ? i16x8.relaxed_q15mulr_s(a, b) : i16x8.q15mulr_sat_s(a, b);
}

/** The centres of the four pixels from column x on. */
@inline export function centres(x: i32): v128 { return add(all(f32(x)), f32x4(0.5, 1.5, 2.5, 3.5)); }

@inline export function address(word: i32): usize { return usize(word) << 2; }
@inline export function int(base: usize, word: i32): i32 { return load<i32>(base + address(word)); }
@inline export function float(base: usize, word: i32): f32 { return load<f32>(base + address(word)); }
@inline export function setInt(base: usize, word: i32, value: i32): void { store<i32>(base + address(word), value); }
@inline export function setFloat(base: usize, word: i32, value: f64): void { store<f32>(base + address(word), f32(value)); }

// WebAssembly's own `min` and `max` are slow, for the sake of NaN and -0.
@inline export function atMost(x: f64, high: f64): f64 { return x > high ? high : x; }
@inline export function atLeast(x: f64, low: f64): f64 { return x < low ? low : x; }

/** Where the red of pixel x of a row is; x is a multiple of 4. */
@inline export function pixels(row: usize, x: i32): usize { return row + usize(x >> 3) * RUN + usize(x & 4) * 2; }

/** One channel of four pixels, as 0 to 1. */
@inline export function load4(at: usize): v128 {
  return mul(f32x4.convert_i32x4_s(v128.load16x4_s(at)), all(1 / f32(ONE)));
}

@inline export function store4(at: usize, v: v128): void {
  const whole = truncate(add(mul(unit(v), all(f32(ONE))), all(0.5)));
  v128.store64_lane(at, i16x8.narrow_i32x4_s(whole, whole), 0);
}
