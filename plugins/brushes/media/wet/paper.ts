// The cold-pressed paper that wet paint lies on. It is fixed to the canvas, and the same for every seed.
import { createRandom } from "nibhost/plugin";

/** The paper repeats after this many canvas pixels. It has one texel for each. */
const SIDE = 512;
const MASK = SIDE - 1;

/** Where each number of a texel lies: the paper's height, and how far its fibres lead water right and down. */
export const TEXEL = { TOOTH: 0, RIGHT: 1, DOWN: 2, TEXEL_SIZE: 3 } as const;
const { TOOTH, RIGHT, DOWN, TEXEL_SIZE } = TEXEL;

/** The weights of white noise that is blurred by each of these radii. Blurred noise has no rows or columns. */
const BLUR_RADII = [0, 1, 2, 5];
const TOOTH_WEIGHTS = [0.3, 0.46, -0.22, 0];
const FIBRE_WEIGHTS = [0.02, 0.17, 0.2, 0.27];

let texels: Float32Array | undefined;

/** Blurs the rows of a square with a box, and transposes it. */
function blurRows(from: Float32Array, to: Float32Array, radius: number): void {
  // This keeps the deviation of white noise about the same.
  const gain = 1 / Math.sqrt(2 * radius + 1);
  for (let y = 0, row = 0; y < SIDE; y++, row += SIDE) {
    let sum = 0;
    for (let x = -radius; x <= radius; x++) sum += from[row + (x & MASK)];
    for (let x = 0; x < SIDE; x++) {
      to[x * SIDE + y] = sum * gain;
      sum += from[row + (x + radius + 1 & MASK)] - from[row + (x - radius & MASK)];
    }
  }
}

/** Returns a blurred copy of some noise, with a deviation of 1. */
function blurred(noise: Float32Array, radius: number): Float32Array {
  const [result, spare] = [noise.slice(), new Float32Array(noise.length)];
  for (let pass = 0; pass < (radius ? 2 : 0); pass++) {
    blurRows(result, spare, radius);
    blurRows(spare, result, radius);
  }
  let squares = 0;
  for (let i = 0; i < result.length; i++) squares += result[i] * result[i];
  const gain = Math.sqrt(result.length / squares);
  for (let i = 0; i < result.length; i++) result[i] *= gain;
  return result;
}

function createTexels(): Float32Array {
  const random = createRandom("cold-pressed");
  const white = new Float32Array(SIDE * SIDE);
  for (let i = 0; i < white.length; i++) white[i] = random() - 0.5;
  const made = new Float32Array(TEXEL_SIZE * SIDE * SIDE);
  BLUR_RADII.forEach((radius, octave) => {
    const noise = blurred(white, radius), last = noise.length - 1;
    const tooth = TOOTH_WEIGHTS[octave], fibre = FIBRE_WEIGHTS[octave];
    // Parts of the noise that are far apart are unrelated, so one noise serves for all three.
    for (let i = 0, at = 0; i <= last; i++, at += TEXEL_SIZE) {
      made[at + TOOTH] += tooth * noise[i];
      made[at + RIGHT] += fibre * noise[i + 171 * SIDE + 97 & last];
      made[at + DOWN] += fibre * noise[i + 342 * SIDE + 301 & last];
    }
  });
  return made;
}

/**
 * Reads the paper along a row. Each number has a mean of 0 and a deviation of about 0.5. Read at a fraction of the
 * position, the paper also serves as broader noise.
 */
export class PaperRow {
  /** The texels that were last read. */
  values: Float32Array = new Float32Array(64 * TEXEL_SIZE);

  /** Reads `count` points from (x, y), each `step` to the right of the last. Returns `values`. */
  read(x: number, y: number, step = 0, count = 1): Float32Array {
    if (this.values.length < count * TEXEL_SIZE) this.values = new Float32Array(2 * count * TEXEL_SIZE);
    const paper = paperTexels(), values = this.values;
    const row = Math.floor(y), dy = y - row;
    const top = (row & MASK) * SIDE * TEXEL_SIZE, bottom = (row + 1 & MASK) * SIDE * TEXEL_SIZE;
    let column = NaN, t0 = 0, r0 = 0, d0 = 0, t1 = 0, r1 = 0, d1 = 0;
    for (let i = 0, at = 0; i < count; i++, at += TEXEL_SIZE) {
      const u = x + i * step;
      if (!(u < column + 1)) {
        column = Math.floor(u);
        const left = (column & MASK) * TEXEL_SIZE, right = (column + 1 & MASK) * TEXEL_SIZE;
        const a = top + left, b = top + right, c = bottom + left, d = bottom + right;
        t0 = paper[a] + (paper[c] - paper[a]) * dy;
        r0 = paper[a + 1] + (paper[c + 1] - paper[a + 1]) * dy;
        d0 = paper[a + 2] + (paper[c + 2] - paper[a + 2]) * dy;
        t1 = paper[b] + (paper[d] - paper[b]) * dy - t0;
        r1 = paper[b + 1] + (paper[d + 1] - paper[b + 1]) * dy - r0;
        d1 = paper[b + 2] + (paper[d + 2] - paper[b + 2]) * dy - d0;
      }
      const dx = u - column;
      values[at + TOOTH] = t0 + t1 * dx;
      values[at + RIGHT] = r0 + r1 * dx;
      values[at + DOWN] = d0 + d1 * dx;
    }
    return values;
  }
}

/** The texels themselves, for {@linkcode texelAt}. */
export function paperTexels(): Float32Array {
  return texels ??= createTexels();
}

/** The index of the texel at a whole position. */
export function texelAt(x: number, y: number): number {
  return ((y & MASK) * SIDE + (x & MASK)) * TEXEL_SIZE;
}

const fineRow = new PaperRow();

/** Reads the paper under a row of output pixels. Where those are small, it adds detail that is finer than a texel. */
export function readPaperUnder(into: PaperRow, x: number, y: number, count: number, scale: number): Float32Array {
  const left = (x + 0.5) / scale - 0.5, top = (y + 0.5) / scale - 0.5;
  const values = into.read(left, top, 1 / scale, count);
  const share = 0.6 * Math.min((scale - 1) / 2, 1), frequency = 2.7;
  if (share <= 0) return values;
  const fine = fineRow.read(frequency * left + 99, frequency * top, frequency / scale, count);
  for (let at = 0; at < count * TEXEL_SIZE; at += TEXEL_SIZE) {
    values[at + TOOTH] += share * fine[at + TOOTH];
    values[at + RIGHT] += 0.4 * share * fine[at + RIGHT];
    values[at + DOWN] += 0.4 * share * fine[at + DOWN];
  }
  return values;
}
