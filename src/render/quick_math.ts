// For code that runs for every dab. V8 leaves its compiled code to call Math.exp and its kin; these stay inline, and
// are good to eight digits.

const STEPS = 64;
const LIMIT = 24;
const POWERS = Float64Array.from({ length: 2 * LIMIT * STEPS + 1 }, (_, i) => Math.exp(i / STEPS - LIMIT));
const LOGARITHMS = Float64Array.from({ length: 4 * STEPS + 1 }, (_, i) => Math.log(1 + i / (4 * STEPS)));
const bits = new Int32Array(1);
const single = new Float32Array(bits.buffer);

/** e to a power: quicker than `Math.exp`, and good to eight digits. */
export function quickExp(x: number): number {
  if (!(Math.abs(x) < LIMIT)) return Math.exp(x);
  const step = (x + LIMIT) * STEPS + 0.5 | 0;
  const rest = x - (step / STEPS - LIMIT);
  return POWERS[step] * (1 + rest * (1 + rest * (0.5 + rest * (1 / 6))));
}

/** The natural logarithm: quicker than `Math.log`, and good to eight decimal places. */
export function quickLog(x: number): number {
  if (!(x > 1e-30 && x < 1e30)) return Math.log(x);
  single[0] = x;
  const word = bits[0] + 0x4000 & ~0x7fff;
  bits[0] = word;
  const rest = x / single[0] - 1;
  return ((word >> 23) - 127) * Math.LN2 + LOGARITHMS[word >> 15 & 255] + rest * (1 - rest * (0.5 - rest * (1 / 3)));
}
