// The options of a file for a print shop. They are checked here, without loading the code that writes one.
import { type FileSource, isFileSource } from "../environment/sources.ts";
import { RenderError } from "../render/errors.ts";
import { outputFormat } from "./formats.ts";
import { isPlot, type PlotOptions } from "./plotter/options.ts";

/**
 * What becomes of the colours that a profile cannot show. `perceptual` moves all colours so that they fit. `relative`
 * moves only those, and `relative-bpc` also maps black to the profile's darkest. `saturation` keeps them vivid, and
 * `absolute` does not adapt to the paper's white.
 */
export type RenderingIntent = "perceptual" | "relative" | "relative-bpc" | "saturation" | "absolute";

/** How a picture is made ready for printing. */
export interface PrintOptions {
  /** For PDF: whether to write the picture's own pixels in place of vectors. */
  raster?: boolean;
  /** Whether to add a margin with marks that show where to trim. */
  cropMarks?: boolean;
  /** An ICC profile to convert the colours to, and to embed. TIFF and raster PDF take RGB or CMYK; PNG and JPEG, RGB. */
  profile?: FileSource;
  /** With `profile`; `perceptual` by default. */
  intent?: RenderingIntent;
}

const INTENTS: readonly unknown[] = ["perceptual", "relative", "relative-bpc", "saturation", "absolute"];
const TAKE_PROFILES = ["tiff", "png", "jpeg"];

/** Whether a path's format can hold a bleed. */
export function takesBleed(path: string, options: PlotOptions): boolean {
  const { name, kind } = outputFormat(path);
  return kind === "pixels" || kind === "layers" || name === "pdf" || (name === "svg" && !isPlot(name, options));
}

/** Throws unless the options are sound, and suit the format of a path. */
export function checkPrintOptions(path: string, options: PrintOptions & PlotOptions): void {
  const { raster, cropMarks, profile, intent } = options;
  const { name, kind } = outputFormat(path);
  if (raster && name !== "pdf" && kind !== "pixels") {
    throw new RenderError(`Cannot write ${path} as a raster; use .pdf`);
  }
  if (cropMarks && (kind === "layers" || !takesBleed(path, options))) {
    throw new RenderError(`Cannot write ${path} with crop marks, which are for a print; use .pdf, .tif or .png`);
  }
  if (intent !== undefined && !INTENTS.includes(intent)) {
    throw new RenderError(`"${intent}" is not a rendering intent; use one of ${INTENTS.join(", ")}`);
  }
  if (profile === undefined) {
    if (intent) throw new RenderError("A rendering intent says how to convert to a profile; give one with --profile");
    return;
  }
  if (!isFileSource(profile)) throw new RenderError("A profile is a path, a URL, a Blob or bytes");
  if (TAKE_PROFILES.includes(name) || (name === "pdf" && raster)) return;
  const remedy = name === "pdf" ? "only pixels are converted, so add --raster" : "use .tif, or .pdf with --raster";
  throw new RenderError(`Cannot write ${path} with a profile; ${remedy}`);
}
