// Writes OpenRaster: a zip archive with a PNG for each layer, and a list of them in XML.
import { utf8 } from "../bytes.ts";
import type { Measurer, PieceMaker } from "../measured.ts";
import { escapeXml, toXmp } from "../metadata.ts";
import { rowsOf } from "../pictures.ts";
import { encodePng, type RowSource } from "../png.ts";
import { OPENRASTER_MODES, withoutMode } from "./modes.ts";
import { fitInside, resample } from "./resample.ts";
import type { LayerToWrite, LayerWriteOptions } from "./types.ts";
import { encodeZip } from "./zip_writer.ts";

const THUMBNAIL_SIDE = 256;

/** Encodes layers, which are given from the bottom up, piece by piece. */
export function encodeOpenRaster(
  merged: RowSource,
  layers: readonly LayerToWrite[],
  options: LayerWriteOptions,
  measurer: Measurer,
): AsyncGenerator<Uint8Array> {
  const { dpi, metadata, onProgress } = options;
  const text = (name: string, content: string): [string, PieceMaker] => [name, () => [utf8(content)]];
  const png = (name: string, rows: () => RowSource): [string, PieceMaker] => [name, () => encodePng(rows(), { dpi })];
  const files = [
    // Programs tell the format from this file, which must be the first.
    text("mimetype", "image/openraster"),
    ...Object.keys(metadata).length ? [text("metadata.xmp", toXmp(metadata))] : [],
    text("stack.xml", stackOf(merged, layers, options)),
    ...layers.map(({ pixels }, i) => png(pathOf(i), () => pixels)),
    png("Thumbnails/thumbnail.png", () => thumbnailOf(merged)),
    png("mergedimage.png", () => merged),
  ];
  return encodeZip(files, measurer, onProgress);
}

function pathOf(layer: number): string {
  return `data/layer${layer}.png`;
}

function stackOf({ width, height }: RowSource, layers: readonly LayerToWrite[], options: LayerWriteOptions): string {
  const elements = layers.map(({ name, mode, opacity, pixels: { x, y } }, i) => {
    const substitute = OPENRASTER_MODES[mode] ? undefined : withoutMode("OpenRaster", mode);
    if (substitute) options.notice(substitute.notice);
    // A parser turns the white space of an attribute into spaces, unless it is written as a number.
    const label = escapeXml(name).replace(/[\t\n\r]/g, (char) => `&#${char.charCodeAt(0)};`);
    return `<layer name="${label}" src="${pathOf(i)}" x="${x}" y="${y}" opacity="${+opacity.toFixed(6)}" ` +
      `visibility="${substitute?.hidden ? "hidden" : "visible"}" ` +
      `composite-op="${OPENRASTER_MODES[mode] ?? OPENRASTER_MODES.normal}"/>`;
  });
  const resolution = Math.max(Math.round(options.dpi), 1);
  return [
    `<?xml version="1.0" encoding="UTF-8"?>`,
    `<image version="0.0.5" w="${width}" h="${height}" xres="${resolution}" yres="${resolution}">`,
    "<stack>",
    ...elements.reverse(),
    "</stack>",
    "</image>\n",
  ].join("\n");
}

function thumbnailOf(merged: RowSource): RowSource {
  const room = { width: Math.min(merged.width, THUMBNAIL_SIDE), height: Math.min(merged.height, THUMBNAIL_SIDE) };
  return rowsOf(resample({ ...merged, x: 0, y: 0 }, merged, fitInside(merged, room)).pixels);
}
