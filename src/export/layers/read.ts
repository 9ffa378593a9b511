// Turns an OpenRaster or PSD file into layers that a host can hold. This is loaded only when such a file is opened.
import type { Size } from "../../environment/mod.ts";
import { RenderError } from "../../render/errors.ts";
import type { Color } from "../../render/color.ts";
import type { Pixels } from "../../render/image.ts";
import { type Layer, MAX_LAYERS } from "../../render/layer.ts";
import { checkSize, type Rect } from "../../render/tiles/grid.ts";
import { rowsOf } from "../pictures.ts";
import type { Patch } from "../sheet_2d.ts";
import { fitInside, resample } from "./resample.ts";
import {
  BACKGROUND_NAME,
  FileFault,
  type FileLayer,
  type LayeredFile,
  MAX_FILE_LAYERS,
  tooManyLayers,
} from "./types.ts";

/** A file's layers, all of which are known to decode. */
export interface OpenedLayers {
  /** Present if the file has a background of one colour, as nibhost writes it. */
  readonly background: Color | undefined;
  /** From the bottom up, with names that differ. Only the first can be `base`. */
  readonly layers: readonly (Layer & { patch(): Promise<Patch | undefined> })[];
  /** What was not kept, if anything. */
  readonly notice: string | undefined;
}

/** The pixels of all layers and masks that one file may have decoded. */
const MAX_TOTAL_PIXELS = 2e9;
/** A layer may reach far past the picture's edges. The total is limited by the picture's size too, above this much. */
const FREE_PIXELS = 100e6;
const MAX_PICTURES_A_LAYER = 4;
/** Past this, a layer that has been checked is dropped, and decoded again when it is needed. */
const MAX_KEPT_BYTES = 128 * 2 ** 20;

/** Reads a file's size and its list of layers. */
export function readLayeredFile(format: "ora" | "psd", bytes: Uint8Array, name: string): Promise<LayeredFile> {
  return naming(name, async () => {
    const file = format === "ora"
      ? (await import("./openraster_reader.ts" as string) as typeof import("./openraster_reader.ts")).readOpenRaster(
        bytes,
      )
      : (await import("./psd_reader.ts" as string) as typeof import("./psd_reader.ts")).readPhotoshop(bytes);
    checkSize(file.width, file.height);
    return file;
  });
}

/** Decodes every layer once, so that a broken one is found before anything is painted. They are fitted in an area. */
export function openLayers(file: LayeredFile, name: string, area: Rect): Promise<OpenedLayers> {
  return naming(name, async () => {
    const [lowest] = file.layers;
    checkWork(file, lowest ? [lowest] : []);
    const background = lowest?.name === BACKGROUND_NAME ? await colorOf(lowest, file) : undefined;
    const own = file.layers.slice(background ? 1 : 0);
    const fits = own.length + Number(own[0]?.name !== "base") <= MAX_LAYERS;
    const tooMany = `has ${own.length} layers, which is past the limit of ${MAX_LAYERS - 1}`;
    if (!fits && !file.merged) throw new FileFault(`it ${tooMany}; merge some of them`);
    const chosen = fits ? own : [file.merged!];
    checkWork(file, chosen);

    const layers = [];
    const names = new Set<string>();
    let room = MAX_KEPT_BYTES;
    for (const layer of chosen) {
      const pixels = await decode(layer);
      const isKept = (room -= pixels?.data.length ?? 0) >= 0;
      const name = uniqueName(layer.name, names);
      const kept = isKept ? pixels : undefined;
      layers.push({ name, mode: layer.mode, opacity: layer.opacity, patch: patchMaker(layer, kept, file, area) });
    }
    const lost = file.losses.size ? `${name} has things that are not kept: ${[...file.losses].join("; ")}` : undefined;
    return fits
      ? { background, layers, notice: lost }
      : { background: undefined, layers, notice: `${name} ${tooMany}, so its merged picture is opened` };
  });
}

async function naming<T>(name: string, action: () => Promise<T>): Promise<T> {
  try {
    return await action();
  } catch (error) {
    if (!(error instanceof FileFault || error instanceof RenderError)) throw error;
    const cause = error.message[0].toLowerCase() + error.message.slice(1);
    throw new RenderError(`Cannot open ${name}: ${cause}`, { cause: error.cause });
  }
}

/** Throws if some layers would take far longer to decode than a picture of the file's size can need. */
function checkWork(file: Size, layers: readonly FileLayer[]): void {
  const decoded = [...layers];
  let total = 0;
  for (const { width, height, maskPixels = 0, sources = [] } of decoded) {
    if (decoded.push(...sources) > 4 * MAX_FILE_LAYERS) throw tooManyLayers();
    checkSize(width, height);
    total += width * height + maskPixels;
  }
  const usual = file.width * file.height * decoded.length * MAX_PICTURES_A_LAYER;
  if (total <= Math.min(Math.max(usual, FREE_PIXELS), MAX_TOTAL_PIXELS)) return;
  throw new FileFault(
    `its layers have ${Math.round(total / 1e6)} million pixels in all, which is past the limit; crop or merge them`,
  );
}

/** The colour of a layer that covers the picture in just one. */
async function colorOf(layer: FileLayer, { width, height }: Size): Promise<Color | undefined> {
  const covers = layer.x === 0 && layer.y === 0 && layer.width === width && layer.height === height;
  if (!covers || layer.mode !== "normal" || layer.opacity !== 1) return undefined;
  const { data } = await layer.read();
  for (let at = 4; at < data.length; at++) if (data[at] !== data[at & 3]) return undefined;
  const [r, g, b, a] = Array.from(data.subarray(0, 4), (value) => value / 255);
  return { r, g, b, a };
}

/** Adds a name to those that are taken, with a number after it if need be. */
function uniqueName(wanted: string, taken: Set<string>): string {
  const stem = wanted || "layer";
  let name = stem;
  for (let number = 2; taken.has(name); number++) name = `${stem} ${number}`;
  taken.add(name).add("base");
  return name;
}

/** A layer's pixels. An empty layer has none. */
async function decode(layer: FileLayer): Promise<Pixels | undefined> {
  return layer.width && layer.height ? await layer.read() : undefined;
}

/** Makes the function that gives a layer's pixels as they lie in an area, in which the whole picture is centred. */
function patchMaker(
  layer: FileLayer,
  kept: Pixels | undefined,
  file: Size,
  area: Rect,
): () => Promise<Patch | undefined> {
  const size = fitInside(file, area);
  const [left, top] = [area.x + (area.width - size.width >> 1), area.y + (area.height - size.height >> 1)];
  return async () => {
    const pixels = kept ?? await decode(layer);
    kept = undefined;
    if (!pixels) return undefined;
    const { x, y, width, height } = layer;
    const isInside = x >= 0 && y >= 0 && x + width <= file.width && y + height <= file.height;
    const isReady = isInside && size.width === file.width && size.height === file.height;
    const patch = isReady ? { pixels, x, y } : resample({ ...rowsOf(pixels), x, y }, file, size);
    return patch.pixels.data.length ? { ...patch, x: left + patch.x, y: top + patch.y } : undefined;
  };
}
