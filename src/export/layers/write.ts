// Writes a picture's layers. This is loaded only when such a file is written.
import type { Color } from "../../render/color.ts";
import type { Layer } from "../../render/layer.ts";
import { Measurer } from "../measured.ts";
import { BAND_ROWS, type RowSource } from "../png.ts";
import { encodeOpenRaster } from "./openraster_writer.ts";
import { encodePsd } from "./psd_writer.ts";
import {
  BACKGROUND_NAME,
  type LayeredPicture,
  type LayerToWrite,
  type LayerWriteOptions,
  type PlacedRows,
} from "./types.ts";

/** Encodes a picture as OpenRaster or PSD, piece by piece. The background becomes the lowest layer. */
export function encodeLayers(
  format: "ora" | "psd",
  { merged, background, layers }: LayeredPicture,
  options: LayerWriteOptions,
  measurer: Measurer = new Measurer(),
): AsyncGenerator<Uint8Array> {
  const written = layers.flatMap((layer, i): LayerToWrite[] => {
    const pixels = paintedPart(layer.pixels);
    // Every host has the lowest layer, even if it is never used. Readers need a pixel in each layer.
    if (!pixels && i === 0 && layers.length > 1) return [];
    return [{ ...layer, pixels: pixels ?? partOf(layer.pixels, 0, 0, 1, 1) }];
  });
  const paper: Layer = { name: BACKGROUND_NAME, mode: "normal", opacity: 1 };
  if (background.a > 0) written.unshift({ ...paper, pixels: filled(merged, background) });
  return (format === "ora" ? encodeOpenRaster : encodePsd)(merged, written, options, measurer);
}

function filled({ width, height }: RowSource, { r, g, b, a }: Color): PlacedRows {
  const [pixel] = new Int32Array(Uint8Array.from([r, g, b, a], (part) => Math.round(part * 255)).buffer);
  const rows = (_: number, count: number) => {
    return { width, height: count, data: new Uint8Array(new Int32Array(width * count).fill(pixel).buffer) };
  };
  return { x: 0, y: 0, width, height, rows };
}

/** The smallest rectangle that has all of a layer's paint, if it has any. */
function paintedPart(source: RowSource): PlacedRows | undefined {
  const { width, height } = source;
  let [left, top, right, bottom] = [width, height, 0, 0];
  for (let start = 0; start < height; start += BAND_ROWS) {
    const { data, height: count } = source.rows(start, Math.min(BAND_ROWS, height - start));
    for (let y = 0; y < count; y++) {
      let [first, end] = [0, width];
      while (first < width && !data[(y * width + first) * 4 + 3]) first++;
      if (first === width) continue;
      while (!data[(y * width + end) * 4 - 1]) end--;
      [left, right] = [Math.min(left, first), Math.max(right, end)];
      [top, bottom] = [Math.min(top, start + y), start + y + 1];
    }
  }
  return bottom ? partOf(source, left, top, right - left, bottom - top) : undefined;
}

function partOf(source: RowSource, x: number, y: number, width: number, height: number): PlacedRows {
  const rows = (top: number, count: number) => {
    const band = source.rows(y + top, count);
    if (width === source.width) return band;
    const data = new Uint8Array(width * count * 4);
    for (let row = 0; row < count; row++) {
      const start = (row * source.width + x) * 4;
      data.set(band.data.subarray(start, start + width * 4), row * width * 4);
    }
    return { width, height: count, data };
  };
  return { x, y, width, height, rows };
}
