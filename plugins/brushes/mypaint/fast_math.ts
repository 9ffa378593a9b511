// Functions that run for every dab. V8 leaves its compiled code to call Math.exp and its kin; these stay inline, and
// are as exact as the 32-bit numbers that libmypaint works in.

const STEPS = 64;
const LIMIT = 24;
const POWERS = Float64Array.from({ length: 2 * LIMIT * STEPS + 1 }, (_, i) => Math.exp(i / STEPS - LIMIT));
const LOGARITHMS = Float64Array.from({ length: 4 * STEPS + 1 }, (_, i) => Math.log(1 + i / (4 * STEPS)));
const bits = new Int32Array(1);
const single = new Float32Array(bits.buffer);

/** e to a power. */
export function exp(x: number): number {
  if (!(Math.abs(x) < LIMIT)) return Math.exp(x);
  const step = (x + LIMIT) * STEPS + 0.5 | 0;
  const rest = x - (step / STEPS - LIMIT);
  return POWERS[step] * (1 + rest * (1 + rest * (0.5 + rest * (1 / 6))));
}

/** The natural logarithm. */
export function log(x: number): number {
  if (!(x > 1e-30 && x < 1e30)) return Math.log(x);
  single[0] = x;
  const word = bits[0] + 0x4000 & ~0x7fff;
  bits[0] = word;
  const rest = x / single[0] - 1;
  return ((word >> 23) - 127) * Math.LN2 + LOGARITHMS[word >> 15 & 255] + rest * (1 - rest * (0.5 - rest * (1 / 3)));
}

const ANGLES = Float64Array.from({ length: STEPS + 1 }, (_, i) => Math.atan(i / STEPS) * 180 / Math.PI);

/** The direction of a vector, in degrees from 0 to 360. That of no vector is 0. */
export function degreesOf(x: number, y: number): number {
  const across = Math.abs(x);
  const down = Math.abs(y);
  const slope = down > across ? across / down : down / across;
  if (!(slope >= 0)) return 0;
  const step = slope * STEPS + 0.5 | 0;
  const rest = (slope - step / STEPS) / (1 + slope * step / STEPS);
  let angle = ANGLES[step] + rest * (1 - rest * rest * (1 / 3)) * (180 / Math.PI);
  if (down > across) angle = 90 - angle;
  if (x < 0) angle = 180 - angle;
  return y < 0 ? 360 - angle : angle;
}
