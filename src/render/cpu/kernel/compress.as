// Packs a tile without loss, to keep it in less memory. It is taken as 64 rows of vectors of eight 16-bit numbers, and
// each vector is stored as its difference from the one above. The packed form is two bits for each vector, which say
// how it is stored, and then the vectors.
import { TILE } from "../../layout";
import { address } from "./simd";

const enum Form {
  /** It equals the vector above, and takes no bytes. */
  SAME,
  /** It goes on with the slope of the two vectors above, to within 4 bits a number. */
  SLOPE,
  /** It is within 8 bits a number of the vector above. */
  NEAR,
  WHOLE,
}

/** Whether a tile is its first four vectors over and over, and each of those is one word four times. */
export function isUniform(slot: i32, words: i32): bool {
  const first = address(slot);
  for (let at = first, end = address(slot + words); at < end; at += 16) {
    if (v128.any_true(v128.xor(v128.load(at), v128.load32_splat(first + ((at - first) & 48))))) return false;
  }
  return true;
}

/** Makes a uniform tile again from the first word of each of its first four vectors. */
export function fillUniform(slot: i32, words: i32, a: i32, b: i32, c: i32, d: i32): void {
  for (let at = address(slot), end = address(slot + words); at < end; at += 64) {
    v128.store(at, i32x4.splat(a));
    v128.store(at, i32x4.splat(b), 16);
    v128.store(at, i32x4.splat(c), 32);
    v128.store(at, i32x4.splat(d), 48);
  }
}

/** Gives the packed length in words, which is at most a 64th more than the tile's. */
export function compress(to: i32, slot: i32, words: i32): i32 {
  const size = address(words), row = size / TILE, tile = address(slot);
  let out = address(to) + size / 64, forms = 0;
  for (let at: usize = 0; at < size; at += 16) {
    const value = v128.load(tile + at), above = vectorAbove(tile, at, row);
    const step = i16x8.sub(value, above);
    let form = Form.SAME;
    if (v128.any_true(step)) {
      const bend = i16x8.add(i16x8.sub(step, slopeAbove(tile, at, row, above)), i16x8.splat(8));
      if (!v128.any_true(i16x8.shr_u(bend, 4))) {
        form = Form.SLOPE;
        const bytes = i64x2.extract_lane(i8x16.narrow_i16x8_s(bend, bend), 0);
        store<i32>(out, i32(bytes | bytes >>> 28));
        out += 4;
      } else if (!v128.any_true(i16x8.shr_u(i16x8.add(step, i16x8.splat(128)), 8))) {
        form = Form.NEAR;
        v128.store64_lane(out, i8x16.narrow_i16x8_s(step, step), 0);
        out += 8;
      } else {
        form = Form.WHOLE;
        v128.store(out, value);
        out += 16;
      }
    }
    forms = forms >>> 2 | form << 6;
    if ((at & 48) == 48) store<u8>(address(to) + at / 64, forms);
  }
  return i32((out - address(to)) / 4);
}

export function decompress(slot: i32, from: i32, words: i32): void {
  const size = address(words), row = size / TILE, tile = address(slot);
  let next = address(from) + size / 64;
  for (let at: usize = 0; at < size; at += 16) {
    const form = i32(load<u8>(address(from) + at / 64)) >> i32((at & 48) >> 3) & 3;
    let value = vectorAbove(tile, at, row);
    if (form == Form.SLOPE) {
      const nibbles = u64(load<u32>(next));
      const bend = i16x8.extend_low_i8x16_u(i64x2.splat((nibbles | nibbles << 28) & 0x0f0f0f0f0f0f0f0f));
      value = i16x8.add(i16x8.add(value, slopeAbove(tile, at, row, value)), i16x8.sub(bend, i16x8.splat(8)));
      next += 4;
    } else if (form == Form.NEAR) {
      value = i16x8.add(value, v128.load8x8_s(next));
      next += 8;
    } else if (form == Form.WHOLE) {
      value = v128.load(next);
      next += 16;
    }
    v128.store(tile + at, value);
  }
}

/** Copies some words, whose count is rounded up to a multiple of 4. JavaScript's copy is slow on shared memory. */
export function copyWords(to: i32, from: i32, count: i32): void {
  for (let at: usize = 0; at < address(count); at += 16) v128.store(address(to) + at, v128.load(address(from) + at));
}

@inline function vectorAbove(tile: usize, at: usize, row: usize): v128 {
  return at < row ? i16x8.splat(0) : v128.load(tile + at - row);
}

@inline function slopeAbove(tile: usize, at: usize, row: usize, above: v128): v128 {
  return at < 2 * row ? i16x8.splat(0) : i16x8.sub(above, v128.load(tile + at - 2 * row));
}
