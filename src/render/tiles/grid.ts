import { RenderError } from "../errors.ts";
import { TILE, TILE_SHIFT } from "../layout.ts";

const MAX_SIDE = 32768;
const MAX_PIXELS = 300e6;

/** A rectangle of output pixels. */
export interface Rect {
  /** The left edge. */
  x: number;
  /** The top edge. */
  y: number;
  /** Pixels. */
  width: number;
  /** Pixels. */
  height: number;
}

/** Throws if a picture is past the limits. */
export function checkSize(width: number, height: number): void {
  const refuse = (limit: string) =>
    new RenderError(`A picture of ${width}x${height} pixels is past the limit of ${limit}; lower the size or scale`);
  if (width > MAX_SIDE || height > MAX_SIDE) throw refuse("32,768 pixels a side");
  if (width * height > MAX_PIXELS) throw refuse("300 million pixels in all");
}

/** How a picture is cut into tiles, which are numbered row by row, and on from layer to layer. */
export class Grid {
  readonly columns: number;
  readonly rows: number;
  readonly count: number;

  /** Takes the size in output pixels, and refuses one past the limits. */
  constructor(readonly width: number, readonly height: number) {
    checkSize(width, height);
    this.columns = Math.ceil(width / TILE);
    this.rows = Math.ceil(height / TILE);
    this.count = this.columns * this.rows;
  }

  left(tile: number): number {
    return (tile % this.columns) << TILE_SHIFT;
  }

  top(tile: number): number {
    return (tile % this.count / this.columns | 0) << TILE_SHIFT;
  }

  /** The part of a tile that is within the picture. */
  rect(tile: number): Rect {
    const x = this.left(tile);
    const y = this.top(tile);
    return { x, y, width: Math.min(TILE, this.width - x), height: Math.min(TILE, this.height - y) };
  }

  /** Gives an area back if it is whole pixels within the picture, and throws if not. */
  checkArea(area: Rect): Rect {
    const { x, y, width, height } = area;
    const whole = [x, y, width, height].every((value) => Number.isInteger(value) && value >= 0);
    if (whole && x + width <= this.width && y + height <= this.height) return area;
    throw new RenderError(
      `Cannot read ${width}x${height} pixels at (${x}, ${y}): give whole numbers within ${this.width}x${this.height}`,
    );
  }

  /** The lowest layer's tiles under the pixels from (`left`, `top`) up to, but not including, (`right`, `bottom`). */
  under(left: number, top: number, right: number, bottom: number): number[] {
    const tiles = [];
    const lastColumn = Math.min(Math.ceil(right / TILE), this.columns);
    const lastRow = Math.min(Math.ceil(bottom / TILE), this.rows);
    for (let row = Math.max(Math.floor(top / TILE), 0); row < lastRow; row++) {
      for (let column = Math.max(Math.floor(left / TILE), 0); column < lastColumn; column++) {
        tiles.push(row * this.columns + column);
      }
    }
    return tiles;
  }
}
