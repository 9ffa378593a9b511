// Writes a TIFF whose strips are compressed with Deflate.
import { concat } from "../../environment/streams.ts";
import { deflateWhole, utf8 } from "../bytes.ts";
import { Measurer } from "../measured.ts";
import { type Metadata, toXmp } from "../metadata.ts";
import { BAND_ROWS } from "../png.ts";
import { predictedBands, samplesOf, type Sheet } from "./sheet.ts";

/** How a TIFF is written. */
export interface TiffOptions {
  dpi: number;
  metadata: Metadata;
  onProgress?(share: number): void;
}

/** One field of the directory. Its values are little-endian, as typed arrays are on every supported machine. */
type Field = readonly [tag: number, type: number, values: Uint8Array | Uint16Array | Uint32Array];

const [BYTE, ASCII, SHORT, LONG, RATIONAL, UNDEFINED] = [1, 2, 3, 4, 5, 7];
const HEADER = Uint8Array.of(0x49, 0x49, 42, 0, 8, 0, 0, 0);
const ENTRY_BYTES = 12;
const DEFLATE = 8;
const [RGB, SEPARATED] = [2, 5];
const INCH = 2;
const HORIZONTAL_PREDICTOR = 2;
const UNASSOCIATED_ALPHA = 2;

/** Encodes a sheet, piece by piece. */
export async function* encodeTiff(
  sheet: Sheet,
  options: TiffOptions,
  measurer: Measurer = new Measurer(),
): AsyncGenerator<Uint8Array> {
  const lengths: number[] = [];
  let { onProgress } = options;
  const strips = await measurer.measure(async function* () {
    for (const band of predictedBands(sheet, onProgress)) yield await deflateWhole(band);
    onProgress = undefined;
  }, ({ length }) => lengths.push(length));

  let offset = HEADER.length + directory(fieldsOf(sheet, options, lengths, lengths)).length;
  const offsets = lengths.map((length) => (offset += length) - length);
  yield concat([HEADER, directory(fieldsOf(sheet, options, offsets, lengths))]);
  yield* strips.pieces();
}

/** In the order of their tags. */
function fieldsOf(sheet: Sheet, { dpi, metadata }: TiffOptions, offsets: number[], lengths: number[]): Field[] {
  const { width, height, depth, channels, profile } = sheet;
  const short = (tag: number, ...values: number[]): Field => [tag, SHORT, Uint16Array.from(values)];
  const long = (tag: number, values: number[]): Field => [tag, LONG, Uint32Array.from(values)];
  const denominator = Number.isInteger(dpi) || dpi > 1e5 ? 1 : 10_000;
  const resolution = Uint32Array.of(Math.max(Math.round(dpi * denominator), 1), denominator);
  const fields: Record<string, Field | false> = {
    imageWidth: long(256, [width]),
    imageLength: long(257, [height]),
    bitsPerSample: short(258, ...Array(samplesOf(sheet)).fill(depth)),
    compression: short(259, DEFLATE),
    photometric: short(262, channels === "cmyk" ? SEPARATED : RGB),
    imageDescription: Boolean(metadata.Title) && [270, ASCII, utf8(`${metadata.Title.replaceAll("\0", "\ufffd")}\0`)],
    stripOffsets: long(273, offsets),
    samplesPerPixel: short(277, samplesOf(sheet)),
    rowsPerStrip: long(278, [BAND_ROWS]),
    stripByteCounts: long(279, lengths),
    xResolution: [282, RATIONAL, resolution],
    yResolution: [283, RATIONAL, resolution],
    planarConfiguration: short(284, 1),
    resolutionUnit: short(296, INCH),
    predictor: short(317, HORIZONTAL_PREDICTOR),
    inkSet: channels === "cmyk" && short(332, 1),
    extraSamples: channels === "rgba" && short(338, UNASSOCIATED_ALPHA),
    xmp: Object.keys(metadata).length > 0 && [700, BYTE, utf8(toXmp(metadata))],
    iccProfile: profile !== undefined && [34675, UNDEFINED, profile.bytes],
  };
  return Object.values(fields).filter((field) => field !== false);
}

/** The directory that follows the header, and then the values that are too long to fit in their entries. */
function directory(fields: readonly Field[]): Uint8Array {
  const entries = new Uint8Array(2 + fields.length * ENTRY_BYTES + 4);
  const view = new DataView(entries.buffer);
  const rest: ArrayLike<number>[] = [];
  let offset = HEADER.length + entries.length;
  view.setUint16(0, fields.length, true);
  fields.forEach(([tag, type, values], i) => {
    const at = 2 + i * ENTRY_BYTES;
    const bytes = new Uint8Array(values.buffer, values.byteOffset, values.byteLength);
    view.setUint16(at, tag, true);
    view.setUint16(at + 2, type, true);
    view.setUint32(at + 4, type === RATIONAL ? values.length / 2 : values.length, true);
    if (bytes.length <= 4) return entries.set(bytes, at + 8);
    view.setUint32(at + 8, offset, true);
    // Every value starts at an even offset.
    rest.push(bytes, new Uint8Array(bytes.length % 2));
    offset += bytes.length + bytes.length % 2;
  });
  return concat([entries, ...rest]);
}
