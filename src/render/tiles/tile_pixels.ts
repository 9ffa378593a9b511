import { RenderError } from "../errors.ts";
import { SLOT_WORDS, TILE } from "../layout.ts";
import type { Grid } from "./grid.ts";
import { PLANE_WORDS } from "./planes.ts";

/** The length of a tile's `data`. */
export const TILE_BYTES: number = SLOT_WORDS * 4;

/** The exact pixels of one 64 by 64 tile of one layer, which an 8-bit picture would round. */
export interface TilePixels {
  /** The index of its layer, from the bottom. */
  readonly layer: number;
  /** Its left edge in output pixels, a multiple of 64. */
  readonly x: number;
  /** Its top edge in output pixels, a multiple of 64. */
  readonly y: number;
  /**
   * Absent if it has never been painted. Otherwise rows of premultiplied sRGB, as 16-bit numbers up to 32767. Each run of
   * 8 pixels is 8 reds, then 8 greens, 8 blues and 8 alphas.
   */
  readonly data?: Uint8Array;
  /** The planes that `block.plane` has written on it, by name. Each is 64 rows of 64 numbers. */
  readonly planes?: Readonly<Record<string, Float32Array>>;
}

/** The number of a user's tile in a picture. Throws if the picture has no such tile, or if its data is not a tile's. */
export function indexOfTile({ layer, x, y, data, planes }: TilePixels, grid: Grid, layers: number): number {
  const isIndex = (value: number, count: number) => Number.isInteger(value) && value >= 0 && value < count;
  const refuse = (cause: string) =>
    new RenderError(`Cannot write the tile at (${x}, ${y}) of layer ${layer}: ${cause}`);
  if (!isIndex(layer, layers)) throw refuse(`the layers are 0 to ${layers - 1}; make more with setLayer`);
  if (!isIndex((x - grid.left(0)) / TILE, grid.columns) || !isIndex((y - grid.top(0)) / TILE, grid.rows)) {
    throw refuse(`x and y must be multiples of ${TILE} within ${grid.width}x${grid.height}`);
  }
  if (
    data !== undefined && !(ArrayBuffer.isView(data) && data.length === TILE_BYTES && data.byteLength === TILE_BYTES)
  ) {
    throw refuse(`its data must be the ${TILE_BYTES} bytes that readTiles gives`);
  }
  for (const [name, values] of Object.entries(planes ?? {})) {
    if (values?.length === PLANE_WORDS && values.every(Number.isFinite)) continue;
    throw refuse(`its plane "${name}" must be ${PLANE_WORDS} finite numbers`);
  }
  return layer * grid.count + grid.at(x, y);
}
