// Reads a Photoshop file through ag-psd, which decodes one layer at a time.
import {
  getCompositeImageData,
  getLayerImageData,
  getLayerMaskImageData,
  initializeCanvas,
  type Layer,
  type PixelData,
  type Psd,
  readPsd,
} from "ag-psd";
import type { Pixels } from "../../render/image.ts";
import type { Mode } from "../../render/marks.ts";
import { clipped, ungroup } from "./groups.ts";
import { PSD_MODES } from "./modes.ts";
import { checkChannels, checkSections, damaged } from "./psd_checks.ts";
import { type FileLayer, type LayeredFile, LOSSES, MAX_FILE_LAYERS, tooManyLayers } from "./types.ts";

const MODES = new Map(Object.entries(PSD_MODES).map(([mode, [, name]]) => [name, mode as Mode]));
MODES.set("pass through", "normal");
const CMYK_MODE = 4;
/** For what ag-psd decodes while it reads the list of layers, such as patterns. */
const MAX_LIST_BYTES = 256 * 2 ** 20;
const MAX_SEARCHED_BYTES = 2 ** 22;

/** Reads a file's list of layers. */
export function readPhotoshop(bytes: Uint8Array): LayeredFile {
  const resources = checkSections(bytes);
  const psd = attempt(() =>
    readPsd(bytes, {
      useRawData: true,
      useImageData: true,
      skipThumbnail: true,
      skipLinkedFilesData: true,
      imageResourcesWhitelist: [],
      totalMemoryLimit: MAX_LIST_BYTES,
    })
  );
  const losses = lossesOf(psd, resources);
  let count = 0;
  const { width, height } = psd;
  /** @param outerMasks The groups round the parent's layers that have a mask. */
  const layersIn = (parent: Psd | Layer, outerMasks: readonly Layer[]): FileLayer[] => {
    let unclipped: FileLayer[] = [];
    return (parent.children ?? []).flatMap((layer) => {
      if (++count > MAX_FILE_LAYERS) throw tooManyLayers();
      const style = styleOf(layer, losses);
      const masked = hasMask(layer) ? [...outerMasks, layer] : outerMasks;
      const isIsolated = layer.blendMode !== "pass through";
      const own = layer.children
        ? ungroup({ ...style, isIsolated, layers: layersIn(layer, masked) }, psd, losses)
        : layer.adjustment
        ? []
        : [{ ...style, ...pixelsOf(layer, masked) }];
      return layer.clipping ? own.map((layer) => clipped(layer, unclipped)) : unclipped = own;
    });
  };
  const read = () => Promise.try(() => toBytes(attempt(() => getCompositeImageData(psd))));
  const merged: FileLayer = { name: "base", mode: "normal", opacity: 1, x: 0, y: 0, width, height, read };
  // A file with only Photoshop's background has no list of layers.
  const layers = psd.children?.length ? layersIn(psd, []) : [merged];
  return { width, height, layers, merged, losses };
}

/** Calls ag-psd. Its errors say nothing that a user could act on. */
function attempt<T>(call: () => T | undefined): T {
  const noCanvas = () => {
    throw new Error("nibhost gives ag-psd no canvas");
  };
  initializeCanvas(
    noCanvas,
    (width, height) => ({ width, height, data: new Uint8ClampedArray(width * height * 4) }) as never,
  );
  let result;
  try {
    result = call();
  } catch (error) {
    throw Object.assign(damaged(), { cause: error });
  }
  if (!result) throw damaged();
  return result;
}

function lossesOf({ colorMode, bitsPerChannel = 8 }: Psd, resources: Uint8Array): Set<string> {
  const losses = new Set<string>();
  const text = new TextDecoder("latin1").decode(resources.subarray(0, MAX_SEARCHED_BYTES)).replaceAll("\0", "");
  if (colorMode === CMYK_MODE) losses.add("CMYK (it becomes RGB, without its profile)");
  else if (text.includes("acsp") && !/sRGB/i.test(text)) {
    losses.add("its colour profile (the colours are taken as sRGB)");
  }
  if (bitsPerChannel > 8) losses.add(`${bitsPerChannel} bits to a channel (they become 8)`);
  return losses;
}

function styleOf(layer: Layer, losses: Set<string>): Pick<FileLayer, "name" | "mode" | "opacity"> {
  const { blendMode = "normal", opacity = 1, fillOpacity = 1, hidden } = layer;
  const own = MODES.get(blendMode);
  const found: [unknown, string][] = [
    [!own, LOSSES.mode(blendMode)],
    [hidden, LOSSES.hidden],
    [layer.clipping, "clipping (it is applied)"],
    [hasMask(layer), "masks (they are applied)"],
    [layer.adjustment, "adjustment layers"],
    [layer.effects, "layer effects"],
    [
      layer.text || layer.vectorFill || layer.vectorMask || layer.placedLayer,
      "text, shapes and smart objects (their pixels are kept)",
    ],
  ];
  for (const [has, loss] of found) if (has) losses.add(loss);
  // A file holds an opacity in 255 steps, and people choose it in hundredths.
  const rounded = Math.round(opacity * 100) / 100;
  const chosen = Math.round(rounded * 255) === Math.round(opacity * 255) ? rounded : opacity;
  return { name: layer.name ?? "", mode: own ?? "normal", opacity: hidden ? 0 : Math.min(chosen * fillOpacity, 1) };
}

function hasMask({ mask }: Layer): boolean {
  return mask !== undefined && !mask.disabled;
}

function boxOf({ left = 0, top = 0, right = 0, bottom = 0 }: Pick<Layer, "left" | "top" | "right" | "bottom">) {
  return { x: left, y: top, width: Math.max(right - left, 0), height: Math.max(bottom - top, 0) };
}

function pixelsOf(layer: Layer, masked: readonly Layer[]): Omit<FileLayer, "name" | "mode" | "opacity"> {
  const box = boxOf(layer);
  if (box.width && box.height) checkChannels(layer, box.width, box.height);
  const read = () =>
    Promise.try(() => {
      const pixels = toBytes(attempt(() => getLayerImageData(layer)));
      for (const owner of masked) applyMask(pixels, box, owner);
      return pixels;
    });
  const maskPixels = masked.map(({ mask }) => boxOf(mask!))
    .reduce((sum, mask) => sum + mask.width * mask.height + box.width * box.height, 0);
  return { ...box, maskPixels, read };
}

function applyMask({ width, height, data }: Pixels, place: { x: number; y: number }, owner: Layer): void {
  const { defaultColor = 0, userMaskDensity = 1 } = owner.mask!;
  const box = boxOf(owner.mask!);
  const mask = box.width && box.height ? toBytes(attempt(() => getLayerMaskImageData(owner)), false).data : [];
  for (let y = 0; y < height; y++) {
    const row = y + place.y - box.y;
    for (let x = 0; x < width; x++) {
      const column = x + place.x - box.x;
      const isInside = row >= 0 && row < box.height && column >= 0 && column < box.width;
      const hides = 1 - (isInside ? mask[(row * box.width + column) * 4] : defaultColor) / 255;
      data[(y * width + x) * 4 + 3] *= 1 - hides * userMaskDensity;
    }
  }
}

/** @param hasColor Whether the channels are colours, which in a file of 32 bits are linear. */
function toBytes({ width, height, data }: PixelData, hasColor = true): Pixels {
  if (data instanceof Uint8ClampedArray) return { width, height, data };
  const bytes = new Uint8ClampedArray(data.length);
  const full = data instanceof Float32Array ? 1 : 2 ** (8 * data.BYTES_PER_ELEMENT) - 1;
  for (let i = 0; i < data.length; i++) {
    const value = data[i] / full;
    const isLinear = hasColor && full === 1 && i % 4 < 3;
    bytes[i] = 255 * (!isLinear ? value : value <= 0.0031308 ? 12.92 * value : 1.055 * value ** (1 / 2.4) - 0.055);
  }
  return { width, height, data: bytes };
}
