// Smooth chance: along a stroke, and over a texture.
import { createRandom, type Random } from "nibhost/plugin";

const ease = (t: number) => t * t * (3 - 2 * t);

/** Rises smoothly from 0 to 1 as a value goes from `from` to `to`, which may be the lesser. */
export function ramp(from: number, to: number, value: number): number {
  return ease(Math.min(Math.max((value - from) / (to - from), 0), 1));
}

/** Makes a function that wanders between -1 and 1, and turns about once in each unit. */
export function wander(random: Random): (at: number) => number {
  const [seed, phase] = [random() * 2 ** 32 | 0, random()];
  const knot = (index: number) => {
    const mixed = Math.imul(seed ^ index, 0x9e3779b1);
    const stirred = Math.imul(mixed ^ mixed >>> 15, 0x85ebca6b);
    return Math.imul(stirred ^ stirred >>> 13, 0xc2b2ae35) / 2 ** 31;
  };
  return (at) => {
    const index = Math.floor(at + phase);
    const from = knot(index);
    return from + (knot(index + 1) - from) * ease(at + phase - index);
  };
}

/** Makes gradient noise of about -1 to 1 that repeats over the unit square, where it has `columns` by `rows` cells. */
export function tiling(name: string, columns: number, rows = columns): (u: number, v: number) => number {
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

/** Makes a sum of {@linkcode tiling} noises, from the weight of each count of cells. */
export function layered(name: string, weights: Record<number, number>): (u: number, v: number) => number {
  const layers = Object.entries(weights).map(([cells, weight]) => ({ noise: tiling(name, Number(cells)), weight }));
  return (u, v) => {
    let sum = 0;
    for (const { noise, weight } of layers) sum += weight * noise(u, v);
    return sum;
  };
}
