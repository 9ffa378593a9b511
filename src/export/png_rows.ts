// Filters and compresses the rows of a PNG, in WebAssembly; see png_rows/. `CompressionStream` takes longer to load than
// this takes for a sketch, and gives other bytes in each runtime.
import { fromBase64 } from "../environment/streams.ts";
import code from "./built/png_rows.ts";
import { bigEndian, concat } from "./bytes.ts";

interface Compressor {
  memory: WebAssembly.Memory;
  firstFree(): number;
  filter(rows: number, length: number, count: number, to: number): void;
  adler32(start: number, end: number, earlier: number): number;
  deflate(start: number, end: number, to: number): number;
}

const PAGE_BYTES = 65536;
/** Rows are compressed in parts of about this size, so that a wide picture takes no more memory. */
const PART_BYTES = 2 ** 20;
/** The compressor works on 16 bytes at a time, so it may pass the end of an array. */
const MARGIN = 16;
const ZLIB_HEADER = Uint8Array.of(0x78, 0x9c);
const EMPTY_LAST_BLOCK = [3, 0];

/** It keeps nothing between calls, so all pictures share it. */
let compressor: Compressor | undefined;

/**
 * The zlib stream of a picture's rows, piece by piece. Each row is stored less the one above it, because paint changes
 * little from row to row.
 *
 * @param bands Each holds some whole rows, of `length` bytes.
 */
export function* compressRows(bands: Iterable<Uint8Array>, length: number): Generator<Uint8Array> {
  const { memory, firstFree, filter, adler32, deflate } = compressor ??= load();
  const partLength = Math.ceil(PART_BYTES / length) * length;
  const above = new Uint8Array(length);
  let checksum = 1;
  yield ZLIB_HEADER;
  for (const band of bands) {
    for (let from = 0; from < band.length; from += partLength) {
      const part = band.subarray(from, from + partLength);
      const count = part.length / length;
      const rows = firstFree() + length;
      const filtered = rows + part.length + MARGIN;
      const end = filtered + part.length + count;
      const output = end + MARGIN;
      // Noise grows by less than an eighth, and by the header of each block.
      const missing = output + (end - filtered) * 1.25 + 1024 - memory.buffer.byteLength;
      if (missing > 0) memory.grow(Math.ceil(missing / PAGE_BYTES));
      const bytes = new Uint8Array(memory.buffer);
      bytes.set(above, rows - length);
      bytes.set(part, rows);
      above.set(part.subarray(-length));
      filter(rows, length, count, filtered);
      checksum = adler32(filtered, end, checksum);
      // What lies past the end is hashed too, and must not depend on an earlier picture.
      bytes.fill(0, end, output);
      yield bytes.slice(output, deflate(filtered, end, output));
    }
  }
  yield concat([EMPTY_LAST_BLOCK, bigEndian(checksum)]);
}

function load(): Compressor {
  return new WebAssembly.Instance(new WebAssembly.Module(fromBase64(code))).exports as unknown as Compressor;
}
