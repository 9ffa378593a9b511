// Reads the metadata back from the files that nibhost writes. It decodes no pixels, and follows no reference.
import type { Metadata } from "../metadata.ts";
import { readGifComment, readMp4Comment, readWebmComment } from "./films.ts";
import { readGcodeComments } from "./gcode.ts";
import { readPdfInfo } from "./pdf.ts";
import { readPngText } from "./png.ts";
import { type PictureSize, readSize } from "./size.ts";
import { type ByteSource, rawText } from "./source.ts";
import { readXmp } from "./xmp.ts";

export type { PictureSize };

/** What a picture's file holds beside the picture. */
export interface PictureMetadata {
  /** The format's name, as `outputFormat` gives it. */
  readonly format: string;
  /** Known for PNG, JPEG, WebP, TIFF, PSD, SVG and PDF. */
  readonly size?: PictureSize;
  readonly metadata: Metadata;
}

type Reader = (source: ByteSource) => Metadata | Promise<Metadata>;

const HEAD_BYTES = 4096;

/** Each format, with how its files start. */
const READERS: [format: string, signature: RegExp, read: Reader][] = [
  ["png", /^\x89PNG/, readPngText],
  ["jpeg", /^\xff\xd8\xff/, readXmp],
  ["webp", /^RIFF[^]{4}WEBP/, readXmp],
  ["tiff", /^(II[*+]\0|MM\0[*+])/, readXmp],
  ["psd", /^8BPS/, readXmp],
  ["ora", /^PK[^]{28,99}image\/openraster/, readXmp],
  ["pdf", /^%PDF-/, readPdfInfo],
  ["svg", /^(\xef\xbb\xbf)?\s*(<[?!](?:[^<]|<[?!])*)?<svg[\s>]/, readXmp],
  ["gcode", /^; (Title|Seed): /, readGcodeComments],
  ["gif", /^GIF8[79]a/, readGifComment],
  ["mp4", /^\0[^]{3}ftyp/, readMp4Comment],
  // deno-lint-ignore no-control-regex
  ["webm", /^\x1aE\xdf\xa3/, readWebmComment],
];

/** Reads a picture's metadata. The format is detected from the content; a file of any other gives `undefined`. */
export async function readMetadata(source: ByteSource): Promise<PictureMetadata | undefined> {
  const head = rawText(source, 0, HEAD_BYTES);
  const found = READERS.find(([, signature]) => signature.test(head));
  return found && { format: found[0], size: readSize(found[0], source), metadata: await found[2](source) };
}
