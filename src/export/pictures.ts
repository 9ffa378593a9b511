import { RenderError } from "../render/errors.ts";
import type { Pixels } from "../render/image.ts";
import { type Content, writeFileSafely } from "./write_file.ts";
import { outputFormat } from "./formats.ts";
import { checkMetadata, type Metadata } from "./metadata.ts";
import { checkPlotOptions, type PlotOptions } from "./plotter/options.ts";
import { encodePng, type RowSource } from "./png.ts";
import { checkPrintOptions, type PrintOptions } from "./print_options.ts";
import type { Trim } from "./trim.ts";

/** The formats that hold one picture of pixels. */
export type PictureFormat = "png" | "jpeg" | "webp" | "tiff" | "pdf";

/** How a picture is saved. */
export interface SaveOptions extends PrintOptions, PlotOptions {
  /** For JPEG and WebP, 0 to 1; 0.92 by default. At 1, WebP is lossless. */
  quality?: number;
  /** For PNG and TIFF, the bits to a channel; 8 by default. */
  depth?: 8 | 16;
  /** Text to store in the file, such as `{ Title: "Dunes" }`. */
  metadata?: Metadata;
  /** Is called with the share of the file that has been written, for pixels and layers. */
  onProgress?(share: number): void;
}

/** The format of pixels that a path's extension names. Throws if there is none. */
export function pictureFormat(path: string): string {
  return outputFormat(path, ["pixels"]).name;
}

/** The format of pixels or of layers that a path's extension names. Throws if there is none. */
export function documentFormat(path: string): string {
  return outputFormat(path, ["pixels", "layers"]).name;
}

/** Throws unless options are sound, and suit the format of a path. */
export function checkSaveOptions(path: string, options: SaveOptions): void {
  const { quality = 1, depth = 8, metadata = {} } = options;
  const { name } = outputFormat(path);
  if (!(quality >= 0 && quality <= 1)) throw new RenderError(`The quality takes 0 to 1, not ${quality}`);
  if (depth !== 8 && depth !== 16) throw new RenderError(`The depth takes 8 or 16, not ${depth}`);
  if (depth === 16 && name !== "png" && name !== "tiff") {
    throw new RenderError(`Cannot write ${path} with 16 bits; use .png or .tif`);
  }
  checkPlotOptions(path, name, options);
  checkPrintOptions(path, options);
  checkMetadata(metadata);
}

/** Saves pixels in the format of the path's extension. JPEG has no opacity, so there they go over white. */
export async function savePicture(
  path: string,
  source: RowSource,
  options: SaveOptions & { dpi?: number } = {},
): Promise<void> {
  const { name } = outputFormat(path, options.raster ? undefined : ["pixels"], source);
  checkSaveOptions(path, options);
  await writeFileSafely(path, await encodePicture(name as PictureFormat, source, options));
}

/** Encodes pixels. All but JPEG and WebP come in pieces, which are made as they are asked for. */
export async function encodePicture(
  format: PictureFormat,
  source: RowSource,
  options: SaveOptions & { dpi?: number; trim?: Trim },
): Promise<Content> {
  const { profile, ...plain } = options;
  if (format === "tiff" || format === "pdf" || options.cropMarks || profile !== undefined) {
    const { encodePrint }: typeof import("./print/mod.ts") = await import("./print/mod.ts" as string);
    return await encodePrint(format, source, options);
  }
  if (format === "png") return encodePng(source, plain);
  const { encodeJpegOrWebp }: typeof import("./jpeg_webp.ts") = await import("./jpeg_webp.ts" as string);
  return await encodeJpegOrWebp(format, source, plain);
}

/** A picture in memory, as rows to save. */
export function rowsOf({ width, height, data }: Pixels): RowSource {
  return {
    width,
    height,
    get opaque() {
      for (let at = 3; at < data.length; at += 4) if (data[at] < 255) return false;
      return true;
    },
    rows: (top, count) => ({ width, height: count, data: data.slice(top * width * 4, (top + count) * width * 4) }),
  };
}
