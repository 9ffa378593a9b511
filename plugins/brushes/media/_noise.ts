// Smooth noise: in one dimension for strokes, and in two for textures.
import { createRandom, type Random } from "nibhost/plugin";

const ease = (t: number) => t * t * (3 - 2 * t);

/** Rises smoothly from 0 to 1 as a value goes from `from` to `to`, which may be the lesser. */
export function smoothstep(from: number, to: number, value: number): number {
  return ease(Math.min(Math.max((value - from) / (to - from), 0), 1));
}

/** Makes one-dimensional noise from -1 to 1, which changes direction about once in each unit. */
export function smoothNoise(random: Random): (at: number) => number {
  const [seed, phase] = [random() * 2 ** 32 | 0, random()];
  const valueAt = (index: number) => {
    const mixed = Math.imul(seed ^ index, 0x9e3779b1);
    const remixed = Math.imul(mixed ^ mixed >>> 15, 0x85ebca6b);
    return Math.imul(remixed ^ remixed >>> 13, 0xc2b2ae35) / 2 ** 31;
  };
  return (at) => {
    const index = Math.floor(at + phase);
    const from = valueAt(index);
    return from + (valueAt(index + 1) - from) * ease(at + phase - index);
  };
}

/** Makes gradient noise of about -1 to 1 that repeats over the unit square, where it has `columns` by `rows` cells. */
export function tilingNoise(name: string, columns: number, rows = columns): (u: number, v: number) => number {
  const random = createRandom(name, columns, rows);
  const slopes = Float32Array.from({ length: 2 * columns * rows }, () => 4 * random() - 2);
  const slope = (column: number, row: number, dx: number, dy: number) => {
    const at = 2 * (row % rows * columns + column % columns);
    return slopes[at] * dx + slopes[at + 1] * dy;
  };
  return (u, v) => {
    const x = (u - Math.floor(u)) * columns;
    const y = (v - Math.floor(v)) * rows;
    const column = x | 0, row = y | 0, dx = x - column, dy = y - row;
    const across = ease(dx);
    const upper = slope(column, row, dx, dy) * (1 - across) + slope(column + 1, row, dx - 1, dy) * across;
    const lower = slope(column, row + 1, dx, dy - 1) * (1 - across) +
      slope(column + 1, row + 1, dx - 1, dy - 1) * across;
    return upper + (lower - upper) * ease(dy);
  };
}

/** Makes a sum of {@linkcode tilingNoise} noises, from the weight of each count of cells. */
export function layeredNoise(name: string, weights: Record<number, number>): (u: number, v: number) => number {
  const layers = Object.entries(weights).map(([cells, weight]) => ({
    noise: tilingNoise(name, Number(cells)),
    weight,
  }));
  return (u, v) => {
    let sum = 0;
    for (const { noise, weight } of layers) sum += weight * noise(u, v);
    return sum;
  };
}
