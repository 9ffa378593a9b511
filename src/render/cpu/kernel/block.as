// Moves pixels and planes between tiles and the blocks of `out.pixels`.
//
// Each function works on the part of one tile from (x0, y0) up to (x1, y1). `block` is the address of that part's first
// pixel in the block, and `stride` the words from one row of the block to the next.
//
// A patch is a slot, or half of one for a plane, in which every bit is set but for the pixels that were changed.
import { ONE, TILE } from "../../layout";
import { add, address, all, CHANNEL, choose, lerp, mul, pixels, ROW, RUN, scale, truncate, unit } from "./simd";
import { weights } from "./state";

/** Bytes in one pixel of a block, and in one row of a plane's tile. */
const PIXEL: usize = 16;
const PLANE_ROW: usize = 256;

// A run of 8 pixels, as `gather` leaves it.
let red = i32x4.splat(0), green = i32x4.splat(0), blue = i32x4.splat(0), alpha = i32x4.splat(0);

/** Converts a part of a tile to rows of RGBA floats. */
export function readBlock(slot: i32, x0: i32, y0: i32, x1: i32, y1: i32, block: i32, stride: i32): void {
  for (let y = y0; y < y1; y++) {
    const row = address(slot) + usize(y) * ROW, out = address(block + (y - y0) * stride - x0 * 4);
    for (let x = x0 & ~7; x < x1; x += 8) {
      if (x >= x0 && x + 8 <= x1) {
        scatter(pixels(row, x), out + usize(x) * PIXEL);
        continue;
      }
      scatter(pixels(row, x), weights);
      for (let i = max(x, x0); i < min(x + 8, x1); i++) {
        v128.store(out + usize(i) * PIXEL, v128.load(weights + usize(i - x) * PIXEL));
      }
    }
  }
}

/** Whether `writeBlock` would change any pixel, if there were no clip. */
export function blockDiffers(slot: i32, x0: i32, y0: i32, x1: i32, y1: i32, block: i32, stride: i32): bool {
  for (let y = y0; y < y1; y++) {
    const row = address(slot) + usize(y) * ROW, from = address(block + (y - y0) * stride - x0 * 4);
    for (let x = x0 & ~7; x < x1; x += 8) {
      gatherPart(pixels(row, x), from, x, x0, x1);
      if (v128.any_true(changedIn(pixels(row, x)))) return true;
    }
  }
  return false;
}

/** Stores rows of RGBA floats in a part of a tile. `clip` is a clip's slot and `patch` a patch; either may be 0. */
export function writeBlock(
  slot: i32, x0: i32, y0: i32, x1: i32, y1: i32, block: i32, stride: i32, clip: i32, patch: i32,
): void {
  for (let y = y0; y < y1; y++) {
    const from = address(block + (y - y0) * stride - x0 * 4);
    for (let x = x0 & ~7; x < x1; x += 8) {
      const offset = pixels(usize(y) * ROW, x), run = address(slot) + offset;
      gatherPart(run, from, x, x0, x1);
      let changed = changedIn(run);
      const share = clip ? v128.load(address(clip) + offset) : i16x8.splat(i16(ONE));
      changed = v128.andnot(changed, i16x8.eq(share, all(0)));
      if (!v128.any_true(changed)) continue;
      // A premultiplied colour is never above its opacity.
      storeChannel(run, i16x8.min_s(red, alpha), changed, share, clip != 0);
      storeChannel(run + CHANNEL, i16x8.min_s(green, alpha), changed, share, clip != 0);
      storeChannel(run + CHANNEL * 2, i16x8.min_s(blue, alpha), changed, share, clip != 0);
      storeChannel(run + CHANNEL * 3, alpha, changed, share, clip != 0);
      if (!patch) continue;
      const noted = address(patch) + offset, unchanged = v128.andnot(v128.load(noted), changed);
      for (let channel: usize = 0; channel < RUN; channel += CHANNEL) v128.store(noted + channel, unchanged);
    }
  }
}

/** Copies a part of a plane's tile to rows of floats. */
export function readPlane(slot: i32, x0: i32, y0: i32, x1: i32, y1: i32, block: i32, stride: i32): void {
  for (let y = y0; y < y1; y++) {
    const row = address(slot) + usize(y) * PLANE_ROW, out = address(block + (y - y0) * stride - x0);
    let x = x0;
    for (; x + 4 <= x1; x += 4) v128.store(out + address(x), v128.load(row + address(x)));
    for (; x < x1; x++) store<f32>(out + address(x), load<f32>(row + address(x)));
  }
}

/** As `blockDiffers`, for a plane. */
export function planeDiffers(slot: i32, x0: i32, y0: i32, x1: i32, y1: i32, block: i32, stride: i32): bool {
  for (let y = y0; y < y1; y++) {
    const row = address(slot) + usize(y) * PLANE_ROW, from = address(block + (y - y0) * stride - x0);
    let x = x0;
    for (; x + 4 <= x1; x += 4) {
      if (v128.any_true(f32x4.ne(v128.load(row + address(x)), v128.load(from + address(x))))) return true;
    }
    for (; x < x1; x++) if (load<f32>(row + address(x)) != load<f32>(from + address(x))) return true;
  }
  return false;
}

/** As `writeBlock`, for a plane. */
export function writePlane(
  slot: i32, x0: i32, y0: i32, x1: i32, y1: i32, block: i32, stride: i32, clip: i32, patch: i32,
): void {
  for (let y = y0; y < y1; y++) {
    const from = address(block + (y - y0) * stride - x0);
    for (let x = x0 & ~3; x < x1; x += 4) {
      const offset = usize(y) * PLANE_ROW + address(x), old = v128.load(address(slot) + offset);
      let values = old;
      if (x >= x0 && x + 4 <= x1) {
        values = v128.load(from + address(x));
      } else {
        v128.store(weights, old);
        for (let i = max(x, x0); i < min(x + 4, x1); i++) store<f32>(weights + address(i - x), load<f32>(from + address(i)));
        values = v128.load(weights);
      }
      if (clip) {
        const share = v128.load16x4_s(pixels(address(clip) + usize(y) * ROW, x));
        const partly = lerp(old, values, mul(f32x4.convert_i32x4_s(share), all(1 / f32(ONE))));
        values = choose(i32x4.eq(share, i32x4.splat(ONE)), values, choose(i32x4.eq(share, all(0)), old, partly));
      }
      const changed = f32x4.ne(values, old);
      v128.store(address(slot) + offset, choose(changed, values, old));
      if (patch) v128.store(address(patch) + offset, v128.andnot(v128.load(address(patch) + offset), changed));
    }
  }
}

/**
 * Sets the changed pixels of a patch from a tile, with `to` the patch and `from` the tile; or, the other way round, those
 * of a tile from a patch.
 */
export function copyPatched(to: i32, from: i32, patch: i32, isPlane: bool): void {
  const none = i32x4.splat(-1), bytes = usize(TILE) * (isPlane ? PLANE_ROW : ROW);
  for (let at: usize = 0; at < bytes; at += 16) {
    const noted = v128.load(address(patch) + at), unchanged = isPlane ? i32x4.eq(noted, none) : i16x8.eq(noted, none);
    v128.store(address(to) + at, choose(unchanged, v128.load(address(to) + at), v128.load(address(from) + at)));
  }
}

/** Whether none of some floats is NaN or infinite. */
export function allFinite(first: i32, count: i32): bool {
  // A number less itself is 0, unless it is NaN or infinite.
  let found = all(0), i = 0;
  for (; i + 8 <= count; i += 8) {
    const near = v128.load(address(first + i)), far = v128.load(address(first + i), 16);
    found = v128.or(found, v128.or(f32x4.sub(near, near), f32x4.sub(far, far)));
  }
  for (; i < count; i++) if (!isFinite<f32>(load<f32>(address(first + i)))) return false;
  return !v128.any_true(found);
}

/** Sets some words, whose count is rounded up to a multiple of 4. JavaScript's `fill` is slow on shared memory. */
export function fillWords(first: i32, count: i32, value: i32): void {
  for (let i = 0; i < count; i += 4) v128.store(address(first + i), i32x4.splat(value));
}

/** Writes a run of a tile as 8 pixels of floats. */
@inline function scatter(run: usize, out: usize): void {
  const r = v128.load(run), g = v128.load(run, 16), b = v128.load(run, 32), a = v128.load(run, 48);
  storeFour(out, zip16Low(r, g), zip16Low(b, a));
  storeFour(out + PIXEL * 4, zip16High(r, g), zip16High(b, a));
}

@inline function storeFour(out: usize, redGreen: v128, blueAlpha: v128): void {
  const near = v128.shuffle<i32>(redGreen, blueAlpha, 0, 4, 1, 5), far = v128.shuffle<i32>(redGreen, blueAlpha, 2, 6, 3, 7);
  v128.store(out, toFloats(i32x4.extend_low_i16x8_s(near)));
  v128.store(out, toFloats(i32x4.extend_high_i16x8_s(near)), 16);
  v128.store(out, toFloats(i32x4.extend_low_i16x8_s(far)), 32);
  v128.store(out, toFloats(i32x4.extend_high_i16x8_s(far)), 48);
}

/** Gathers the run at column `x` from a row of a block. Its pixels outside the block are taken from the tile. */
@inline function gatherPart(run: usize, row: usize, x: i32, x0: i32, x1: i32): void {
  let from = row + usize(x) * PIXEL;
  if (x < x0 || x + 8 > x1) {
    scatter(run, from = weights);
    for (let i = max(x, x0); i < min(x + 8, x1); i++) {
      v128.store(weights + usize(i - x) * PIXEL, v128.load(row + usize(i) * PIXEL));
    }
  }
  gather(from);
}

/** Rounds 8 pixels of floats into `red`, `green`, `blue` and `alpha`. */
@inline function gather(from: usize): void {
  const p01 = loadTwo(from), p23 = loadTwo(from + 32), p45 = loadTwo(from + 64), p67 = loadTwo(from + 96);
  const p02 = zip16Low(p01, p23), p13 = zip16High(p01, p23), p46 = zip16Low(p45, p67), p57 = zip16High(p45, p67);
  const nearRedGreen = zip16Low(p02, p13), nearBlueAlpha = zip16High(p02, p13);
  const farRedGreen = zip16Low(p46, p57), farBlueAlpha = zip16High(p46, p57);
  red = v128.shuffle<i64>(nearRedGreen, farRedGreen, 0, 2);
  green = v128.shuffle<i64>(nearRedGreen, farRedGreen, 1, 3);
  blue = v128.shuffle<i64>(nearBlueAlpha, farBlueAlpha, 0, 2);
  alpha = v128.shuffle<i64>(nearBlueAlpha, farBlueAlpha, 1, 3);
}

@inline function loadTwo(from: usize): v128 {
  return i16x8.narrow_i32x4_s(toWhole(v128.load(from)), toWhole(v128.load(from, 16)));
}

/** For each pixel of a run, whether it differs from the one that was gathered. */
@inline function changedIn(run: usize): v128 {
  const redGreen = v128.or(v128.xor(red, v128.load(run)), v128.xor(green, v128.load(run, 16)));
  const blueAlpha = v128.or(v128.xor(blue, v128.load(run, 32)), v128.xor(alpha, v128.load(run, 48)));
  return i16x8.ne(v128.or(redGreen, blueAlpha), all(0));
}

@inline function storeChannel(at: usize, values: v128, changed: v128, share: v128, clipped: bool): void {
  const old = v128.load(at);
  if (clipped) {
    values = choose(i16x8.eq(share, i16x8.splat(i16(ONE))), values, i16x8.add(old, scale(i16x8.sub(values, old), share)));
  }
  v128.store(at, choose(changed, values, old));
}

@inline function toFloats(v: v128): v128 { return mul(f32x4.convert_i32x4_s(v), all(1 / f32(ONE))); }
@inline function toWhole(v: v128): v128 { return truncate(add(mul(unit(v), all(f32(ONE))), all(0.5))); }
@inline function zip16Low(a: v128, b: v128): v128 { return v128.shuffle<i16>(a, b, 0, 8, 1, 9, 2, 10, 3, 11); }
@inline function zip16High(a: v128, b: v128): v128 { return v128.shuffle<i16>(a, b, 4, 12, 5, 13, 6, 14, 7, 15); }
