import type { Color } from "./color.ts";
import { RenderError } from "./errors.ts";

/** Pixels as 8-bit RGBA, not premultiplied, row by row. */
export interface Pixels {
  /** Pixels. */
  readonly width: number;
  /** Pixels. */
  readonly height: number;
  /** Four bytes for each pixel. */
  readonly data: Uint8Array | Uint8ClampedArray;
}

/** A picture in memory. */
export class Image implements Pixels {
  /** Wraps `data`, which is not copied. */
  constructor(readonly width: number, readonly height: number, readonly data: Uint8Array) {}

  /** The red, green, blue and alpha, each 0 to 255, of the pixel that holds a position. */
  pixel(x: number, y: number): [r: number, g: number, b: number, a: number] {
    if (!(x >= 0 && y >= 0 && x < this.width && y < this.height)) {
      throw new RenderError(`The position (${x}, ${y}) is outside the picture, which is ${this.width}x${this.height}`);
    }
    const at = (Math.floor(y) * this.width + Math.floor(x)) * 4;
    return [this.data[at], this.data[at + 1], this.data[at + 2], this.data[at + 3]];
  }
}

/** What lies under the paint in each picture that a host gave, so that assertions need not guess it. */
export const backgrounds: WeakMap<Pixels, Color> = new WeakMap();
