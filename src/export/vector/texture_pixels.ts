// Samples textures into the pictures that a vector file embeds.
import { clamp, type Color } from "../../render/color.ts";
import { type Edge, reduced, reductionSteps, type Texels } from "../../render/resample.ts";

/** Takes samples of a texture. */
export class Sampler {
  readonly #texels: Texels;
  /** The colour of the last sample. A grey texture gives the one that the sampler was made with. */
  readonly color: { r: number; g: number; b: number };

  /**
   * @param size How many samples go across the texture and down it.
   * @param edges What lies beyond its sides, and beyond its top and bottom. `extend` repeats the last texel.
   */
  constructor(
    texture: Texels,
    size: readonly number[],
    readonly edges: readonly (Edge | "extend")[],
    { r, g, b }: Color,
  ) {
    this.#texels = reduced(texture, reductionSteps(texture.width, size[0]), reductionSteps(texture.height, size[1]));
    this.color = { r, g, b };
  }

  /** The opacity at a place, where the texture goes from 0 to 1. */
  at(u: number, v: number): number {
    const { width, height, data, colors } = this.#texels;
    const x = u * width - 0.5;
    const y = v * height - 0.5;
    let paint = 0, r = 0, g = 0, b = 0;
    for (let corner = 0; corner < 4; corner++) {
      const nearX = Math.floor(x) + (corner & 1);
      const nearY = Math.floor(y) + (corner >> 1);
      const column = indexIn(nearX, width, this.edges[0]);
      const row = indexIn(nearY, height, this.edges[1]);
      if (column < 0 || row < 0) continue;
      const at = row * width + column;
      const share = data[at] * (1 - Math.abs(x - nearX)) * (1 - Math.abs(y - nearY));
      paint += share;
      if (!colors) continue;
      r += share * colors[at * 3];
      g += share * colors[at * 3 + 1];
      b += share * colors[at * 3 + 2];
    }
    if (colors && paint > 0) {
      this.color.r = r / paint / 255;
      this.color.g = g / paint / 255;
      this.color.b = b / paint / 255;
    }
    return paint / 255;
  }
}

function indexIn(index: number, count: number, edge: Edge | "extend"): number {
  if (index >= 0 && index < count) return index;
  return edge === "clear" ? -1 : edge === "extend" ? clamp(index, 0, count - 1) : (index % count + count) % count;
}

/** A transparent picture that samples are laid on. */
export class SampledPicture {
  readonly data: Uint8ClampedArray;
  /** For each pixel, whether it has had a sample. */
  readonly #sampled: Uint8Array;

  constructor(readonly width: number, readonly height: number) {
    this.data = new Uint8ClampedArray(width * height * 4);
    this.#sampled = new Uint8Array(width * height);
  }

  /** Lays a colour over a pixel. */
  add(x: number, y: number, { r, g, b }: Omit<Color, "a">, opacity: number): void {
    const { data } = this;
    const at = (y * this.width + x) * 4;
    this.#sampled[at / 4] = 1;
    if (opacity <= 0) return;
    const total = opacity + data[at + 3] / 255 * (1 - opacity);
    const share = opacity / total;
    data[at] += (r * 255 - data[at]) * share;
    data[at + 1] += (g * 255 - data[at + 1]) * share;
    data[at + 2] += (b * 255 - data[at + 2]) * share;
    data[at + 3] = total * 255;
  }

  /**
   * Readers blend each pixel with its neighbours. So this carries the samples a little past the last of them, and gives
   * clear pixels the colour of the paint beside them, which would otherwise get a dark fringe.
   */
  finish(): this {
    const { data } = this;
    this.#spread(this.#sampled, 4, 4);
    for (let at = 0; at < this.#sampled.length; at++) this.#sampled[at] = data[at * 4 + 3] ? 1 : 0;
    this.#spread(this.#sampled, 8, 3);
    return this;
  }

  /** Copies the first channels of known pixels to the unknown ones within `reach`: right, left, down and up. */
  #spread(known: Uint8Array, reach: number, channels: number): void {
    const { width, height, data } = this;
    for (const [lines, gap, length, stride] of [[height, width, width, 1], [width, 1, height, width]]) {
      for (let line = 0; line < lines; line++) {
        for (const step of [stride, -stride]) {
          let at = line * gap + (step > 0 ? 0 : (length - 1) * stride);
          for (let i = 0, left = 0; i < length; i++, at += step) {
            if (known[at] === 1) left = reach;
            else if (left-- > 0 && known[at] <= left + 1) {
              // The mark says how near the source is, so that the nearer of two wins.
              known[at] = left + 2;
              for (let c = 0; c < channels; c++) data[at * 4 + c] = data[(at - step) * 4 + c];
            }
          }
        }
      }
      for (let at = 0; at < known.length; at++) if (known[at]) known[at] = 1;
    }
  }
}
