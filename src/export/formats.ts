import { RenderError } from "../render/errors.ts";

/** What a file holds: one picture of pixels, its layers, vectors, or frames. */
export type OutputKind = "pixels" | "layers" | "vectors" | "film";

/** A format that can be written. */
export interface OutputFormat {
  readonly name:
    | "png"
    | "jpeg"
    | "webp"
    | "tiff"
    | "ora"
    | "psd"
    | "svg"
    | "pdf"
    | "gcode"
    | "hpgl"
    | "gif"
    | "mp4"
    | "webm";
  readonly kind: OutputKind;
  /** In output pixels, if it has a limit below nibhost's own. */
  readonly maxSide?: number;
}

const FORMATS: Record<string, OutputFormat> = {
  ".png": { name: "png", kind: "pixels" },
  ".jpg": { name: "jpeg", kind: "pixels" },
  ".jpeg": { name: "jpeg", kind: "pixels" },
  ".webp": { name: "webp", kind: "pixels", maxSide: 16383 },
  ".tif": { name: "tiff", kind: "pixels" },
  ".tiff": { name: "tiff", kind: "pixels" },
  ".ora": { name: "ora", kind: "layers" },
  ".psd": { name: "psd", kind: "layers", maxSide: 30000 },
  ".svg": { name: "svg", kind: "vectors" },
  ".pdf": { name: "pdf", kind: "vectors" },
  ".gcode": { name: "gcode", kind: "vectors" },
  ".hpgl": { name: "hpgl", kind: "vectors" },
  ".gif": { name: "gif", kind: "film" },
  ".mp4": { name: "mp4", kind: "film", maxSide: 16384 },
  ".webm": { name: "webm", kind: "film", maxSide: 16384 },
};

/** The format that a path's extension names. Throws if it is of none of some kinds, or cannot hold so large a picture. */
export function outputFormat(
  path: string,
  kinds: readonly OutputKind[] = ["pixels", "layers", "vectors", "film"],
  { width, height } = { width: 1, height: 1 },
): OutputFormat {
  const extensions = Object.keys(FORMATS).filter((extension) => kinds.includes(FORMATS[extension].kind));
  const extension = extensions.find((extension) => path.toLowerCase().endsWith(extension));
  if (!extension) throw new RenderError(`Cannot write ${path}: end its name in one of ${extensions.join(", ")}`);
  const { name, maxSide = Infinity } = FORMATS[extension];
  if (Math.max(width, height) <= maxSide) return FORMATS[extension];
  throw new RenderError(`Cannot write ${path}: ${name} is limited to ${maxSide} pixels a side; use .png`);
}

/** What a path's file will hold. A PDF holds pixels under the option `raster`. */
export function outputKind(path: string, { raster }: { raster?: boolean }): OutputKind {
  const { name, kind } = outputFormat(path);
  return name === "pdf" && raster ? "pixels" : kind;
}
