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

/** The least rectangle that holds two others. */
export function around(a: Rect, b: Rect): Rect {
  const [x, y] = [Math.min(a.x, b.x), Math.min(a.y, b.y)];
  const [right, bottom] = [Math.max(a.x + a.width, b.x + b.width), Math.max(a.y + a.height, b.y + b.height)];
  return { x, y, width: right - x, height: bottom - y };
}

/** Joins tiles that lie side by side, so that fewer calls copy them. They must come row by row. */
export function joinRows(tiles: readonly Rect[]): Rect[] {
  const runs: Rect[] = [];
  for (const tile of tiles) {
    const last = runs.at(-1);
    if (last?.y === tile.y && last.x + last.width === tile.x) last.width += tile.width;
    else runs.push({ ...tile });
  }
  return runs;
}

/** Gives a function that adds parts of tiles to a list. The list has one rectangle for each tile, which grows to fit. */
export function gatherByTile(list: Rect[]): (part: Rect) => void {
  let indexes: Map<string, number> | undefined;
  return (part) => {
    const key = `${part.x >> TILE_SHIFT} ${part.y >> TILE_SHIFT}`;
    const index = (indexes ??= new Map()).get(key) ?? list.length;
    indexes.set(key, index);
    list[index] = around(list[index] ?? part, part);
  };
}

/**
 * How a picture is cut into tiles, which are numbered row by row, and on from layer to layer.
 *
 * The output pixel (0, 0) is the canvas's corner, and a tile's corner too. A bleed adds tiles round the canvas, at
 * negative positions on the left and at the top, so the canvas's own tiles are painted exactly as they are without it.
 */
export class Grid {
  readonly columns: number;
  readonly rows: number;
  readonly count: number;
  /** Where paint can go: from `start` in both directions, up to but not including `right` and `bottom`. */
  readonly start: number;
  readonly right: number;
  readonly bottom: number;
  /** How many columns and rows of tiles come before the canvas's first. */
  readonly lead: number;

  /** Takes the canvas's size and its bleed in output pixels, and refuses a picture that is past the limits. */
  constructor(readonly width: number, readonly height: number, readonly bleed: number = 0) {
    checkSize(width + 2 * bleed, height + 2 * bleed);
    [this.start, this.right, this.bottom] = [0 - bleed, width + bleed, height + bleed];
    this.lead = Math.ceil(bleed / TILE);
    this.columns = this.lead + Math.ceil(this.right / TILE);
    this.rows = this.lead + Math.ceil(this.bottom / TILE);
    this.count = this.columns * this.rows;
  }

  /** The canvas with its bleed. */
  get sheet(): Rect {
    return { x: this.start, y: this.start, width: this.right - this.start, height: this.bottom - this.start };
  }

  /** The lowest layer's tile that holds a pixel. */
  at(x: number, y: number): number {
    return ((y >> TILE_SHIFT) + this.lead) * this.columns + (x >> TILE_SHIFT) + this.lead;
  }

  left(tile: number): number {
    return (tile % this.columns - this.lead) << TILE_SHIFT;
  }

  top(tile: number): number {
    return ((tile % this.count / this.columns | 0) - this.lead) << TILE_SHIFT;
  }

  /** A tile, less what lies past the picture's right and bottom edges. */
  rect(tile: number): Rect {
    const x = this.left(tile);
    const y = this.top(tile);
    return { x, y, width: Math.min(TILE, this.right - x), height: Math.min(TILE, this.bottom - y) };
  }

  /** The part of a tile that is on the canvas. A tile of the bleed has none. */
  onCanvas(tile: number): Rect | undefined {
    const x = this.left(tile);
    const y = this.top(tile);
    if (x < 0 || y < 0 || x >= this.width || y >= this.height) return undefined;
    return { x, y, width: Math.min(TILE, this.width - x), height: Math.min(TILE, this.height - y) };
  }

  /** The tiles that share a side with one of the lowest layer. */
  neighbors(tile: number): number[] {
    const { columns, count } = this;
    const column = tile % columns;
    const sides = [column > 0 ? tile - 1 : -1, column < columns - 1 ? tile + 1 : -1, tile - columns, tile + columns];
    return sides.filter((other) => other >= 0 && other < count);
  }

  /** Gives an area back if it is whole pixels within the picture, and throws if not. */
  checkArea(area: Rect): Rect {
    const { x, y, width, height } = area;
    const whole = [x, y, width, height].every(Number.isInteger) && width >= 0 && height >= 0;
    if (whole && Math.min(x, y) >= this.start && x + width <= this.right && y + height <= this.bottom) return area;
    throw new RenderError(
      `Cannot read ${width}x${height} pixels at (${x}, ${y}): give whole numbers within ${this.width}x${this.height}`,
    );
  }

  /** The lowest layer's tiles under the pixels from (`left`, `top`) up to, but not including, (`right`, `bottom`). */
  under(left: number, top: number, right: number, bottom: number): number[] {
    const tiles = [];
    const lastColumn = Math.min(Math.ceil(right / TILE) + this.lead, this.columns);
    const lastRow = Math.min(Math.ceil(bottom / TILE) + this.lead, this.rows);
    for (let row = Math.max(Math.floor(top / TILE) + this.lead, 0); row < lastRow; row++) {
      for (let column = Math.max(Math.floor(left / TILE) + this.lead, 0); column < lastColumn; column++) {
        tiles.push(row * this.columns + column);
      }
    }
    return tiles;
  }
}
