import type { Random } from "nibhost/plugin";

/** The first terms of the random sequence, in units of 2^-52. They are the same for every brush in libmypaint. */
const DEFAULT_TERMS = [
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

/** The terms that a pen's random sequence starts from: the library's, or those of a seeded source. */
export function firstTerms(seeded?: Random): number[] {
  const draw = () => Math.floor(seeded!() * 2 ** 26) * 2 ** 26 + Math.floor(seeded!() * 2 ** 26);
  return DEFAULT_TERMS.map((term) => (seeded ? draw() : term) / 2 ** 52);
}
