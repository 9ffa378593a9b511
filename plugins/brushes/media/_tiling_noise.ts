// Noise for textures. It is worked out a row at a time, which is several times as fast as a texel at a time.
import { createRandom } from "nibhost/plugin";
import { ease } from "./_noise.ts";

/** Gradient noise of about -1 to 1 that repeats over the unit square, where it has `columns` by `rows` cells. */
export class TilingNoise {
  /** The slopes along x and y at each corner of a cell. The first column and row come again after the last. */
  readonly #slopes: Float32Array;

  /** @param weight What its values are multiplied by. */
  constructor(name: string, readonly weight: number, readonly columns: number, readonly rows = columns) {
    const random = createRandom(name, columns, rows);
    const stride = 2 * (columns + 1);
    const slopes = this.#slopes = new Float32Array(stride * (rows + 1));
    for (let row = 0; row < rows; row++) fillRow(slopes, row * stride, 2 * columns, random);
    slopes.copyWithin(rows * stride, 0, stride);
  }

  /** Adds its values along the line at height `v`, at the centres of as many texels as `sums` has. */
  addRow(sums: Float64Array, v: number): void {
    const { columns, weight } = this, slopes = this.#slopes;
    const y = v * this.rows, row = y | 0, dy = y - row, down = ease(dy);
    const upperShare = weight * (1 - down), lowerShare = weight * down;
    const stride = 2 * (columns + 1), step = columns / sums.length;
    // On this line, each side of a cell gives a value and a slope, and the cell blends the two straight lines.
    let leftSlope = 0, leftValue = 0;
    for (let side = 0, at = row * stride, i = 0; side <= columns; side++, at += 2) {
      const slope = slopes[at] * upperShare + slopes[at + stride] * lowerShare;
      const value = slopes[at + 1] * dy * upperShare + slopes[at + stride + 1] * (dy - 1) * lowerShare;
      for (let dx; i < sums.length && (dx = (i + 0.5) * step - side + 1) < 1; i++) {
        const left = leftValue + leftSlope * dx;
        sums[i] += left + (value + slope * (dx - 1) - left) * dx * dx * (3 - 2 * dx);
      }
      leftSlope = slope;
      leftValue = value;
    }
  }

  /** Adds its values at any positions. */
  addAt(sums: Float64Array, us: Float64Array, vs: Float64Array): void {
    const { columns, rows, weight } = this, slopes = this.#slopes;
    const stride = 2 * (columns + 1);
    for (let i = 0; i < sums.length; i++) {
      const x = (us[i] - Math.floor(us[i])) * columns, y = (vs[i] - Math.floor(vs[i])) * rows;
      const column = x | 0, row = y | 0, dx = x - column, dy = y - row;
      const above = row * stride + 2 * column, below = above + stride, across = dx * dx * (3 - 2 * dx);
      const upper = (slopes[above] * dx + slopes[above + 1] * dy) * (1 - across) +
        (slopes[above + 2] * (dx - 1) + slopes[above + 3] * dy) * across;
      const lower = (slopes[below] * dx + slopes[below + 1] * (dy - 1)) * (1 - across) +
        (slopes[below + 2] * (dx - 1) + slopes[below + 3] * (dy - 1)) * across;
      sums[i] += weight * (upper + (lower - upper) * dy * dy * (3 - 2 * dy));
    }
  }
}

function fillRow(slopes: Float32Array, start: number, count: number, random: () => number): void {
  for (let i = 0; i < count; i++) slopes[start + i] = 4 * random() - 2;
  slopes.copyWithin(start + count, start, start + 2);
}

/** Makes noises to be summed, from the weight of each count of cells. */
export function noiseLayers(name: string, weights: Record<number, number>): TilingNoise[] {
  return Object.entries(weights).map(([cells, weight]) => new TilingNoise(name, weight, Number(cells)));
}

/** Makes a function that gives the sum of some noises along a row of `side` texels. It reuses the array that it gives. */
export function rowSums(side: number, layers: readonly TilingNoise[]): (v: number) => Float64Array {
  const sums = new Float64Array(side);
  return (v) => {
    sums.fill(0);
    for (const layer of layers) layer.addRow(sums, v);
    return sums;
  };
}
