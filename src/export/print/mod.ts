// Files for a print shop. This is loaded only when one is written.
import { PIXELS_PER_INCH } from "../../geometry/units.ts";
import { RenderError } from "../../render/errors.ts";
import { encodeJpegOrWebp } from "../jpeg_webp.ts";
import { encodePng, type PngOptions, type RowSource } from "../png.ts";
import type { PrintOptions } from "../print_options.ts";
import type { Trim } from "../trim.ts";
import type { Content } from "../write_file.ts";
import type { Profile } from "./profile.ts";
import { encodeRasterPdf } from "./raster_pdf.ts";
import { inProfile, onPaper, rowsOfSheet, sheetOf, withCropMarks } from "./sheet.ts";
import { encodeTiff } from "./tiff.ts";

type Options = PrintOptions & Omit<PngOptions, "profile"> & { quality?: number; trim?: Trim };

/** Reads the profile that some options name, if any. Throws unless a format can hold colours that are converted to it. */
export async function profileFor(format: string, options: Options): Promise<Profile | undefined> {
  if (options.profile === undefined) return undefined;
  const { openProfile }: typeof import("./profile.ts") = await import("./profile.ts" as string);
  const profile = await openProfile(options.profile, options.intent ?? "perceptual", options.depth ?? 8);
  if (profile.space === "rgb" || format === "tiff" || format === "pdf") return profile;
  throw new RenderError(`Cannot write a ${format.toUpperCase()} with a CMYK profile; use .tif, or .pdf with --raster`);
}

/** Encodes pixels with their crop marks and profile. All but JPEG and WebP come in pieces. */
export async function encodePrint(
  format: "png" | "jpeg" | "webp" | "tiff" | "pdf",
  source: RowSource,
  options: Options,
): Promise<Content> {
  const { dpi = PIXELS_PER_INCH, depth = 8, metadata = {}, cropMarks, quality, onProgress } = options;
  const [width, height] = [source.width, source.height].map((side) => side * PIXELS_PER_INCH / dpi);
  const trim = { width, height, bleed: 0, ...options.trim, cropMarks };
  const profile = await profileFor(format, options);

  let sheet = sheetOf(source, depth);
  if (format === "pdf" || format === "jpeg") sheet = onPaper(sheet);
  if (profile) sheet = inProfile(sheet, profile);
  if (format === "pdf") return encodeRasterPdf(sheet, trim, { metadata, onProgress });
  if (cropMarks) sheet = withCropMarks(sheet, trim, dpi);
  if (format === "tiff") return encodeTiff(sheet, { dpi, metadata, onProgress });
  const plain = { dpi, depth, metadata, quality, onProgress, profile: profile?.bytes };
  const rows = rowsOfSheet(sheet);
  return format === "png" ? encodePng(rows, plain) : await encodeJpegOrWebp(format, rows, plain);
}
