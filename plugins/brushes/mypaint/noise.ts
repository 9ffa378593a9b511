import type { Random } from "nibhost/plugin";

const RANGE = 2 ** 52;
/** The sequence that every brush of libmypaint starts. */
const LIBRARY_START = [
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
const ROUND = 19;

/** libmypaint's random numbers: a lagged Fibonacci sequence, of which 10 terms in each 19 are used. */
export class Noise {
  /** Terms as fractions, which add up exactly, since each is a multiple of 2^-52. */
  readonly #terms = new Float64Array(LAG + ROUND);
  #next = 0;

  /** With `seeded`, it starts from that source's numbers instead of the library's. */
  constructor(seeded?: Random) {
    const draw = () => Math.floor(seeded!() * 2 ** 26) * 2 ** 26 + Math.floor(seeded!() * 2 ** 26);
    this.#terms.set(LIBRARY_START.map((term) => (seeded ? draw() : term) / RANGE));
  }

  /** From 0 up to 1. */
  uniform(): number {
    if (this.#next === LAG) this.#advance();
    return this.#terms[this.#next++];
  }

  /** A bell of mean 0 and variance 1. */
  gaussian(): number {
    return (this.uniform() + this.uniform() + this.uniform() + this.uniform() - 2) * 1.7320508075688772;
  }

  #advance(): void {
    const terms = this.#terms;
    for (let i = LAG; i < LAG + ROUND; i++) {
      const sum = terms[i - LAG] + terms[i - 7];
      terms[i] = sum - Math.floor(sum);
    }
    for (let i = 0; i < LAG; i++) terms[i] = terms[i + ROUND];
    this.#next = 0;
  }
}
