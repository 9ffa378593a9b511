import { RenderError } from "../errors.ts";
import { TEXTURE_TEXELS } from "../layout.ts";
import { type Edge, enlarged, reduced, reductionSteps, type Texels } from "../resample.ts";
import { checkTexture, type Texture } from "../texture.ts";
import type { MarkQueue } from "./queue.ts";

const MAX_TEXELS = 128e6;
/** A smooth texture is enlarged at most 16 times, and not past this many texels. Bilinear sampling does the rest. */
const MAX_ENLARGED_SIDE = 512;
const MAX_DOUBLINGS = 4;

/** What a texture is painted as. A tip is clear beyond its edge, and the others repeat. */
export type TextureUse = "tip" | "grain" | "mask" | "picture";

/** A texture at one size, in the heap. `width` and `height` are those of the picture, without a tip's border. */
export interface Level {
  address: number;
  width: number;
  height: number;
  /** How many texels past the picture's sides a tip takes to fade out. */
  fadeX: number;
  fadeY: number;
}

/** Puts textures in the heap as marks come to need them, each at a size where a texel is about a pixel. */
export class TextureCache {
  readonly #levels: Record<TextureUse, Map<Texture, Map<number, Level>>> = {
    tip: new Map(),
    grain: new Map(),
    mask: new Map(),
    picture: new Map(),
  };
  #texels = 0;
  /** Most marks have the grain of the one before. */
  #lastGrain: { texture: Texture; across: number; down: number; level: Level } | undefined;

  constructor(readonly queue: MarkQueue) {}

  /** The level for a texture that is painted `across` output pixels wide and `down` tall. */
  get(use: TextureUse, texture: Texture, across: number, down: number): Level {
    if (use !== "grain") return this.#find(use, texture, across, down);
    const last = this.#lastGrain;
    if (last && last.texture === texture && last.across === across && last.down === down) return last.level;
    const level = this.#find(use, texture, across, down);
    this.#lastGrain = { texture, across, down, level };
    return level;
  }

  #find(use: TextureUse, texture: Texture, across: number, down: number): Level {
    let levels = this.#levels[use].get(texture);
    if (!levels) {
      checkTexture(texture);
      this.#levels[use].set(texture, levels = new Map());
    }
    const { width, height } = texture;
    let level;
    if (texture.smooth || texture.colors || use === "mask" || use === "picture") {
      const stepsX = stepsOf(width, across);
      const stepsY = stepsOf(height, down);
      const key = stepsX * 64 + stepsY;
      if (!(level = levels.get(key))) levels.set(key, level = this.#addSmooth(use, texture, stepsX, stepsY));
    } else {
      const density = Math.sqrt(width * height / (across * down));
      const halvings = Math.min(Math.max(Math.floor(Math.log2(density) + 0.25), 0), 12);
      if (!(level = levels.get(halvings))) levels.set(halvings, level = this.#addHalved(use, texture, halvings));
    }
    return level;
  }

  dispose(): void {
    for (const textures of Object.values(this.#levels)) {
      for (const levels of textures.values()) levels.forEach(({ address }) => this.queue.freeLater(address));
    }
  }

  #addHalved(use: TextureUse, texture: Texture, halvings: number): Level {
    const copy = shrink(texture, halvings);
    return {
      address: this.#upload([copy], edgeOf(use)),
      width: copy.width,
      height: copy.height,
      fadeX: 0.5,
      fadeY: 0.5,
    };
  }

  #addSmooth(use: TextureUse, texture: Texture, stepsX: number, stepsY: number): Level {
    const copy = reduced(texture, Math.max(stepsX, 0), Math.max(stepsY, 0));
    const [timesX, timesY] = [stepsX, stepsY].map((steps) => 2 ** Math.max(-steps, 0));
    const channels = copy.colors && (use === "tip" || use === "picture") ? premultiplied(copy) : [copy];
    return {
      address: this.#upload(channels.map((channel) => enlarged(channel, timesX, timesY, edgeOf(use))), edgeOf(use)),
      width: copy.width * timesX,
      height: copy.height * timesY,
      fadeX: timesX > 1 ? (timesX + 1) / 2 : 0.5,
      fadeY: timesY > 1 ? (timesY + 1) / 2 : 0.5,
    };
  }

  /** Takes one channel, or red, green, blue and opacity. */
  #upload(channels: Texels[], edge: Edge): number {
    const [{ width, height }] = channels;
    const border = edge === "clear" ? 1 : 0;
    const columns = width + 2 * border;
    const rows = height + 2 * border;
    const extra = channels.length > 1 ? 1 : 0;
    const count = (columns + extra) * (rows + extra);
    this.#texels += Math.max(count, 8192);
    if (this.#texels > MAX_TEXELS) {
      throw new RenderError("Textures are past the limit of 128 million texels; make each once, not in every stroke");
    }
    const { heap } = this.queue.engine;
    const address = heap.allocate(TEXTURE_TEXELS + count);
    heap.i32.set([columns, rows, TEXTURE_TEXELS + count], address);
    const words = heap.i32.subarray(address + TEXTURE_TEXELS, address + TEXTURE_TEXELS + count);
    const padded = channels.map((channel) => withMargin(channel, edge));
    if (extra) packColors(words, padded);
    else packNeighbours(words, padded[0], columns);
    return address;
  }
}

/** A channel with its border if it has one, and with one more column and row, which sampling reads as neighbours. */
function withMargin({ width, height, data }: Texels, edge: Edge): Uint8Array {
  const border = edge === "clear" ? 1 : 0;
  const stride = width + 2 * border + 1;
  const bytes = new Uint8Array(stride * (height + 2 * border + 1));
  for (let y = 0; y < height; y++) {
    const at = (y + border) * stride + border;
    bytes.set(data.subarray(y * width, (y + 1) * width), at);
    if (!border) bytes[at + width] = bytes[at];
  }
  if (!border) bytes.copyWithin(height * stride, 0, stride);
  return bytes;
}

function packColors(words: Int32Array, [r, g, b, a]: Uint8Array[]): void {
  for (let at = 0; at < words.length; at++) words[at] = r[at] | g[at] << 8 | b[at] << 16 | a[at] << 24;
}

/** Puts in each word a texel and those to its right, below it, and diagonally between. */
function packNeighbours(words: Int32Array, bytes: Uint8Array, columns: number): void {
  for (let row = 0; row * columns < words.length; row++) packRow(words, bytes, columns, row);
}

function packRow(words: Int32Array, bytes: Uint8Array, columns: number, row: number): void {
  const stride = columns + 1, from = row * stride;
  let left = bytes[from] | bytes[from + stride] << 16;
  for (let x = 1; x <= columns; x++) {
    const right = bytes[from + x] | bytes[from + x + stride] << 16;
    words[row * columns + x - 1] = left | right << 8;
    left = right;
  }
}

function edgeOf(use: TextureUse): Edge {
  return use === "tip" ? "clear" : "repeat";
}

/** How often a side of a smooth texture is divided by √2; or, if this is negative, how often it is doubled. */
function stepsOf(texels: number, pixels: number): number {
  if (texels > pixels) return reductionSteps(texels, pixels);
  const times = Math.min(pixels, MAX_ENLARGED_SIDE) / texels;
  return times >= 2 ? -Math.min(31 - Math.clz32(times), MAX_DOUBLINGS) : 0;
}

function premultiplied({ width, height, data, colors }: Texels): Texels[] {
  const channel = (c: number) => data.map((opacity, at) => colors![at * 3 + c] * opacity / 255 + 0.5);
  return [channel(0), channel(1), channel(2), data].map((bytes) => ({ width, height, data: bytes }));
}

function shrink(texture: Texture, halvings: number): Texture {
  return halvings === 0 ? texture : shrink(halved(texture), halvings - 1);
}

function halved(texture: Texture): Texture {
  const { width: wide, height: high, data: source } = texture;
  const width = Math.ceil(wide / 2);
  const height = Math.ceil(high / 2);
  const data = new Uint8Array(width * height);
  for (let y = 0; y < height; y++) {
    halveRows(source, 2 * y * wide, Math.min(2 * y + 1, high - 1) * wide, wide, data, y * width);
  }
  return { width, height, data };
}

/** Averages two rows, which start at `upper` and `lower`, into one of half their width. */
function halveRows(source: Uint8Array, upper: number, lower: number, wide: number, out: Uint8Array, at: number): void {
  for (let x = 0; x < wide; x += 2) {
    const right = x + 1 < wide ? x + 1 : x;
    out[at++] = (source[upper + x] + source[upper + right] + source[lower + x] + source[lower + right] + 2) >> 2;
  }
}
