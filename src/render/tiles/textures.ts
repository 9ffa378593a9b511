import { RenderError } from "../errors.ts";
import { TEXTURE_TEXELS } from "../layout.ts";
import { checkTexture, type Texture } from "../texture.ts";
import type { MarkQueue } from "./queue.ts";

const MAX_TEXELS = 128e6;

/** A texture at one size, in the heap. `width` and `height` are those of the picture, without a tip's border. */
export interface Level {
  address: number;
  width: number;
  height: number;
}

/** Puts textures in the heap as marks come to need them, each halved until a texel is about a pixel. */
export class TextureCache {
  readonly #levels = { tip: new Map<Texture, Level[]>(), grain: new Map<Texture, Level[]>() };
  #texels = 0;

  constructor(readonly queue: MarkQueue) {}

  /** A tip is clear beyond its edge; a grain repeats. `density` is how many of its texels fall on a pixel's side. */
  get(use: "tip" | "grain", texture: Texture, density: (texture: Texture) => number): Level {
    let levels = this.#levels[use].get(texture);
    if (!levels) {
      checkTexture(texture);
      this.#levels[use].set(texture, levels = []);
    }
    const halvings = Math.min(Math.max(Math.floor(Math.log2(density(texture)) + 0.25), 0), 12);
    return levels[halvings] ??= this.#upload(shrink(texture, halvings), use === "tip");
  }

  dispose(): void {
    for (const levels of [...this.#levels.tip.values(), ...this.#levels.grain.values()]) {
      levels.forEach(({ address }) => this.queue.freeLater(address));
    }
  }

  #upload({ width, height, data }: Texture, bordered: boolean): Level {
    const border = bordered ? 1 : 0;
    const columns = width + 2 * border;
    const rows = height + 2 * border;
    this.#texels += Math.max(columns * rows, 8192);
    if (this.#texels > MAX_TEXELS) {
      throw new RenderError("Textures are past the limit of 128 million texels; make each once, not in every stroke");
    }
    const texel = (x: number, y: number): number => {
      if (!bordered) return data[y % height * width + x % width];
      return x < 1 || y < 1 || x > width || y > height ? 0 : data[(y - 1) * width + x - 1];
    };
    const { heap } = this.queue.engine;
    const address = heap.allocate(TEXTURE_TEXELS + columns * rows);
    const words = heap.i32;
    words.set([columns, rows], address);
    for (let y = 0, at = address + TEXTURE_TEXELS; y < rows; y++) {
      for (let x = 0; x < columns; x++) {
        words[at++] = texel(x, y) | texel(x + 1, y) << 8 | texel(x, y + 1) << 16 | texel(x + 1, y + 1) << 24;
      }
    }
    return { address, width, height };
  }
}

function shrink(texture: Texture, halvings: number): Texture {
  if (halvings === 0) return texture;
  const { width: wide, height: high, data: source } = texture;
  const width = Math.ceil(wide / 2);
  const height = Math.ceil(high / 2);
  const data = new Uint8Array(width * height);
  for (let y = 0; y < height; y++) {
    const upper = 2 * y * wide;
    const lower = Math.min(2 * y + 1, high - 1) * wide;
    for (let x = 0; x < width; x++) {
      const right = Math.min(2 * x + 1, wide - 1);
      const sum = source[upper + 2 * x] + source[upper + right] + source[lower + 2 * x] + source[lower + right];
      data[y * width + x] = (sum + 2) >> 2;
    }
  }
  return shrink({ width, height, data }, halvings - 1);
}
