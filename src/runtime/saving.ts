import { collect } from "../environment/streams.ts";
import { outputFormat, outputKind } from "../export/formats.ts";
import { checkSaveOptions, encodePicture, type PictureFormat, type SaveOptions } from "../export/pictures.ts";
import { isPlot } from "../export/plotter/options.ts";
import type { RowSource } from "../export/png.ts";
import { type Content, piecesOf, writeFileSafely } from "../export/write_file.ts";
import { InputError, show } from "../input/errors.ts";
import { toColor } from "../render/color.ts";
import type { Image } from "../render/image.ts";
import type { Rect } from "../render/tiles/grid.ts";
import type { HostParts } from "./host_parts.ts";
import { interleave } from "./insets.ts";
import { PIXELS_PER_INCH } from "../geometry/units.ts";

/** The formats of `host.encode`. SVG and plots need the host option `vectors`, and so does PDF without `raster`. */
export type EncodeFormat =
  | "png"
  | "jpeg"
  | "jpg"
  | "webp"
  | "tif"
  | "tiff"
  | "ora"
  | "psd"
  | "svg"
  | "pdf"
  | "gcode"
  | "hpgl";

/** The same list, for callers without types. The type is written out so that the API reference can show it. */
const ENCODE_FORMATS = "png jpeg jpg webp tif tiff ora psd svg pdf gcode hpgl".split(" ");

/** Saves what a host has painted, as pixels, layers or vectors by the path's extension. */
export async function saveCanvas(parts: HostParts, path: string, options: SaveOptions): Promise<void> {
  await writeFileSafely(path, await contentFor(parts, path, options));
}

/** Returns the bytes of what a host has painted. */
export async function encodeCanvas(
  parts: HostParts,
  format: EncodeFormat,
  options: SaveOptions,
): Promise<Uint8Array<ArrayBuffer>> {
  if (!ENCODE_FORMATS.includes(format)) {
    throw new InputError(`Cannot encode the picture as ${show(format)}: use one of ${ENCODE_FORMATS.join(", ")}`);
  }
  return (await collect(piecesOf(await contentFor(parts, `a .${format}`, options)), Infinity))!;
}

/** @param name The file's name, whose extension gives the format. */
async function contentFor(parts: HostParts, name: string, options: SaveOptions): Promise<Content> {
  const { dispatcher: { root: { width, height } }, raster, painter, bleed, background, insets, occlusions } = parts;
  const format = outputFormat(name, ["pixels", "layers", "vectors"], raster.grid.sheet);
  checkSaveOptions(name, options);
  if (outputKind(name, options) === "pixels") {
    const dpi = PIXELS_PER_INCH * raster.scale;
    return await encodePicture(format.name as PictureFormat, rowsOfCanvas(parts), {
      ...options,
      dpi,
      trim: { width, height, bleed },
    });
  }
  if (format.kind === "layers") return await layersOfCanvas(parts, format.name as "ora" | "psd", options);
  if (!insets) throw new InputError(`Cannot write ${name}: this host keeps no marks; make it with { vectors: true }`);
  const artwork = {
    width,
    height,
    bleed,
    background,
    layers: [...raster.layers],
    items: interleave(painter.strokes.kept!.packed(), insets),
    occlusions: [...occlusions],
    pixels: {
      scale: raster.scale,
      sheet: raster.grid.sheet,
      read: (layer: number, area: Rect) => raster.reader.read(toColor("transparent"), area, undefined, layer),
    },
  };
  if (isPlot(format.name, options)) {
    const { encodePlot }: typeof import("../export/plotter/mod.ts") = await import(
      "../export/plotter/mod.ts" as string
    );
    return await encodePlot(format.name, artwork, options, parts.reporter.notice);
  }
  const { encodeVectors }: typeof import("../export/vectors.ts") = await import("../export/vectors.ts" as string);
  return await encodeVectors(format.name as "svg" | "pdf", artwork, options, parts.reporter.notice);
}

async function layersOfCanvas(parts: HostParts, format: "ora" | "psd", options: SaveOptions): Promise<Content> {
  const { raster, background, reporter: { notice } } = parts;
  const { encodeLayers }: typeof import("../export/layers/write.ts") = await import(
    "../export/layers/write.ts" as string
  );
  const alone = { raster, background: toColor("transparent") };
  const layers = raster.layers.map((layer, i) => ({ ...layer, pixels: rowsOfCanvas(alone, i) }));
  const { metadata = {}, onProgress } = options;
  const dpi = PIXELS_PER_INCH * raster.scale;
  return encodeLayers(format, { merged: rowsOfCanvas(parts), background, layers }, {
    dpi,
    metadata,
    notice,
    onProgress,
  });
}

/** @param layer If given, `rows` has only that layer. */
function rowsOfCanvas({ raster, background }: Pick<HostParts, "raster" | "background">, layer?: number): RowSource {
  const { x, y, width, height } = raster.grid.sheet;
  let band: Image | undefined;
  return {
    width,
    height,
    opaque: background.a === 1 && raster.layers.every(({ mode }) => mode !== "erase"),
    rows: (top, count) => band = raster.reader.read(background, { x, y: y + top, width, height: count }, band, layer),
    deepRows: (top, count) => raster.reader.readDeep(background, { x, y: y + top, width, height: count }),
  };
}
