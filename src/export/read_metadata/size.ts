// A picture's size and resolution, from the headers that nibhost writes.
import { PIXELS_PER_INCH } from "../../geometry/units.ts";
import { type ByteSource, find, rawText, uint32At } from "./source.ts";

/** The size of a picture: in its pixels, or for vectors in canvas pixels. */
export interface PictureSize {
  readonly width: number;
  readonly height: number;
  /** The most that rounding may have changed each side by. */
  readonly precision: number;
  /** Absent if the file has none. */
  readonly dpi?: number;
}

const METRES_AN_INCH = 0.0254;
const MAX_JPEG_SEGMENTS = 256;
const MAX_TIFF_FIELDS = 256;
/** ImageWidth, ImageLength, XResolution and ResolutionUnit, which is 2 for inches and 3 for centimetres. */
const TIFF_TAGS = [256, 257, 282, 296];

/** The size of a picture in a format, if its header gives a sound one. */
export function readSize(format: string, source: ByteSource): PictureSize | undefined {
  const size = READERS.get(format)?.(source);
  return size && size.width > 0 && size.height > 0 ? size : undefined;
}

const READERS = new Map(
  Object.entries({
    png: pngSize,
    jpeg: jpegSize,
    webp: webpSize,
    tiff: tiffSize,
    psd: psdSize,
    svg: svgSize,
    pdf: pdfSize,
  }),
);

function pngSize(source: ByteSource): PictureSize {
  const density = rawText(source, 37, 4) === "pHYs" ? uint32At(source, 41) : 0;
  // The density is in whole dots to a metre, so take the roundest resolution that gives it.
  const exact = density * METRES_AN_INCH;
  const roundScale = Number((exact / PIXELS_PER_INCH).toFixed(3)) * PIXELS_PER_INCH;
  const dpi = [Math.round(exact), roundScale].find((dpi) => Math.round(dpi / METRES_AN_INCH) === density) ?? exact;
  return { width: uint32At(source, 16), height: uint32At(source, 20), precision: 0.5, dpi: dpi || undefined };
}

function jpegSize(source: ByteSource): PictureSize | undefined {
  const uint16At = (at: number) => uint32At(source, at) >>> 16;
  const dpi = rawText(source, 6, 4) === "JFIF" && source.read(13, 1)[0] === 1 ? uint16At(14) : 0;
  for (let at = 2, count = 0; at < source.size && count < MAX_JPEG_SEGMENTS; at += 2 + uint16At(at + 2), count++) {
    if (uint16At(at) < 0xffc0 || uint16At(at) > 0xffc2) continue;
    return { width: uint16At(at + 7), height: uint16At(at + 5), precision: 0.5, dpi: dpi || undefined };
  }
}

function webpSize(source: ByteSource): PictureSize | undefined {
  if (rawText(source, 12, 4) !== "VP8X") return undefined;
  const sideAt = (at: number) => source.read(at, 3).reduceRight((value, byte) => value * 256 + byte, 0) + 1;
  return { width: sideAt(24), height: sideAt(27), precision: 0.5 };
}

/** Reads the first directory of a TIFF in either byte order. A BigTIFF gives no size. */
function tiffSize(source: ByteSource): PictureSize | undefined {
  const isLittleEndian = rawText(source, 0, 2) === "II";
  const numberAt = (at: number, length: number) => {
    const bytes = [...source.read(at, length)];
    return (isLittleEndian ? bytes.reverse() : bytes).reduce((value, byte) => value * 256 + byte, 0);
  };
  if (numberAt(2, 2) !== 42) return undefined;
  const directory = numberAt(4, 4);
  const values = new Map<number, number>();
  for (let i = 0, count = Math.min(numberAt(directory, 2), MAX_TIFF_FIELDS); i < count; i++) {
    const entry = directory + 2 + 12 * i;
    const isShort = numberAt(entry + 2, 2) === 3;
    values.set(numberAt(entry, 2), numberAt(entry + 8, isShort ? 2 : 4));
  }
  const [width = 0, height = 0, resolutionAt, unit = 2] = TIFF_TAGS.map((tag) => values.get(tag));
  const resolution = resolutionAt ? numberAt(resolutionAt, 4) / numberAt(resolutionAt + 4, 4) : 0;
  const dpi = resolution * (unit === 2 ? 1 : unit === 3 ? 100 * METRES_AN_INCH : 0);
  return { width, height, precision: 0.5, dpi: Number.isFinite(dpi) && dpi || undefined };
}

function psdSize(source: ByteSource): PictureSize {
  return { width: uint32At(source, 18), height: uint32At(source, 14), precision: 0.5 };
}

function svgSize(source: ByteSource): PictureSize | undefined {
  return vectorSize(/ width="([\d.]{1,20})mm" height="([\d.]{1,20})mm"/.exec(rawText(source, 0, 1024)), 25.4);
}

function pdfSize(source: ByteSource): PictureSize | undefined {
  const at = find(source, /\/MediaBox/) ?? 0;
  return vectorSize(/\[\s*0 0 ([\d.]+) ([\d.]+)/.exec(rawText(source, at, 64)), 72);
}

function vectorSize(match: RegExpExecArray | null, unitsPerInch: number): PictureSize | undefined {
  const [width, height] = [1, 2].map((side) => Number(match?.[side]) * PIXELS_PER_INCH / unitsPerInch);
  return match ? { width, height, precision: 0.001, dpi: PIXELS_PER_INCH } : undefined;
}
