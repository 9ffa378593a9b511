import { clamp } from "./color.ts";
import { RenderError } from "./errors.ts";

const MAX_SIDE = 4096;

/** A grey picture for a dab's tip or the paper's grain. Do not change one that has been painted with. */
export interface Texture {
  /** Texels. */
  readonly width: number;
  /** Texels. */
  readonly height: number;
  /** A byte for each texel, row by row: 0 takes no paint and 255 all of it. */
  readonly data: Uint8Array;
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

/** Throws unless a value is a whole texture. */
export function checkTexture(texture: Texture): void {
  if (typeof texture !== "object" || texture === null) {
    throw new RenderError(`A tip or a grain is a texture, not ${JSON.stringify(texture)}; make it with createTexture`);
  }
  const { width, height, data } = texture;
  checkSides(width, height);
  if (data?.length !== width * height) {
    throw new RenderError(`A ${width}x${height} texture needs ${width * height} bytes of data; use createTexture`);
  }
}

function checkSides(width: number, height: number): void {
  if ([width, height].every((side) => Number.isInteger(side) && side >= 1 && side <= MAX_SIDE)) return;
  throw new RenderError(`A texture takes 1 to ${MAX_SIDE} texels a side, not ${width}x${height}; use createTexture`);
}
