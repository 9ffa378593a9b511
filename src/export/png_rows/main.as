// Filters and compresses the rows of a PNG, in AssemblyScript. `deno task build:kernel` builds ../built/png_rows.ts.
export { deflate } from "./matches";

const FILTER_UP: u8 = 2;
const ADLER_MODULUS: u64 = 65521;

/** Where the memory that the caller may use begins. */
export function firstFree(): usize {
  return __heap_base;
}

/**
 * Writes each row less the one above it, after the byte that names that filter. The row above the first lies just
 * before `rows`. It reads and writes up to 15 bytes past the ends.
 */
export function filter(rows: usize, length: usize, count: i32, to: usize): void {
  for (let row = 0; row < count; row++, rows += length, to += length) {
    store<u8>(to++, FILTER_UP);
    const above = rows - length;
    for (let at: usize = 0; at < length; at += 16) {
      v128.store(to + at, i8x16.sub(v128.load(rows + at), v128.load(above + at)));
    }
  }
}

/** The checksum of a zlib stream, going on from that of the earlier bytes. It takes up to 256 MB at a time. */
export function adler32(at: usize, end: usize, earlier: u32): u32 {
  let low = <u64>(earlier & 0xffff);
  let high = <u64>(earlier >>> 16);
  for (; at + 16 <= end; at += 16) {
    high += low << 4;
    const bytes = v128.load(at);
    if (!v128.any_true(bytes)) continue;
    const weighted = i32x4.add(
      i32x4.dot_i16x8_s(i16x8.extend_low_i8x16_u(bytes), i16x8(16, 15, 14, 13, 12, 11, 10, 9)),
      i32x4.dot_i16x8_s(i16x8.extend_high_i8x16_u(bytes), i16x8(8, 7, 6, 5, 4, 3, 2, 1)),
    );
    high += sumOfLanes(weighted);
    low += sumOfLanes(i32x4.extadd_pairwise_i16x8_u(i16x8.extadd_pairwise_i8x16_u(bytes)));
  }
  for (; at < end; at++) high += low += load<u8>(at);
  return <u32>(high % ADLER_MODULUS << 16 | low % ADLER_MODULUS);
}

@inline function sumOfLanes(lanes: v128): u64 {
  const pairs = i64x2.extract_lane(lanes, 0) + i64x2.extract_lane(lanes, 1);
  return <u32>pairs + <u32>(pairs >>> 32);
}
