// For code that runs for every dab. V8 leaves its compiled code to call Math.exp and the like; these stay inline, and
// are good to eight digits.

const STEPS = 64;
const LIMIT = 24;
const POWERS = new Float64Array(2 * LIMIT * STEPS + 1).map((_, i) => Math.exp(i / STEPS - LIMIT));
const LOGARITHMS = new Float64Array(4 * STEPS + 1).map((_, i) => Math.log(1 + i / (4 * STEPS)));
const RADIANS = Math.PI / 180;
const SINES = new Float64Array(451).map((_, degree) => Math.sin(degree * RADIANS));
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

/** An angle, with its cosine and sine. They are fields, since V8 boxes each number that a call takes or gives. */
export class QuickAngle {
  /** Degrees. Set it, then call `turn`. */
  angle: number = NaN;
  /** As of the last `turn`. */
  cos: number = NaN;
  /** As of the last `turn`. */
  sin: number = NaN;
  #turnedTo = NaN;

  /** Brings `cos` and `sin` up to date: a table's nearest degree, turned on by the short series for the rest. */
  turn(): this {
    if (this.angle === this.#turnedTo) return this;
    const nearest = Math.floor((this.#turnedTo = this.angle) + 0.5);
    const degree = nearest - Math.floor(nearest / 360) * 360 | 0;
    const rest = (this.angle - nearest) * RADIANS;
    const cos = 1 - rest * rest / 2;
    const sin = rest * (1 - rest * rest * (1 / 6));
    this.cos = SINES[degree + 90] * cos - SINES[degree] * sin;
    this.sin = SINES[degree] * cos + SINES[degree + 90] * sin;
    return this;
  }
}
