import { clamp } from "./color.ts";
import { RenderError } from "./errors.ts";
import type { Pixels } from "./image.ts";
import { reduced } from "./resample.ts";

const MAX_SIDE = 4096;

/** A picture for a tip, a mask, a quad or the paper's grain. Do not change one that has been painted with. */
export interface Texture {
  /** Texels. */
  readonly width: number;
  /** Texels. */
  readonly height: number;
  /** A byte for each texel, row by row: 0 takes no paint and 255 all of it. */
  readonly data: Uint8Array;
  /** Red, green and blue bytes for each texel, not premultiplied. A tip or a quad paints these in place of its colour. */
  readonly colors?: Uint8Array;
  /** Whether it is filtered with more care, so that it stays smooth when it is painted much smaller or larger. */
  readonly smooth?: boolean;
}

/** How a picture becomes a texture. */
export interface TextureOptions {
  /** Whether the texture keeps the picture's colours; `false` by default. */
  color?: boolean;
}

/**
 * Makes a texture from a function that gives 0 to 1 for each texel.
 *
 * @example
 * ```ts
 * import { assertEquals } from "@std/assert";
 * assertEquals([...createTexture(2, 1, (x) => x).data], [0, 255]);
 * ```
 */
export function createTexture(width: number, height: number, texel: (x: number, y: number) => number): Texture {
  checkSides(width, height);
  const data = new Uint8Array(width * height);
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < width; x++) data[y * width + x] = Math.round(clamp(texel(x, y)) * 255);
  }
  return { width, height, data };
}

/**
 * Makes a smooth texture from pixels that are in memory, as `loadTexture` does from a file.
 *
 * With four bytes for each pixel (RGBA), a picture with any transparency paints where it is opaque, and one without
 * paints where it is dark. With `color: true` it keeps its colours and its opacity. With one byte for each pixel, that
 * byte is the amount of paint. A picture with a side over 4096 is made smaller.
 *
 * @example
 * ```ts
 * import { assertEquals } from "@std/assert";
 * const blackAndWhite = { width: 2, height: 1, data: Uint8Array.of(0, 0, 0, 255, 255, 255, 255, 255) };
 * assertEquals([...textureFromPixels(blackAndWhite).data], [255, 0]);
 * ```
 */
export function textureFromPixels(pixels: Pixels, options?: TextureOptions): Texture {
  const { width, height, data } = pixels ?? {};
  const count = width * height;
  const isWhole = Number.isInteger(width) && Number.isInteger(height) && width > 0 && height > 0;
  if (!isWhole || (data?.length !== count && data?.length !== count * 4)) {
    throw new RenderError(
      `Cannot make a texture from ${width}x${height} pixels with ${data?.length ?? "no"} bytes; ` +
        "give { width, height, data } with one byte or four for each pixel",
    );
  }
  const channels = data.length === count ? { data: new Uint8Array(data) } : splitChannels(data, options?.color);
  const steps = 2 * Math.max(Math.ceil(Math.log2(Math.max(width, height) / MAX_SIDE)), 0);
  return { ...reduced({ width, height, ...channels }, steps, steps), smooth: true };
}

function splitChannels(rgba: Pixels["data"], keepsColors = false): Pick<Texture, "data" | "colors"> {
  const data = new Uint8Array(rgba.length / 4);
  for (let at = 0; at < data.length; at++) data[at] = rgba[at * 4 + 3];
  if (keepsColors) {
    const colors = new Uint8Array(data.length * 3);
    for (let at = 0; at < data.length; at++) for (let c = 0; c < 3; c++) colors[at * 3 + c] = rgba[at * 4 + c];
    return { data, colors };
  }
  if (data.some((opacity) => opacity < 255)) return { data };
  for (let at = 0; at < data.length; at++) {
    data[at] = 255.5 - 0.2126 * rgba[at * 4] - 0.7152 * rgba[at * 4 + 1] - 0.0722 * rgba[at * 4 + 2];
  }
  return { data };
}

/** Throws unless a value is a whole texture. */
export function checkTexture(texture: Texture): void {
  if (typeof texture !== "object" || texture === null) {
    throw new RenderError(
      `A tip, a mask or a grain is a texture, not ${
        JSON.stringify(texture)
      }; make it with createTexture or loadTexture`,
    );
  }
  if (texture instanceof Promise) throw new RenderError("A texture is still a promise; write await before loadTexture");
  const { width, height, data } = texture;
  checkSides(width, height);
  if (data?.length !== width * height) {
    throw new RenderError(`A ${width}x${height} texture needs ${width * height} bytes of data; use createTexture`);
  }
  if (texture.colors && texture.colors.length !== width * height * 3) {
    throw new RenderError(
      `A ${width}x${height} texture needs ${width * height * 3} bytes of colors; use textureFromPixels`,
    );
  }
}

function checkSides(width: number, height: number): void {
  if ([width, height].every((side) => Number.isInteger(side) && side >= 1 && side <= MAX_SIDE)) return;
  throw new RenderError(`A texture takes 1 to ${MAX_SIDE} texels a side, not ${width}x${height}; use createTexture`);
}
