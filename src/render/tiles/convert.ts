// Moves pixels between slots and pictures, where the kernel has no faster way.
import type { Color } from "../color.ts";
import type { Pixels } from "../image.ts";
import { ONE, SLOT_WORDS, TILE } from "../layout.ts";
import type { Rect } from "./grid.ts";

function channelsOf(words: Int32Array, slot: number): Int16Array {
  return new Int16Array(words.buffer, slot * 4, SLOT_WORDS * 2);
}

/** Where a pixel's red is among its tile's channels. Its green, blue and alpha follow, 8 apart. */
function redOf(x: number, y: number): number {
  return (y * TILE + (x & ~7)) * 4 + (x & 7);
}

/** Fills a slot with one colour. */
export function fillSlot(words: Int32Array, slot: number, { r, g, b, a }: Color): void {
  const channels = channelsOf(words, slot);
  [r * a, g * a, b * a, a].forEach((part, i) => channels.fill(part * ONE + 0.5, i * 8, i * 8 + 8));
  for (let filled = 32; filled < channels.length; filled *= 2) channels.copyWithin(filled, 0, filled);
}

/**
 * Copies part of a picture to a clear slot, and says whether any of it shows.
 *
 * @param part The tile's place in the picture, which it may overhang.
 * @param mask The share of each of the tile's pixels to keep.
 */
export function importTile(words: Int32Array, slot: number, picture: Pixels, part: Rect, mask?: Float32Array): boolean {
  const { width, height, data } = picture;
  const channels = channelsOf(words, slot);
  let shows = false;
  for (let y = Math.max(-part.y, 0); y < Math.min(part.height, height - part.y); y++) {
    for (let x = Math.max(-part.x, 0); x < Math.min(part.width, width - part.x); x++) {
      const from = ((part.y + y) * width + part.x + x) * 4;
      if (data[from + 3] === 0) continue;
      const to = redOf(x, y);
      const alpha = data[from + 3] / 255 * ONE * (mask ? mask[y * TILE + x] : 1);
      for (let i = 0; i < 3; i++) channels[to + i * 8] = data[from + i] / 255 * alpha + 0.5;
      channels[to + 24] = alpha + 0.5;
      shows = true;
    }
  }
  return shows;
}

/** Writes a slot over a background as 16-bit RGBA that is not premultiplied, two words to a pixel. */
export function flattenDeep(words: Int32Array, slot: number, result: number, { r, g, b, a }: Color): void {
  const channels = channelsOf(words, slot);
  const out = new Uint16Array(words.buffer, result * 4, TILE * TILE * 4);
  const under = [r * a, g * a, b * a];
  for (let pixel = 0; pixel < TILE * TILE; pixel++) {
    const from = redOf(pixel % TILE, pixel / TILE | 0);
    const through = ONE - channels[from + 24];
    const alpha = ONE - through * (1 - a);
    for (let i = 0; i < 3; i++) {
      out[pixel * 4 + i] = alpha && Math.min((channels[from + i * 8] + under[i] * through) / alpha, 1) * 65535 + 0.5;
    }
    out[pixel * 4 + 3] = alpha / ONE * 65535 + 0.5;
  }
}
