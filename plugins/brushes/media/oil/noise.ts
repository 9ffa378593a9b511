// The two-dimensional noise that streaks oil paint and makes the weave uneven. It looks its values up in a table, because
// it runs for every pixel. It uses only plain arithmetic, so it is the same in every runtime.
import { createRandom } from "nibhost/plugin";

/** A number from -1 to 1 for each point of a square of 256 by 256. */
const LATTICE = new Float32Array(256 * 256);
const random = createRandom("oil");
for (let i = 0; i < LATTICE.length; i++) LATTICE[i] = 2 * random() - 1;

/** Smooth noise from -1 to 1, which changes direction about once in each unit. */
export function noiseAt(x: number, y: number): number {
  const column = Math.floor(x), row = Math.floor(y);
  const dx = x - column, dy = y - row, across = dx * dx * (3 - 2 * dx);
  const left = column & 255, right = left + 1 & 255, top = (row & 255) << 8, bottom = top + 256 & 0xff00;
  const upper = LATTICE[top + left] + (LATTICE[top + right] - LATTICE[top + left]) * across;
  const lower = LATTICE[bottom + left] + (LATTICE[bottom + right] - LATTICE[bottom + left]) * across;
  return upper + (lower - upper) * dy * dy * (3 - 2 * dy);
}
