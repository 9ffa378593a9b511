import type { Random } from "nibhost/plugin";

const RANGE = 2 ** 52;
/** The first terms of the sequence, which are the same for every brush in libmypaint. */
const DEFAULT_SEED_TERMS = [
  4220144626549553,
  4347965470576954,
  3947109838524884,
  407448906002889,
  268407060961640,
  1649045813510734,
  152548237919989,
  719181933425206,
  3747894141266217,
  1188551368471235,
];
const LAG = 10;
const { floor } = Math;

/** libmypaint's random numbers: a lagged Fibonacci sequence, of which 10 terms in each 19 are used. */
export class MyPaintRandom {
  /** The ten terms in use, as fractions. They add up exactly, since each is a multiple of 2^-52. */
  readonly #terms = new Float64Array(LAG);
  #next = 0;

  /** With `seeded`, it starts from that source's numbers instead of the library's. */
  constructor(seeded?: Random) {
    const draw = () => Math.floor(seeded!() * 2 ** 26) * 2 ** 26 + Math.floor(seeded!() * 2 ** 26);
    this.#terms.set(DEFAULT_SEED_TERMS.map((term) => (seeded ? draw() : term) / RANGE));
  }

  /** From 0 up to 1. */
  uniform(): number {
    if (this.#next === LAG) this.#advance();
    return this.#terms[this.#next++];
  }

  /** An approximately normal number, with mean 0 and variance 1. */
  gaussian(): number {
    const terms = this.#terms;
    let sum = -2;
    for (let draws = 0; draws < 4; draws++) {
      if (this.#next === LAG) this.#advance();
      sum += terms[this.#next++];
    }
    return sum * 1.7320508075688772;
  }

  /**
   * Advances the sequence by 19 terms, each the sum of the tenth and the seventh before it. The loop is unrolled so
   * that the terms stay in registers.
   */
  #advance(): void {
    const z = this.#terms;
    // deno-fmt-ignore
    const a = wrap(z[0] + z[3]), b = wrap(z[1] + z[4]), c = wrap(z[2] + z[5]), d = wrap(z[3] + z[6]),
      e = wrap(z[4] + z[7]), f = wrap(z[5] + z[8]), g = wrap(z[6] + z[9]), h = wrap(z[7] + a), i = wrap(z[8] + b);
    z[0] = wrap(z[9] + c);
    z[1] = wrap(a + d);
    z[2] = wrap(b + e);
    z[3] = wrap(c + f);
    z[4] = wrap(d + g);
    z[5] = wrap(e + h);
    z[6] = wrap(f + i);
    z[7] = wrap(g + z[0]);
    z[8] = wrap(h + z[1]);
    z[9] = wrap(i + z[2]);
    this.#next = 0;
  }
}

function wrap(sum: number): number {
  return sum - floor(sum);
}
