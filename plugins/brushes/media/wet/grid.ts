// The coarse grid on which water flows. It is measured in canvas pixels, so the flow is the same at every scale.
import type { PixelBlock } from "nibhost/plugin";
import * as numbers from "./numbers.ts";
import { coverageOf, dryingOf, edgeOf, MAX_DEPTH, wetPlanes } from "./planes.ts";

const { atLeast, atMost, withRoom } = numbers;

/** The side of a cell, in canvas pixels. */
export const CELL = 3;

/** The side of a patch, in cells. The canvas is read and written a patch at a time. */
export const PATCH = 32;
const PATCH_BITS = 5;

/** A rectangle of cells. `right` and `bottom` are just outside it. */
export interface CellBox {
  left: number;
  top: number;
  right: number;
  bottom: number;
}

/** Where each number of a cell lies in {@linkcode WetCells.values}. Its three densities follow its water. */
export const CELL_FIELDS = { COLUMN: 0, ROW: 1, COVERAGE: 2, DRYING: 3, EDGE: 4, WATER: 5, CELL_SIZE: 9 } as const;
const { COLUMN, ROW, COVERAGE, DRYING, EDGE, WATER, CELL_SIZE } = CELL_FIELDS;

/** Identifies the patch that holds a cell. */
export function patchKey(column: number, row: number): number {
  return (row >> PATCH_BITS) * 0x8000 + (column >> PATCH_BITS);
}

/** The first output pixel whose centre is in a column or row of cells. */
export function firstPixel(cell: number, scale: number): number {
  return Math.ceil(cell * CELL * scale - 0.5);
}

/**
 * The wet cells of a layer, as a list. It is filled from the planes for each update, and holds nothing between them.
 */
export class WetCells {
  count = 0;
  /** The means over the wet part of each cell. */
  values: Float32Array = new Float32Array(0);
  /** For each patch that was read, the index of each of its cells in the list, or -1 for a dry one. */
  #indices: Int32Array = new Int32Array(0);
  readonly #patchStarts = new Map<number, number>();
  /** The patch that was last looked up, which is usually the next too. */
  #lastKey: number | undefined;
  #lastStart = -1;

  clear(): void {
    this.#lastKey = undefined;
    this.count = 0;
    this.#patchStarts.clear();
  }

  /** The index of a cell, or -1 if it is dry. */
  indexOf(column: number, row: number): number {
    const key = patchKey(column, row);
    if (key !== this.#lastKey) [this.#lastKey, this.#lastStart] = [key, this.#patchStarts.get(key) ?? -1];
    return this.#lastStart < 0 ? -1 : this.#indices[this.#lastStart + (row & PATCH - 1) * PATCH + (column & PATCH - 1)];
  }

  /** Adds the wet cells of a box, which lies in one patch. Returns their bounds, if there are any. */
  read(block: PixelBlock, box: CellBox): CellBox | undefined {
    const { depth, water, red, green, blue, traits } = wetPlanes(block);
    const { scale, width, height } = block;
    const start = this.#patchStarts.size * PATCH * PATCH;
    this.#patchStarts.set(patchKey(box.left, box.top), start);
    const indices = this.#indices = withRoom(this.#indices, start + PATCH * PATCH).fill(
      -1,
      start,
      start + PATCH * PATCH,
    );
    const values = this.values = withRoom(this.values, (this.count + PATCH * PATCH) * CELL_SIZE);
    // At a large scale, some of a cell's pixels are enough. At a small one, a cell has less than one.
    const stride = Math.max(Math.floor(scale / 2), 1);
    const wet = { left: box.right, top: box.bottom, right: box.left, bottom: box.top };
    for (let row = box.top; row < box.bottom; row++) {
      const y0 = Math.min(firstPixel(row, scale) - block.y, height - 1);
      const y1 = Math.max(firstPixel(row + 1, scale) - block.y, y0 + 1);
      for (let column = box.left; column < box.right; column++) {
        const x0 = Math.min(firstPixel(column, scale) - block.x, width - 1);
        const x1 = Math.max(firstPixel(column + 1, scale) - block.x, x0 + 1);
        let pixels = 0, covered = 0, w = 0, r = 0, g = 0, b = 0, packed = 0, shallowest = MAX_DEPTH;
        for (let y = y0; y < y1; y += stride) {
          for (let i = y * width + x0, end = y * width + x1; i < end; i += stride, pixels++) {
            if (depth[i] === 0) continue;
            const coverage = coverageOf(depth[i], scale);
            covered += coverage;
            w += coverage * water[i];
            r += red[i];
            g += green[i];
            b += blue[i];
            shallowest = atMost(shallowest, depth[i]);
            packed = atLeast(packed, traits[i]);
          }
        }
        if (covered === 0) continue;
        const at = this.count * CELL_SIZE;
        indices[start + (row & PATCH - 1) * PATCH + (column & PATCH - 1)] = this.count++;
        values[at + COLUMN] = column;
        values[at + ROW] = row;
        values[at + COVERAGE] = covered / pixels;
        values[at + WATER] = w / covered;
        values[at + WATER + 1] = r / covered;
        values[at + WATER + 2] = g / covered;
        values[at + WATER + 3] = b / covered;
        values[at + DRYING] = dryingOf(packed);
        values[at + EDGE] = shallowest < MAX_DEPTH ? edgeOf(packed) : 0;
        wet.left = Math.min(wet.left, column);
        wet.top = Math.min(wet.top, row);
        wet.right = Math.max(wet.right, column + 1);
        wet.bottom = row + 1;
      }
    }
    return wet.left < wet.right ? wet : undefined;
  }
}
