import { concat } from "../environment/streams.ts";
import type { Pixels } from "../render/image.ts";
import { bigEndian, crc32, deflate, deflateWhole, utf8 } from "./bytes.ts";
import type { Metadata } from "./metadata.ts";
import { filterRows } from "./row_filter.ts";

/** A picture that is read a band of rows at a time, so that it need never be whole in memory. */
export interface RowSource {
  readonly width: number;
  readonly height: number;
  /** Whether every pixel is known to be opaque. */
  readonly opaque?: boolean;
  /** The rows from `top`, `count` of them. They are good until the next call. */
  rows(top: number, count: number): Pixels;
  /** As `rows`, with 16 bits to a channel, if the picture has more than 8. */
  deepRows?(top: number, count: number): Uint16Array;
}

/** How many rows of a `RowSource` are read at once: the height of a tile. */
export const BAND_ROWS = 64;

/** How a PNG is written. */
export interface PngOptions {
  dpi?: number;
  depth?: 8 | 16;
  metadata?: Metadata;
  /** The RGB profile that the pixels are in, if not sRGB. */
  profile?: Uint8Array;
  onProgress?(share: number): void;
}

const SIGNATURE = Uint8Array.of(0x89, 0x50, 0x4e, 0x47, 0x0d, 0x0a, 0x1a, 0x0a);
const METRES_AN_INCH = 0.0254;

/** Encodes RGBA as a PNG, piece by piece. */
export async function* encodePng(source: RowSource, options: PngOptions = {}): AsyncGenerator<Uint8Array> {
  yield* header(source, options);
  if (options.profile) yield chunk("iCCP", concat([utf8("ICC profile\0\0"), await deflateWhole(options.profile)]));
  for await (const piece of deflate(filteredBands(source, options))) yield chunk("IDAT", piece);
  yield chunk("IEND", new Uint8Array(0));
}

/**
 * Encodes a whole PNG without waiting, as an assertion must.
 *
 * @param compress Gives the zlib stream of some bytes.
 */
export function encodePngSync(source: RowSource, compress: (bytes: Uint8Array) => Uint8Array): Uint8Array {
  const rows = concat(Array.from(filteredBands(source, {}), (band) => band.slice()));
  return concat([...header(source, {}), chunk("IDAT", compress(rows)), chunk("IEND", new Uint8Array(0))]);
}

function header({ width, height }: RowSource, { dpi = 96, depth = 8, metadata = {} }: PngOptions): Uint8Array[] {
  const density = bigEndian(Math.round(dpi / METRES_AN_INCH));
  return [
    SIGNATURE,
    chunk("IHDR", concat([bigEndian(width), bigEndian(height), [depth, 6, 0, 0, 0]])),
    chunk("pHYs", concat([density, density, [1]])),
    ...Object.entries(metadata).map(([name, value]) => textChunk(name, value)),
  ];
}

/** Every reader knows `tEXt`, but it holds only Latin-1. */
function textChunk(name: string, value: string): Uint8Array {
  return /^[ -~\n]*$/.test(value)
    ? chunk("tEXt", utf8(`${name}\0${value}`))
    : chunk("iTXt", utf8(`${name}\0\0\0\0\0${value.replaceAll("\0", "\ufffd")}`));
}

/** Each row less the one above it, because paint changes little from row to row. */
function* filteredBands(source: RowSource, { depth = 8, onProgress }: PngOptions): Generator<Uint8Array<ArrayBuffer>> {
  const above = new Uint8Array(source.width * depth / 2);
  const band = new Uint8Array(BAND_ROWS * (above.length + 1));
  for (let top = 0; top < source.height; top += BAND_ROWS) {
    const count = Math.min(BAND_ROWS, source.height - top);
    const data = depth === 16 ? deepBand(source, top, count) : source.rows(top, count).data;
    filterRows(new Uint8Array(data.buffer, data.byteOffset, above.length * count), above, band);
    yield band.subarray(0, count * (above.length + 1));
    onProgress?.((top + count) / source.height);
  }
}

/** Rows of 16-bit channels, each with its high byte first. */
function deepBand(source: RowSource, top: number, count: number): Uint16Array {
  const channels = source.deepRows?.(top, count) ?? new Uint16Array(source.rows(top, count).data).map((v) => v * 257);
  for (let i = 0; i < channels.length; i++) channels[i] = channels[i] << 8 | channels[i] >> 8;
  return channels;
}

function chunk(type: string, data: Uint8Array): Uint8Array {
  const bytes = concat([bigEndian(data.length), utf8(type), data, [0, 0, 0, 0]]);
  bytes.set(bigEndian(crc32(bytes.subarray(4, -4))), data.length + 8);
  return bytes;
}
