import { RenderError } from "../errors.ts";
import type { Rect } from "../tiles/grid.ts";

/** A rectangle of the canvas, in canvas pixels. */
export interface PixelArea {
  /** The left edge. */
  readonly x: number;
  /** The top edge. */
  readonly y: number;
  /** 0 or more. */
  readonly width: number;
  /** 0 or more. */
  readonly height: number;
}

/**
 * A layer's pixels, lent to a brush for one call of `out.pixels`. What the brush leaves in its arrays goes back to the
 * layer. The arrays are used again for the next block, so keep a `slice()` and never the array itself.
 */
export interface PixelBlock {
  /** The left edge, in output pixels. */
  readonly x: number;
  /** The top edge, in output pixels. */
  readonly y: number;
  /** Output pixels in a row. */
  readonly width: number;
  /** The number of rows. */
  readonly height: number;
  /** Output pixels to a canvas pixel. */
  readonly scale: number;
  /** The output pixels that are kept: the canvas, with its bleed if it has one. A brush may skip the others. */
  readonly canvas: Readonly<Rect>;
  /** Premultiplied red, green, blue and alpha from 0 to 1, row by row. What is off the canvas is clear. */
  readonly data: Float32Array;
  /**
   * One more number for each pixel, which is 0 until a brush sets it. The layer keeps it, and undo restores it. The plane
   * `height`, in canvas pixels, is lit as relief.
   */
  plane(name: string): Float32Array;
}

/** Gives the floats of a block's pixels, or of one of its planes. */
export interface BlockSource {
  pixels(): Float32Array;
  plane(name: string): Float32Array;
}

/** The block that a brush is given. It reads nothing until it is asked, and refuses to be used after its call. */
export class LentBlock implements PixelBlock {
  readonly x: number;
  readonly y: number;
  readonly width: number;
  readonly height: number;
  #source: BlockSource | undefined;

  constructor(
    { x, y, width, height }: Rect,
    readonly scale: number,
    readonly canvas: Readonly<Rect>,
    source: BlockSource,
  ) {
    [this.x, this.y, this.width, this.height, this.#source] = [x, y, width, height, source];
  }

  get data(): Float32Array {
    return this.#checkedSource().pixels();
  }

  set data(_: Float32Array) {
    throw new RenderError("a block's data cannot be replaced; copy into it, with block.data.set(values)");
  }

  // An arrow function, so that `({ plane }) => plane("height")` works.
  readonly plane = (name: string): Float32Array => this.#checkedSource().plane(name);

  /** Takes the block back. */
  static end(block: LentBlock): void {
    block.#source = undefined;
  }

  #checkedSource(): BlockSource {
    if (this.#source) return this.#source;
    throw new RenderError("a block was kept and used after its out.pixels call; keep a copy, block.data.slice()");
  }
}
