// Starts a host again from a picture's file, with its layers if it has them. This is loaded only when one is opened.
import type { Size } from "../environment/mod.ts";
import type { FileSource } from "../environment/sources.ts";
import type { OpenedLayers } from "../export/layers/read.ts";
import { decodePicture, readPictureFile } from "../plugins/pictures.ts";
import type { Image } from "../render/image.ts";
import type { Grid, Rect } from "../render/tiles/grid.ts";
import type { HostParts } from "./host_parts.ts";
import { paintPixels } from "./insets.ts";

const loadLayerReader = (): Promise<typeof import("../export/layers/read.ts")> =>
  import("../export/layers/read.ts" as string);

/** A file's pixels; or only its size, if it has layers. */
export async function previewPicture(source: FileSource): Promise<Image | Size> {
  const { bytes, name } = await readPictureFile(source);
  const format = layeredFormat(bytes);
  if (!format) return await decodePicture(bytes, name);
  const { width, height } = await (await loadLayerReader()).readLayeredFile(format, bytes, name);
  return { width, height };
}

/**
 * Replaces a host's paint with a file's. If the file is refused, nothing changes.
 *
 * @param getParts Returns the host's parts. It is asked again after each wait, in which the host may have been disposed
 * of.
 * @param clear Removes all paint.
 */
export async function openPicture(source: FileSource, getParts: () => HostParts, clear: () => void): Promise<void> {
  const { grid } = getParts().raster;
  const { bytes, name } = await readPictureFile(source);
  const format = layeredFormat(bytes);
  if (format) {
    const { openLayers, readLayeredFile } = await loadLayerReader();
    const file = await readLayeredFile(format, bytes, name);
    const opened = await openLayers(file, name, areaFor(file, grid));
    clear();
    return await paintLayers(opened, getParts);
  }
  const unscaled = grid.bleed ? await decodePicture(bytes, name) : undefined;
  const { x, y } = areaFor(unscaled ?? grid, grid);
  const pixels = x < 0 ? unscaled! : await decodePicture(bytes, name, grid);
  clear();
  paintPixels(getParts(), { pixels, x, y }, {}, { layer: 0, clip: undefined });
}

function layeredFormat(bytes: Uint8Array): "ora" | "psd" | undefined {
  const start = String.fromCharCode(...bytes.subarray(0, 4));
  return start === "8BPS" ? "psd" : start.startsWith("PK") ? "ora" : undefined;
}

/** A picture of exactly the size of the canvas with its bleed covers that too. Any other goes on the canvas. */
function areaFor({ width, height }: Size, grid: Grid): Rect {
  const { sheet } = grid;
  return width === sheet.width && height === sheet.height
    ? sheet
    : { x: 0, y: 0, width: grid.width, height: grid.height };
}

async function paintLayers({ background, layers, notice }: OpenedLayers, getParts: () => HostParts): Promise<void> {
  const parts = getParts();
  const { raster, painter, reporter } = parts;
  raster.removeLayers();
  const places = layers.map(({ name, mode, opacity }) => raster.layer(name, { mode, opacity }));
  // Strokes go where they will show as they are: on the highest layer that is opaque and does not blend.
  const plain = layers.findLastIndex(({ mode, opacity }) => opacity === 1 && (mode === "normal" || mode === "pigment"));
  painter.tools = { ...painter.tools, layer: places.at(plain) ?? 0 };
  parts.background = background ?? parts.background;
  if (notice) reporter.notice(notice);
  for (const [i, layer] of layers.entries()) {
    const patch = await layer.patch();
    if (patch) paintPixels(getParts(), patch, {}, { layer: places[i], clip: undefined });
  }
}
