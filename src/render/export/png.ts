import type { Pixels } from "../image.ts";

/** A picture that is read a band of rows at a time, so that it need never be whole in memory. */
export interface RowSource {
  readonly width: number;
  readonly height: number;
  /** The rows from `top`, `count` of them. */
  rows(top: number, count: number): Pixels;
}

const SIGNATURE = Uint8Array.of(0x89, 0x50, 0x4e, 0x47, 0x0d, 0x0a, 0x1a, 0x0a);
const BAND_ROWS = 64;
const FILTER_UP = 2;
const METRES_AN_INCH = 0.0254;

const CRC_TABLE = Int32Array.from({ length: 256 }, (_, byte) => {
  for (let bit = 0; bit < 8; bit++) byte = byte & 1 ? 0xedb88320 ^ (byte >>> 1) : byte >>> 1;
  return byte;
});

/** Encodes 8-bit RGBA as a PNG, piece by piece. */
export async function* encodePng(source: RowSource, dpi: number): AsyncGenerator<Uint8Array> {
  const density = Math.round(dpi / METRES_AN_INCH);
  yield SIGNATURE;
  yield chunk("IHDR", Uint8Array.of(...bigEndian(source.width), ...bigEndian(source.height), 8, 6, 0, 0, 0));
  yield chunk("pHYs", Uint8Array.of(...bigEndian(density), ...bigEndian(density), 1));
  for await (const piece of ReadableStream.from(filteredBands(source)).pipeThrough(new CompressionStream("deflate"))) {
    yield chunk("IDAT", piece);
  }
  yield chunk("IEND", new Uint8Array(0));
}

/** Each row less the one above it: paint changes little from row to row, and this takes four bytes at a time. */
function* filteredBands({ width, height, rows }: RowSource): Generator<Uint8Array<ArrayBuffer>> {
  const above = new Int32Array(width);
  const difference = new Int32Array(width);
  const bytes = new Uint8Array(difference.buffer);
  for (let top = 0; top < height; top += BAND_ROWS) {
    const count = Math.min(BAND_ROWS, height - top);
    const { data } = rows(top, count);
    const pixels = new Int32Array(data.buffer, data.byteOffset, width * count);
    const band = new Uint8Array(count * (bytes.length + 1));
    for (let row = 0; row < count; row++) {
      subtractBytes(pixels.subarray(row * width, (row + 1) * width), above, difference);
      band[row * (bytes.length + 1)] = FILTER_UP;
      band.set(bytes, row * (bytes.length + 1) + 1);
    }
    yield band;
  }
}

function subtractBytes(row: Int32Array, above: Int32Array, difference: Int32Array): void {
  const high = 0x80808080 | 0;
  for (let x = 0; x < row.length; x++) {
    difference[x] = ((row[x] | high) - (above[x] & ~high)) ^ ((row[x] ^ ~above[x]) & high);
  }
  above.set(row);
}

function bigEndian(value: number): number[] {
  return [value >>> 24, value >>> 16 & 255, value >>> 8 & 255, value & 255];
}

function chunk(type: string, data: Uint8Array): Uint8Array {
  const bytes = new Uint8Array(data.length + 12);
  bytes.set([...bigEndian(data.length), ...new TextEncoder().encode(type)]);
  bytes.set(data, 8);
  let crc = -1;
  for (let i = 4; i < data.length + 8; i++) crc = CRC_TABLE[(crc ^ bytes[i]) & 255] ^ (crc >>> 8);
  bytes.set(bigEndian(~crc), data.length + 8);
  return bytes;
}
